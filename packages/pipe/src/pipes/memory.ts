import { isAnyArrayBuffer, isSharedArrayBuffer } from "node:util/types";
import { checkSize, MEMORY_LIMIT, memoryStorage } from "../storages/storage.ts";
import type { Pipe } from "./pipe.ts";
import { ring, ringBuffer } from "./ring.ts";

const POSITION_BYTES = 8;

/** A pipe over a byte array of its own. */
export function byteArrayRingBuffer(capacity: number): Pipe {
  checkSize("capacity", capacity, 1, MEMORY_LIMIT);
  return ringBuffer(memoryStorage(new Uint8Array(capacity)));
}

/**
 * A pipe over a buffer, or a view of one. In a SharedArrayBuffer the first 8 bytes hold the two positions and must
 * start as zero; one thread may then write through its pipe while one other reads through its own.
 */
export function byteBufferRingBuffer(buffer: ArrayBufferLike | ArrayBufferView): Pipe {
  const bytes = bytesOf(buffer);
  const shared = isSharedArrayBuffer(bytes.buffer);
  checkSize("The buffer's length", bytes.length, shared ? POSITION_BYTES + 1 : 1, MEMORY_LIMIT);
  if (!shared) return ringBuffer(memoryStorage(bytes));

  if (bytes.byteOffset % 4 !== 0) throw new RangeError("A view of a shared buffer must start at a multiple of 4");
  const positions = new Uint32Array(bytes.buffer, bytes.byteOffset, 2);
  return ring(memoryStorage(bytes.subarray(POSITION_BYTES)), {
    get: (side) => Atomics.load(positions, side),
    set: (side, position) => Atomics.store(positions, side, position),
  });
}

function bytesOf(buffer: ArrayBufferLike | ArrayBufferView): Uint8Array {
  if (ArrayBuffer.isView(buffer)) return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength);
  if (isAnyArrayBuffer(buffer)) return new Uint8Array(buffer, 0, buffer.byteLength);
  throw new TypeError("buffer must be an ArrayBuffer, a SharedArrayBuffer or a view of one");
}
