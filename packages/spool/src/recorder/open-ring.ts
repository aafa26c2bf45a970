import {
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fstatSync,
  ftruncateSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { warn } from "@logweave/core/bridge";
import { fileStorage, mappedStorage, reserve, type Storage } from "@logweave/pipe/internal";
import { type Claim, claim } from "./claim.ts";
import { crashCopy, ForeignFileError, MAX_WRITERS, openRecording, readAll, shortReason, sibling } from "./files.ts";
import { HEADER, newHeader, STATE } from "./format.ts";
import { FrameWriter } from "./frame-writer.ts";
import { payloadAt, scan } from "./scan.ts";

/** A file that this thread alone writes to. */
export interface Ring extends Claim {
  readonly path: string;
  readonly fd: number;
  readonly storage: Storage;
  readonly writer: FrameWriter;
}

/** Takes the file, or the first numbered sibling that is free, and goes on after the records it has. */
export function openRing(first: string, size: number, mapped: boolean): Ring {
  for (let number = 0; number < MAX_WRITERS; number++) {
    try {
      const ring = tryRing(sibling(first, number), size, mapped);
      if (ring) return ring;
    } catch (error) {
      if (number === 0 || !(error instanceof ForeignFileError)) throw error;
    }
  }
  throw new Error(`${MAX_WRITERS} writers are using it already`);
}

function tryRing(path: string, size: number, mapped: boolean): Ring | undefined {
  const fd = openRecording(path, constants.O_RDWR | constants.O_CREAT);
  let held: Claim | undefined;
  let storage = fileStorage(fd, size);
  try {
    // Windows has neither owners of this kind nor modes; there the folder's permissions apply.
    const user = process.geteuid?.();
    if (user !== undefined && fstatSync(fd).uid !== user) throw new ForeignFileError("it belongs to another user");
    held = claim(path, fd);
    if (!held) {
      storage.close();
      return undefined;
    }
    if (user !== undefined && (fstatSync(fd).mode & 0o077) !== 0) fchmodSync(fd, 0o600);

    const old = readAll(fd);
    const found = scan(old);
    if (found.open && found.frames.length > 0) keepCrashCopy(path, old);
    // The header comes first, so that a kill at any moment leaves a file that is known as ours.
    if (old.length === 0) storage.put(0, newHeader());
    if (mapped) storage = mappedStorage(fd, size);
    else reserve(fd, size);

    const resized = old.length > HEADER.bytes && old.length !== size;
    if (resized) empty(fd, storage, Math.min(old.length, size));
    const writer = new FrameWriter(storage, resized ? { offset: HEADER.bytes, sequence: 0 } : found.next);
    if (resized) for (const offset of found.frames) writer.append(payloadAt(old, offset));
    writer.setHeader(HEADER.pid, process.pid);
    writer.setHeader(HEADER.state, STATE.open);
    return { ...held, path, fd, storage, writer };
  } catch (error) {
    if (held) rmSync(held.lockFile, { force: true });
    storage.close();
    throw error;
  }
}

function empty(fd: number, storage: Storage, used: number): void {
  ftruncateSync(fd, storage.capacity);
  const bytes = new Uint8Array(used);
  bytes.set(newHeader());
  storage.put(0, bytes);
}

/** A busy new run overwrites the ring within seconds, long before anyone comes to look. */
function keepCrashCopy(path: string, bytes: Buffer): void {
  const copy = crashCopy(path);
  const unfinished = `${copy}.new`;
  try {
    for (const file of [copy, unfinished]) if (existsSync(file)) closeSync(openRecording(file, constants.O_RDONLY));
    rmSync(unfinished, { force: true });
    try {
      writeFileSync(unfinished, bytes, { flag: "wx", mode: 0o600 });
      renameSync(unfinished, copy);
    } finally {
      rmSync(unfinished, { force: true });
    }
  } catch (error) {
    warn(`cannot keep the last crash's records in ${copy}: ${shortReason(error)}`);
  }
}

/** Marks the file as properly ended, and frees it for another writer. */
export function closeRing(ring: Ring): void {
  try {
    ring.writer.setHeader(HEADER.state, STATE.closed);
  } finally {
    ring.storage.close();
    rmSync(ring.lockFile, { force: true });
  }
}
