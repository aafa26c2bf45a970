import { closeSync, openSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isRunning, threadIdentity } from "@logweave/core/internal";
import { tryLock } from "@logweave/pipe/internal";

/** A writer's hold on a file. The kernel's part of it ends when the file is closed. */
export interface Claim {
  readonly lockFile: string;
  /** Whether the kernel's lock is held as well. */
  readonly locked: boolean;
}

/**
 * Makes this thread the only writer of an open file, unless another writer has it. However a writer dies, the file
 * is free again. There are two means, as neither is enough: the kernel's lock needs koffi, and the owner that a lock
 * file names cannot be looked up from another container.
 */
export function claim(path: string, fd: number): Claim | undefined {
  const lock = tryLock(fd);
  const lockFile = lock === "busy" ? undefined : createLockFile(path);
  return lockFile === undefined ? undefined : { lockFile, locked: lock === "locked" };
}

/** Each contender makes its lock file before it looks for others', so two can both give way but never both win. */
function createLockFile(path: string): string | undefined {
  const own = `${path}.${ownerName("thread-self") ?? `${process.pid}-0`}-${crypto.randomUUID().slice(0, 8)}.lock`;
  closeSync(openSync(own, "wx", 0o600));
  let alone = false;
  try {
    const others = lockFiles(path).filter((other) => other.file !== own);
    for (const other of others) if (!other.alive) rmSync(other.file, { force: true });
    alone = !others.some((other) => other.alive);
  } finally {
    if (!alone) rmSync(own, { force: true });
  }
  return alone ? own : undefined;
}

/** Whether a writer that this process can see has the file. */
export function isClaimed(path: string): boolean {
  return lockFiles(path).some((lock) => lock.alive);
}

function lockFiles(path: string): { file: string; alive: boolean }[] {
  const prefix = `${basename(path)}.`;
  return readdirSync(dirname(path)).flatMap((name) => {
    const match = name.startsWith(prefix) && /^(\d+)-(\d+)-[0-9a-f]{8}\.lock$/.exec(name.slice(prefix.length));
    if (!match) return [];
    const [, id = "", started] = match;
    const alive = started === "0" ? isRunning(Number(id)) : ownerName(id) === `${id}-${started}`;
    return [{ file: join(dirname(path), name), alive }];
  });
}

/** On Linux, a running thread's id and start time, as a lock file's name has them. */
function ownerName(entry: string): string | undefined {
  const thread = threadIdentity(entry);
  return thread && `${thread.id}-${thread.started}`;
}
