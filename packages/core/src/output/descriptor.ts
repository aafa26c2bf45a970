import { imitatesNode } from "../process/host.ts";
import { statOf } from "./stat.ts";

/** How an open descriptor is written to. */
export interface Descriptor {
  readonly fd: number;
  readonly terminal: boolean;
  /** See `QueueMemory`. */
  readonly atomicSize: number;
  readonly togglesBlocking: boolean;
}

/** Looks at what a descriptor leads to. A pipe or socket on stdout or stderr is never written in blocking mode. */
export function describe(fd: number): Descriptor {
  const kind = statOf(fd);
  const terminal = kind?.isCharacterDevice() === true && process.getBuiltinModule("node:tty").isatty(fd);
  const piped = kind !== undefined && (kind.isFIFO() || kind.isSocket()) && process.platform !== "win32";
  if (!piped) return { fd, terminal, atomicSize: 0, togglesBlocking: false };
  const linux = process.platform === "linux";
  // PIPE_BUF is 4,096 on Linux and 512 on macOS and the BSDs. Linux passes a local socket 32 KiB at a time.
  const atomicSize = linux ? (kind.isSocket() ? 32_768 : 4096) : 512;
  const standard = (fd === 1 || fd === 2) && !imitatesNode();
  const own = standard && linux && kind.isFIFO() ? reopened(fd) : undefined;
  return { fd: own ?? fd, terminal, atomicSize, togglesBlocking: standard && own === undefined };
}

/** A second way into a pipe, with a mode of its own. A socket has none, nor has a pipe that another user made. */
function reopened(fd: number): number | undefined {
  const { constants, openSync } = process.getBuiltinModule("node:fs");
  try {
    return openSync(`/proc/self/fd/${fd}`, constants.O_WRONLY | constants.O_NONBLOCK);
  } catch {
    return undefined;
  }
}
