import { readdirSync, readFileSync, readlinkSync } from "node:fs";

/** A descriptor that this process has open. */
interface Open {
  readonly fd: number;
  /** What Linux calls the file behind it, such as `pipe:[123]`. */
  readonly target: string;
  /** The access mode: 0 for reading, 1 for writing, 2 for both. */
  readonly mode: number;
}

/**
 * The descriptors above 2 that this process was started with, as by `3> file`. Call it before any file is opened.
 * Nothing tells them from Node's own but their number and their kind, which only Linux shows.
 */
export function inheritedDescriptors(): number[] {
  const open = process.platform === "linux" ? openDescriptors() : [];
  const hasOtherEnd = ({ target, mode }: Open): boolean =>
    target.startsWith("pipe:") && open.some((other) => other.target === target && other.mode !== mode);
  const isNodes = (one: Open): boolean =>
    one.target.startsWith("anon_inode:") || hasOtherEnd(one) || (one.target === "/dev/null" && one.mode === 0);
  // Node's first descriptor took the lowest number that was free.
  const nodesFirst = Math.min(...open.filter(({ target }) => target === "anon_inode:[eventpoll]").map(({ fd }) => fd));
  return open.filter((one) => (one.fd < nodesFirst && nodesFirst < Infinity) || !isNodes(one)).map(({ fd }) => fd);
}

function openDescriptors(): Open[] {
  const describe = (fd: number): Open[] => {
    const flags = /flags:\s*(\d+)/.exec(readFileSync(`/proc/self/fdinfo/${fd}`, "latin1"))?.[1] ?? "0";
    return [{ fd, target: readlinkSync(`/proc/self/fd/${fd}`), mode: Number.parseInt(flags, 8) & 3 }];
  };
  // The list includes the descriptor that it was read through, which is closed by now.
  return orNone(() => readdirSync("/proc/self/fd").map(Number))
    .filter((fd) => fd > 2)
    .flatMap((fd) => orNone(() => describe(fd)));
}

function orNone<T>(list: () => T[]): T[] {
  try {
    return list();
  } catch {
    return [];
  }
}
