import { checkSize, type Storage } from "../storages/storage.ts";
import { checkMethods } from "./options.ts";
import { customPipe, type Pipe } from "./pipe.ts";

const READER = 0;
const WRITER = 1;
type Side = typeof READER | typeof WRITER;

/** Each side moves only its own position, and only after the bytes: so one reader and one writer need no lock. */
export interface Positions {
  get(side: Side): number;
  set(side: Side, position: number): void;
}

/** Positions count to twice the capacity, and must stay exact when another capacity is added. */
export const RING_LIMIT: number = 2 ** 51;

/** A pipe over any storage, which it closes when it is closed. Every byte of the capacity is usable. */
export function ringBuffer(storage: Storage): Pipe {
  checkMethods("ringBuffer", storage, ["get", "put", "close"]);
  const positions: [number, number] = [0, 0];
  return ring(storage, {
    get: (side) => positions[side],
    set(side, position) {
      positions[side] = position;
    },
  });
}

export function ring(storage: Storage, positions: Positions): Pipe {
  const { capacity } = storage;
  checkSize("capacity", capacity, 1, RING_LIMIT);
  // Counting over two laps tells a full ring (one lap apart) from an empty one (level).
  const laps = 2 * capacity;
  const size = () => (positions.get(WRITER) - positions.get(READER) + laps) % laps;

  /** If the storage throws, the position stays, and the pipe is as it was. */
  function transfer(side: Side, bytes: Uint8Array, available: number): number {
    const count = Math.min(bytes.length, available);
    if (count === 0) return 0;
    const position = positions.get(side);
    const start = position % capacity;
    const first = Math.min(count, capacity - start);
    const method = side === READER ? "get" : "put";
    storage[method](start, first === bytes.length ? bytes : bytes.subarray(0, first));
    if (first < count) storage[method](0, bytes.subarray(first, count));
    positions.set(side, (position + count) % laps);
    return count;
  }

  return customPipe({
    backing: () => storage.backing,
    size,
    read: (target) => transfer(READER, target, size()),
    write: (source) => transfer(WRITER, source, capacity - size()),
    isFull: () => size() === capacity,
    close: () => storage.close(),
  });
}
