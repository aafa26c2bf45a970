import type { NonBlockingMode } from "./non-blocking-mode.ts";

/** All that a second thread needs to open a queue. It can be sent in a message. */
export interface QueueMemory {
  readonly cells: SharedArrayBuffer;
  readonly bytes: SharedArrayBuffer;
  /** The most that the descriptor takes in one piece, which other processes' writes cannot split; 0 for no limit. */
  readonly atomicSize: number;
  /** Whether the descriptor must be switched to non-blocking mode for each write. */
  readonly togglesBlocking: boolean;
}

/**
 * The bytes that wait for a descriptor, in memory that two threads share. The owner appends without a lock, and then
 * publishes the new `end`. Either thread may write from `start` to `end`, under the lock.
 *
 * The writer thread runs this class from its source text, so it must use nothing outside itself but globals.
 */
export class SharedQueue {
  readonly memory: QueueMemory;
  readonly bytes: Buffer;
  // Each of these is one shared integer.
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly fd: Int32Array;
  /** How often the owner has tried to write. While that changes, it needs no help. */
  readonly attempts: Int32Array;
  /** 1 while the last write has fallen short. */
  readonly lagging: Int32Array;
  /** The size of the memory that holds the bytes at present; 0 once the queue is closed. */
  readonly capacity: Int32Array;
  /** 0, or the number with which a thread called `lock`. */
  readonly holder: Int32Array;
  readonly mode: NonBlockingMode | undefined;
  readonly fs: typeof import("node:fs");
  /** Has this thread ignore `atomicSize`. */
  inOnePiece: boolean;

  constructor(memory: QueueMemory, mode: NonBlockingMode | undefined) {
    this.memory = memory;
    this.bytes = Buffer.from(memory.bytes);
    this.start = new Int32Array(memory.cells, 0, 1);
    this.end = new Int32Array(memory.cells, 4, 1);
    this.fd = new Int32Array(memory.cells, 8, 1);
    this.attempts = new Int32Array(memory.cells, 12, 1);
    this.lagging = new Int32Array(memory.cells, 16, 1);
    this.capacity = new Int32Array(memory.cells, 20, 1);
    this.holder = new Int32Array(memory.cells, 24, 1);
    this.mode = mode;
    this.inOnePiece = false;
    this.fs = process.getBuiltinModule("node:fs");
  }

  /** A thread that finds its own number goes on: it was interrupted under the lock, as by a stack overflow. */
  lock(thread: number): void {
    for (;;) {
      const holder = Atomics.compareExchange(this.holder, 0, 0, thread);
      if (holder === 0 || holder === thread) return;
      // Polling spares every `unlock` a call of `notify`, and the threads rarely meet.
      Atomics.wait(this.holder, 0, holder, 0.1);
    }
  }

  unlock(): void {
    Atomics.store(this.holder, 0, 0);
  }

  /** Under the lock: writes as much as the descriptor takes. Returns the error that stopped it, if any. */
  writeOut(): unknown {
    const end = Atomics.load(this.end, 0);
    let start = this.start[0] as number;
    try {
      this.mode?.enter();
      while (start < end) {
        start += this.fs.writeSync(this.fd[0] as number, this.bytes, start, this.pieceSize(this.bytes, start, end));
        this.start[0] = start;
      }
      return undefined;
    } catch (error) {
      return error;
    } finally {
      this.lagging[0] = start < end ? 1 : 0;
      this.mode?.leave();
    }
  }

  /** As many whole lines as can be written in one piece, or else one long line. */
  pieceSize(bytes: Buffer, start: number, end: number): number {
    const { atomicSize } = this.memory;
    if (atomicSize === 0 || end - start <= atomicSize || this.inOnePiece) return end - start;
    for (let size = atomicSize; size > 0; size--) if (bytes[start + size - 1] === 10) return size;
    return bytes.subarray(start, end).indexOf(10) + 1 || end - start;
  }
}
