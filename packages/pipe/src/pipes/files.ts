import { closeSync, constants, fstatSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileStorage } from "../storages/file.ts";
import { mappedStorage } from "../storages/mapped.ts";
import { checkSize, MEMORY_LIMIT, type Storage } from "../storages/storage.ts";
import { checkOptions } from "./options.ts";
import { onClose, type Pipe } from "./pipe.ts";
import { RING_LIMIT, ringBuffer } from "./ring.ts";

/** For a pipe in a file that the caller names. */
export interface FileOptions {
  /** Removes the file when the pipe is closed. Default: false. */
  deleteOnClose?: boolean;
}

/** For a pipe in temporary files. */
export interface TempFileOptions {
  /** Where the files go. Default: `os.tmpdir()`. */
  directory?: string;
}

type Store = (fd: number, capacity: number) => Storage;

/** A pipe over a memory-mapped file, whose space is reserved at once. It starts empty, overwriting the file. */
export function mappedFileRingBuffer(file: string, capacity: number, options: FileOptions = {}): Pipe {
  checkSize("capacity", capacity, 1, MEMORY_LIMIT);
  return named(mappedStorage, file, capacity, options);
}

/** A pipe over a memory-mapped temporary file, whose space is reserved at once. */
export function mappedTempFileRingBuffer(capacity: number, options: TempFileOptions = {}): Pipe {
  checkSize("capacity", capacity, 1, MEMORY_LIMIT);
  return temporary(mappedStorage, capacity, options);
}

/** A pipe over a file that grows up to `capacity` as it is used. It starts empty, overwriting the file. */
export function randomAccessFileRingBuffer(file: string, capacity: number, options: FileOptions = {}): Pipe {
  checkSize("capacity", capacity, 1, RING_LIMIT);
  return named(fileStorage, file, capacity, options);
}

/** A pipe over a temporary file that grows up to `capacity` as it is used. */
export function randomAccessTempFileRingBuffer(capacity: number, options: TempFileOptions = {}): Pipe {
  checkSize("capacity", capacity, 1, RING_LIMIT);
  return temporary(fileStorage, capacity, options);
}

function named(store: Store, file: string, capacity: number, options: FileOptions): Pipe {
  const { deleteOnClose } = checkOptions(options, ["deleteOnClose"]);
  const path = resolve(file);
  // Never truncated: that would crash whoever has the file mapped.
  const fd = openSync(path, constants.O_RDWR | constants.O_CREAT, 0o600);
  if (!fstatSync(fd).isFile()) {
    closeSync(fd);
    throw new Error(`${file} is not a regular file`);
  }
  const release = () => void (deleteOnClose && rmSync(path, { force: true }));
  try {
    return onClose(ringBuffer(store(fd, capacity)), release);
  } catch (error) {
    closeSync(fd);
    release();
    throw error;
  }
}

function temporary(store: Store, capacity: number, options: TempFileOptions): Pipe {
  const { directory = tmpdir() } = checkOptions(options, ["directory"]);
  const path = join(directory, `logweave-${crypto.randomUUID()}.pipe`);
  const fd = openSync(path, "wx+", 0o600);
  try {
    // Without a name, the file cannot be opened by others or left behind by a crash. Node opens files on Windows in
    // the mode that allows this too.
    rmSync(path);
    return ringBuffer(store(fd, capacity));
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}
