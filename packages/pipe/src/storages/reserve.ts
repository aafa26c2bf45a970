import { fstatSync, ftruncateSync } from "node:fs";
import { fileStorage } from "./file.ts";

const CHUNK = 256 * 1024;

/**
 * Makes the disk set aside the first `size` bytes of an open file, keeping what is in it, so that a full disk shows
 * now and not at a later write. If that fails, the file gets its old length back.
 */
export function reserve(fd: number, size: number): void {
  const before = fstatSync(fd);
  const file = fileStorage(fd, size);
  const chunk = new Uint8Array(Math.min(CHUNK, size));
  const kept = Math.min(before.size, size);
  try {
    // Always written back: the count of blocks shows neither a hole beside preallocated space, nor blocks shared with a copy.
    for (let position = 0; position < kept; position += CHUNK) {
      const part = chunk.subarray(0, kept - position);
      file.get(position, part);
      file.put(position, part);
    }
    chunk.fill(0);
    for (let position = kept; position < size; position += CHUNK) {
      file.put(position, chunk.subarray(0, size - position));
    }
  } catch (error) {
    ftruncateSync(fd, before.size);
    throw error;
  }
}
