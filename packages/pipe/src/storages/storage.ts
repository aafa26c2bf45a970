/** Where bytes are kept: in memory, in a memory-mapped file, or in a file reached by positional reads and writes. */
export type Backing = "memory" | "mapped" | "file";

/** A fixed number of bytes with random access: all that a ring buffer needs. Callers keep within `capacity`. */
export interface Storage {
  readonly backing: Backing;
  readonly capacity: number;
  /** The bytes themselves, where they are in memory or mapped. After `close()` they no longer reach the file. */
  readonly bytes?: Uint8Array;
  /** Fills `target` from `position` on. */
  get(position: number, target: Uint8Array): void;
  /** Stores all of `source` from `position` on, or throws. */
  put(position: number, source: Uint8Array): void;
  /** Releases the memory or the file. */
  close(): void;
}

/** Storage in the given bytes. */
export function memoryStorage(bytes: Uint8Array): Storage {
  return {
    backing: "memory",
    capacity: bytes.length,
    bytes,
    get: (position, target) => target.set(bytes.subarray(position, position + target.length)),
    put: (position, source) => bytes.set(source, position),
    close() {},
  };
}

/** The most that memory, a shared buffer or a mapping may hold: 2 GiB less one byte. */
export const MEMORY_LIMIT: number = 2 ** 31 - 1;

export function checkSize(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${String(value)}`);
}
