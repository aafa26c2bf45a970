import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { HEADER, headerFault, MAX_SIZE } from "./format.ts";

/** How many writers can ask for one file at a time. */
export const MAX_WRITERS = 256;

/** The file of the first writer, or of a later one that found those before it in use. */
export function sibling(path: string, number: number): string {
  return number === 0 ? path : `${path}.${number}`;
}

/** Where a ring is kept as a crash left it. */
export function crashCopy(path: string): string {
  return `${path}.crashed`;
}

/** The file is of another kind, or another user's. */
export class ForeignFileError extends Error {}

/** Opens a file with these flags if it is a recording, or empty. Opening never waits, as it might for a named pipe. */
export function openRecording(path: string, flags: number): number {
  const fd = openSync(path, flags | (constants.O_NONBLOCK ?? 0), 0o600);
  try {
    const stat = fstatSync(fd);
    const problem = stat.isFile() ? headerFault(readStart(fd, HEADER.bytes)) : "is not a regular file";
    if (problem) throw new ForeignFileError(`it ${problem}`);
    return fd;
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

/** All of an open recording. */
export function readAll(fd: number): Buffer {
  return readStart(fd, Math.min(fstatSync(fd).size, MAX_SIZE));
}

function readStart(fd: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(length);
  let done = 0;
  for (let count = -1; done < length && count !== 0; done += count)
    count = readSync(fd, bytes, done, length - done, done);
  return bytes.subarray(0, done);
}

/** An error's reason, without the call and path that Node appends. */
export function shortReason(error: unknown): string {
  return (error as Error).message.replace(/, \w+( '.*')?$/, "");
}
