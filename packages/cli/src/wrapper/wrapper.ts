import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { warn } from "@logweave/core/bridge";
import { reasonOf } from "@logweave/core/internal";
import { newMark } from "../channel/frames.ts";
import { SharedFolder } from "../channel/shared-folder.ts";
import { complain, USAGE } from "../options/complain.ts";
import type { Settings } from "../options/settings.ts";
import { readRootSetup } from "../options/setup.ts";
import { forgetInherited, Inherited } from "../preload/inheritance.ts";
import { startLoggifier, startServers } from "../preload/optional-features.ts";
import { HELPER, startGuard } from "./guard.ts";
import { inheritedDescriptors } from "./inherited-descriptors.ts";
import { MergedStream } from "./merged-stream.ts";
import { signalOrphans } from "./orphans.ts";
import { membersOf, ownGroup, type ProcessTree } from "./process-tree.ts";
import { Relay } from "./relay.ts";
import { endLike, onOwnSignal } from "./signals.ts";
import { startCommand } from "./start-command.ts";

/** How long after the command's end its pipes may stay open before they count as a background process's. */
const LINGER_MILLIS = 250;
/** How many times that long the wrapper waits for the rest of a long record. */
const MAX_LINGERS = 8;

/** Runs a command as a child, and merges the output of all its processes. Returns a status only if it cannot start. */
export async function wrap(program: string, args: string[]): Promise<number> {
  const inherited = inheritedDescriptors();
  const isBelowWrapper = process.env[Inherited.mark] !== undefined;
  forgetInherited();
  let settings: Settings;
  let merged: MergedStream;
  try {
    const setup = readRootSetup();
    settings = setup.settings;
    merged = new MergedStream(setup, isBelowWrapper);
    // Only to refuse a wrong rule here, rather than in each process.
    startLoggifier(settings)?.unbind();
    startServers(settings, [program, ...args].join(" "));
  } catch (error) {
    complain(error);
    return USAGE;
  }
  const folder = settings.view || settings.control || settings.config ? new SharedFolder() : undefined;
  folder?.open();
  if (!merged.writesToStdio) process.env[Inherited.notOnStdio] = "1";
  const mark = newMark();
  let forward = (_: NodeJS.Signals): void => {};
  const stopForwarding = onOwnSignal((signal) => forward(signal));
  let started: ReturnType<typeof startCommand>;
  try {
    started = startCommand(program, args, settings, mark, inherited);
    if (started.child.pid === undefined) await once(started.child, "spawn");
  } catch (error) {
    complain(whyNotStarted(program, error));
    process.exit(USAGE);
  }
  const { child, pipes, identities } = started;
  let family: ProcessTree = { pids: [child.pid as number], group: ownGroup(), pipes: identities };
  const dismissGuard = startGuard({ ...family, folder: folder?.path });
  merged.attributeRawTo(child.pid as number);
  const relays = pipes.map(([name, pipe]) => new Relay(name, pipe, mark, merged));
  const forwarded = new Set<NodeJS.Signals>();
  forward = (signal) => {
    // Once a process has died, its children cannot be traced to it.
    family = { ...family, pids: [...membersOf(family).keys()] };
    forwarded.add(signal);
    child.kill(signal);
  };

  const [status, signal] = await endOf(child);
  const fatal = [...forwarded].find((sent) => sent === signal || status === 128 + signalNumber(sent));
  if (fatal !== undefined) await signalOrphans(family, fatal);
  // From here on a signal ends the wrapper, which might otherwise wait for ever for a stalled reader.
  stopForwarding();
  await drain(relays);
  handOver(relays, mark);
  dismissGuard();
  await merged.flush();
  endLike(status, signal);
}

const signalNumber = (signal: NodeJS.Signals): number => process.getBuiltinModule("node:os").constants.signals[signal];

function whyNotStarted(program: string, error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code !== "ENOENT")
    return `Cannot run ${program}: ${code === "EACCES" ? "it is not executable" : reasonOf(error)}`;
  if (/^\w+=/.test(program)) return `Set ${program.split("=")[0]} before the word logweave, and not after run`;
  const advice = /\s/.test(program) ? ". Give a command without quotes around it, or give it to sh -c" : "";
  return `Cannot find the script ${program}, nor a command of that name${advice}`;
}

function endOf(child: ChildProcess): Promise<[number | null, NodeJS.Signals | null]> {
  child.on("error", (error) => warn(`the command: ${reasonOf(error)}`));
  return new Promise((resolve) => child.on("exit", (status, signal) => resolve([status, signal])));
}

/** Waits until all that the command wrote has been read. */
async function drain(relays: Relay[]): Promise<void> {
  const { setImmediate: nextTurn, setTimeout: sleep } = process.getBuiltinModule("node:timers/promises");
  const closed = Promise.all(relays.map((relay) => relay.closed));
  for (let lingers = 1; ; lingers++) {
    await Promise.race([closed, sleep(LINGER_MILLIS)]);
    // On a busy machine, the timer may come before data that was there all along.
    await nextTurn();
    if (relays.every((relay) => relay.idle)) return;
    if (lingers >= MAX_LINGERS && relays.every((relay) => !relay.pipe.isPaused())) return;
  }
}

/** The command may leave a process running in the background. A helper reads on for it, so that the wrapper can end. */
function handOver(relays: Relay[], mark: string): void {
  const open = relays.filter(({ pipe }) => !pipe.destroyed);
  if (open.length === 0 || process.pid === 1) return;
  const { NODE_OPTIONS: _, ...env } = process.env;
  const args = [HELPER, "relay", mark, ...open.map(({ name }) => name)];
  const stdio = ["ignore" as const, 1, 2, ...open.map(({ pipe }) => pipe)];
  spawn(process.execPath, args, { env, stdio, detached: true })
    .on("error", (error) => warn(`the output of background processes is lost: ${reasonOf(error)}`))
    .unref();
  for (const { pipe } of open) pipe.destroy();
}
