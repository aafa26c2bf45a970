import { type BigIntStats, closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { CHUNK, type Pieces } from "./bytes.ts";

const POLL_MILLIS = 100;
/** The last bytes that were read are compared with the file, to notice that it was emptied and has grown again. */
const FINGERPRINT = 256;

/** An open file, and how far it has been read. */
interface Reading {
  readonly fd: number;
  position: number;
  last: Buffer;
}

const open = (path: string): Reading => ({ fd: openSync(path, "r"), position: 0, last: Buffer.alloc(0) });
const statOf = (path: string): BigIntStats | undefined => statSync(path, { bigint: true, throwIfNoEntry: false });
const isSameFile = (one: BigIntStats, other: BigIntStats): boolean => one.ino === other.ino && one.dev === other.dev;

/** A file's bytes as they are written, without end. It goes on with the file that takes this name at a rotation. */
export async function* followed(path: string): Pieces {
  let file = open(path);
  try {
    for (;;) {
      const before = file.position;
      yield* rest(file);
      const grew = file.position !== before;
      const next = replacement(path, file);
      if (next === undefined) {
        if (!grew) yield "idle";
        await sleep(grew ? POLL_MILLIS / 10 : POLL_MILLIS);
        continue;
      }
      const previous = file;
      file = next;
      yield* finish(previous, missedFiles(path, previous, next));
    }
  } finally {
    closeSync(file.fd);
  }
}

/** The bytes up to the file's present end, from its start again if it was truncated. */
async function* rest(file: Reading): Pieces {
  for (;;) {
    // One read takes the known bytes and the new ones, so that a truncation cannot come between them.
    const known = file.last.length;
    const buffer = Buffer.allocUnsafe(known + CHUNK);
    const bytes = buffer.subarray(0, readSync(file.fd, buffer, 0, buffer.length, file.position - known));
    if (!bytes.subarray(0, known).equals(file.last)) {
      [file.position, file.last] = [0, Buffer.alloc(0)];
      yield "restart";
    } else if (bytes.length > known) {
      [file.position, file.last] = [file.position + bytes.length - known, bytes.subarray(-FINGERPRINT)];
      yield bytes.subarray(known);
      await nextTurn();
    } else return;
  }
}

async function* finish(previous: Reading, missed: readonly Reading[]): Pieces {
  for (const file of [previous, ...missed]) {
    yield* rest(file);
    closeSync(file.fd);
    yield "restart";
  }
}

/** The other file that has the name, once it has bytes. Until then the writer may still be using the old one. */
function replacement(path: string, file: Reading): Reading | undefined {
  const named = statOf(path);
  if (named === undefined || named.size === 0n || isSameFile(named, fstatSync(file.fd, { bigint: true })))
    return undefined;
  return openIfThere(path);
}

function openIfThere(path: string): Reading | undefined {
  try {
    return open(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** The numbered or dated files, oldest first, that had the name between two looks at it. */
function missedFiles(path: string, previous: Reading, next: Reading): Reading[] {
  const [older, newer] = [previous, next].map(({ fd }) => fstatSync(fd, { bigint: true })) as [
    BigIntStats,
    BigIntStats,
  ];
  const extension = extname(path);
  const stem = basename(path, extension);
  const isRotated = (name: string): boolean =>
    name.startsWith(stem) && /^[._-][\d._T-]+$/.test(name.slice(stem.length).replace(extension, ""));
  const found: { file: Reading; stat: BigIntStats }[] = [];
  for (const name of readdirSync(dirname(path)).filter(isRotated)) {
    const file = openIfThere(join(dirname(path), name));
    if (file === undefined) continue;
    const stat = fstatSync(file.fd, { bigint: true });
    const isKnown = [older, newer, ...found.map((each) => each.stat)].some((other) => isSameFile(stat, other));
    if (!isKnown && stat.isFile() && byAge(older, stat) < 0 && byAge(stat, newer) <= 0) found.push({ file, stat });
    else closeSync(file.fd);
  }
  return found.sort((left, right) => byAge(left.stat, right.stat)).map(({ file }) => file);
}

/** By the time of a file's making, where the file system keeps that, and then by that of its last write. */
function byAge(left: BigIntStats, right: BigIntStats): number {
  return Number(left.birthtimeNs - right.birthtimeNs || left.mtimeNs - right.mtimeNs);
}
