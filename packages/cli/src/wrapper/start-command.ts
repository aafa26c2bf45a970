import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { closeSync, fstatSync } from "node:fs";
import { Socket } from "node:net";
import { identityOf } from "@logweave/core/internal";
import type { Settings } from "../options/settings.ts";
import { withLocalPrograms } from "../options/target.ts";
import { Inherited } from "../preload/inheritance.ts";
import { load } from "../preload/load.ts";
import { optionsForChild, withPreload } from "../preload/node-options.ts";
import { childOfThisProcess, stdioIdentity } from "../preload/role.ts";
import { describeTerminals } from "../preload/terminal.ts";
import { makePipes } from "./pipes.ts";

export interface Started {
  readonly child: ChildProcess;
  /** The reading ends of its output. */
  readonly pipes: (readonly ["stdout" | "stderr", Socket])[];
  /** The identities of the pipes, where they can be known. */
  readonly identities: string[];
}

/** As much as a pipe holds. */
const READ_BYTES = 64 * 1024;

/**
 * A socket that reads from a pipe's descriptor. The chunks of its `data` events all lie in the same memory, which spares
 * each read an allocation and the work of a stream. So a listener must copy what it keeps.
 */
export function readerOf(fd: number): Socket {
  const buffer = Buffer.allocUnsafe(READ_BYTES);
  const callback = (size: number): boolean => socket.emit("data", buffer.subarray(0, size));
  const options = { fd, readable: true, writable: false, onread: { buffer, callback } };
  const socket: Socket = new Socket(options);
  return socket;
}

/**
 * Starts the command with pipes for its output. It gets the wrapper's stdin and `inherited` descriptors, and under
 * --stderr its stdout too.
 */
export function startCommand(
  program: string,
  args: string[],
  settings: Settings,
  mark: string,
  inherited: number[],
): Started {
  const names = settings.stderr ? (["stderr"] as const) : (["stdout", "stderr"] as const);
  const made = makePipes(names.length);
  const ends = made?.map(({ write }) => write);
  const [stdout, stderr] = [...(settings.stderr ? [1] : []), ...(ends ?? names.map(() => "pipe" as const))];
  const env = withLocalPrograms({
    // Python holds back what it prints into a pipe.
    PYTHONUNBUFFERED: "1",
    ...process.env,
    NODE_OPTIONS: optionsForChild(withPreload(process.env.NODE_OPTIONS), [program, ...args]),
    [Inherited.stdio]: made ? stdioIdentity(stdout as number, stderr as number) : childOfThisProcess(),
    [Inherited.mark]: mark,
    [Inherited.terminal]: describeTerminals(names) || undefined,
  });
  const options: SpawnOptions = { env, stdio: ["inherit", stdout, stderr, ...furtherStdio(inherited)] };
  // On Windows, npm and the programs in node_modules/.bin are batch files, which need a shell and its quoting.
  const child = (process.platform === "win32" ? load<typeof spawn>("cross-spawn") : spawn)(program, args, options);
  const identities = ends?.map(identityOf) ?? [];
  ends?.forEach(closeSync);
  // The reader of a pipe may be waiting for the command to close it.
  inherited.filter((fd) => fstatSync(fd).isFIFO()).forEach(closeSync);
  if (process.send) relayMessages(child);
  const pipes = names.map(
    (name, at) => [name, made?.[at] ? readerOf(made[at].read) : (child[name] as Socket)] as const,
  );
  return { child, pipes, identities };
}

/** The child's descriptors from 3 on, each under the number that it has here. */
function furtherStdio(inherited: number[]): (number | "ipc" | "ignore")[] {
  // Windows gives the channel no number.
  const channel = process.send && Math.max((process.channel as { fd?: number } | undefined)?.fd ?? 3, 3);
  const numbers = Array.from({ length: Math.max(2, channel ?? 0, ...inherited) - 2 }, (_, index) => index + 3);
  return numbers.map((fd) => (fd === channel ? "ipc" : inherited.includes(fd) ? fd : "ignore"));
}

/** A parent that forked the wrapper means to talk to the command. */
function relayMessages(child: ChildProcess): void {
  const ignoreError = (): void => {};
  process.on("message", (message, handle) => child.send(message as object, handle as Socket, ignoreError));
  child.on("message", (message, handle) => process.send?.(message, handle as Socket, {}, ignoreError));
  process.on("disconnect", () => child.connected && child.disconnect());
}
