import type { SharedQueue } from "./shared-queue.ts";

/**
 * Bytes that the writer thread writes after a queue's own, unless their owner withdraws them in time. Both threads
 * change a slot only under the lock of its queue.
 *
 * The writer thread runs this class from its source text, so it must use nothing outside itself but globals.
 */
export class StandbySlot {
  readonly memory: SharedArrayBuffer;
  readonly bytes: Buffer;
  // Each of these is one shared integer.
  /** 0 while the slot is empty. */
  readonly length: Int32Array;
  readonly written: Int32Array;
  /** Counts the fillings, so that the thread can tell how long this one has waited. */
  readonly version: Int32Array;
  readonly waitMillis: Int32Array;
  /** The version that the writer thread saw last, and for how long. A pause of the whole process does not count. */
  seen: number;
  seenMillis: number;

  constructor(memory: SharedArrayBuffer) {
    this.memory = memory;
    this.length = new Int32Array(memory, 0, 1);
    this.written = new Int32Array(memory, 4, 1);
    this.version = new Int32Array(memory, 8, 1);
    this.waitMillis = new Int32Array(memory, 12, 1);
    this.bytes = Buffer.from(memory, 16);
    this.seen = 0;
    this.seenMillis = 0;
  }

  /** Leaves the slot empty if the bytes do not fit. */
  fill(bytes: Uint8Array): void {
    if (bytes.length > this.bytes.length) return;
    this.bytes.set(bytes);
    this.length[0] = bytes.length;
    (this.version[0] as number)++;
  }

  /** Empties the slot. True if it is too late, and the bytes have been written. */
  withdraw(): boolean {
    const isWritten = this.written[0] !== 0 && this.written[0] === this.length[0];
    this.length[0] = this.written[0] = 0;
    return isWritten;
  }

  /** On the writer thread: writes the bytes if their wait is over and the queue is empty. True while they still wait. */
  writeIfDue(queue: SharedQueue, sleptMillis: number, patienceMillis: number): boolean {
    const length = this.length[0] as number;
    if (length === 0 || this.written[0] !== 0) return false;
    this.seenMillis = this.seen === this.version[0] ? this.seenMillis + sleptMillis : 0;
    this.seen = this.version[0] as number;
    const isDue = this.seenMillis >= (this.waitMillis[0] as number);
    if (!isDue || Atomics.load(queue.end, 0) > (queue.start[0] as number)) return true;
    queue.mode?.enter();
    // Nothing may come between the parts of a line, so the lock is kept while a full pipe takes the rest.
    for (let written = 0, waited = 0; written < length; this.written[0] = written) {
      try {
        written += queue.fs.writeSync(
          queue.fd[0] as number,
          this.bytes,
          written,
          queue.pieceSize(this.bytes, written, length),
        );
      } catch (error) {
        if (written === 0 || (error as NodeJS.ErrnoException).code !== "EAGAIN" || waited++ >= patienceMillis) break;
        Atomics.wait(this.length, 0, length, 1);
      }
    }
    queue.mode?.leave();
    return this.written[0] === 0;
  }
}
