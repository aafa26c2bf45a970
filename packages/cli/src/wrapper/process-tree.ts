import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { identityOf } from "@logweave/core/internal";

interface Entry {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
}

/** How to recognise the processes of a command. */
export interface ProcessTree {
  /** Processes that belong to it, with all that they have started. */
  readonly pids: readonly number[];
  /** The wrapper's process group. A daemon has left it. */
  readonly group: number | undefined;
  /** The identities of the wrapper's pipes. On Linux, they give away a process whose parent has ended. */
  readonly pipes: readonly string[];
}

/** The running processes of a command, each with the id of its parent. */
export function membersOf({ pids, group, pipes }: ProcessTree): Map<number, number> {
  const all = listProcesses();
  const holdsPipe = (pid: number): boolean => [1, 2].some((fd) => pipes.includes(identityOf(`/proc/${pid}/fd/${fd}`)));
  const roots = all.filter((entry) => pids.includes(entry.pid) || (entry.group === group && holdsPipe(entry.pid)));
  const members = new Map(roots.map(({ pid, parent }) => [pid, parent]));
  // The loop also visits the entries that it adds.
  for (const member of members.keys()) {
    for (const { pid, parent } of all) if (parent === member) members.set(pid, parent);
  }
  return members;
}

/** This process's group, on Linux. */
export const ownGroup = (): number | undefined => readEntry("self")[0]?.group;

/** Sends a signal to a process that may have ended already. */
export function signalProcess(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended, or belongs to another user.
  }
}

function listProcesses(): Entry[] {
  try {
    if (process.platform === "linux") {
      return readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) ? readEntry(name) : []));
    }
    const table = execFileSync("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid="], { encoding: "utf8" });
    return Array.from(table.matchAll(/(\d+) +(\d+) +(\d+)/g), ([, pid, parent, group]) => ({
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
    }));
  } catch {
    return [];
  }
}

/** One entry, or none for a process that has ended. */
function readEntry(name: string): Entry[] {
  try {
    const text = readFileSync(`/proc/${name}/stat`, "latin1");
    // The program's name is in brackets, and may hold any character.
    const [state, parent, group] = text.slice(text.lastIndexOf(")") + 2).split(" ");
    return state === "Z" ? [] : [{ pid: Number.parseInt(text, 10), parent: Number(parent), group: Number(group) }];
  } catch {
    return [];
  }
}
