// How many logging calls have returned, in a file, so that it outlives a kill.
import { existsSync, openSync, readFileSync } from "node:fs";
import { mappedStorage } from "@logweave/pipe/internal";

/**
 * Gives the function that sets the counter, in one store that no signal can split.
 * @param {string} path
 * @returns {(count: number) => void}
 */
export function openCounter(path) {
  const storage = mappedStorage(openSync(path, "w+"), 4);
  const word = new Uint32Array(storage.bytes?.buffer ?? new ArrayBuffer(4));
  return (count) => {
    word[0] = count;
    if (!storage.bytes) storage.put(0, new Uint8Array(word.buffer));
  };
}

/** @param {string} path */
export function readCounter(path) {
  const bytes = new Uint8Array(4);
  if (existsSync(path)) bytes.set(readFileSync(path));
  return new Uint32Array(bytes.buffer)[0] ?? 0;
}
