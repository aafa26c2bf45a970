import type { Descriptor } from "./descriptor.ts";
import { NonBlockingMode } from "./non-blocking-mode.ts";
import { SharedQueue } from "./shared-queue.ts";
import { StandbySlot } from "./standby-slot.ts";
import { alertThread, watchQueue } from "./writer-thread.ts";

/** A batch, and room for the record that fills it. Two enlargements give 48 MiB, which holds a full backlog. */
const FIRST_CAPACITY = 192 * 1024;
const GROWTH = 16;
const OWNER = 1;
const SLOT_CAPACITY = 256 * 1024;

/** The owner's side of a {@link SharedQueue}: it appends, makes room, and starts again at 0 when all is written. */
export class OutputQueue {
  /** Replaced when it has to grow. */
  shared: SharedQueue;
  /** Where the next byte goes. */
  end = 0;
  #watched = false;

  constructor({ fd, atomicSize, togglesBlocking }: Descriptor) {
    const memory = { cells: new SharedArrayBuffer(32), bytes: new SharedArrayBuffer(FIRST_CAPACITY) };
    this.shared = new SharedQueue(
      { ...memory, atomicSize, togglesBlocking },
      togglesBlocking ? new NonBlockingMode(fd) : undefined,
    );
    this.shared.fd[0] = fd;
    this.shared.capacity[0] = FIRST_CAPACITY;
  }

  /** How many bytes wait. */
  get size(): number {
    return this.end - (this.shared.start[0] as number);
  }

  /** Takes in the bytes that were stored up to `end`. */
  publish(end: number): void {
    this.end = end;
    Atomics.store(this.shared.end, 0, end);
  }

  /** Throws if there is no memory for them. */
  append(bytes: Uint8Array): void {
    if (this.end + bytes.length > this.shared.bytes.length) this.locked(() => this.#makeRoom(bytes.length));
    this.shared.bytes.set(bytes, this.end);
    this.publish(this.end + bytes.length);
  }

  /** Writes as much as the descriptor takes. Returns the error that stopped it, if any. */
  writeOut(): unknown {
    const { shared } = this;
    shared.lock(OWNER);
    try {
      (shared.attempts[0] as number)++;
      const error = shared.writeOut();
      // Moving no more than was written keeps the cost in proportion, and the memory in use small.
      if (this.size <= (shared.start[0] as number)) this.#moveTo(shared);
      return error;
    } finally {
      shared.unlock();
    }
  }

  /** Empties the queue, and returns a copy of what waited. */
  take(): Uint8Array {
    return this.locked(() => {
      const { bytes, start, lagging } = this.shared;
      const waiting = new Uint8Array(bytes.subarray(start[0], this.end));
      start[0] = lagging[0] = 0;
      this.publish(0);
      return waiting;
    });
  }

  /** Asks the writer thread to write what waits, should this thread not come back to it. False if it cannot, or not yet. */
  armWriterThread(): boolean {
    if (!this.#watched) watchQueue(this.shared);
    this.#watched = true;
    return alertThread();
  }

  /** A new slot for the writer thread to write from, once the slot's bytes have waited so long. */
  newSlot(waitMillis: number): StandbySlot {
    const slot = new StandbySlot(new SharedArrayBuffer(SLOT_CAPACITY));
    slot.waitMillis[0] = waitMillis;
    watchQueue(this.shared, slot);
    return slot;
  }

  /** Runs an action while the writer thread is kept out. */
  locked<T>(action: () => T): T {
    this.shared.lock(OWNER);
    try {
      return action();
    } finally {
      this.shared.unlock();
    }
  }

  close(): void {
    this.locked(() => this.shared.capacity.fill(0));
  }

  #makeRoom(count: number): void {
    const { bytes, memory, mode } = this.shared;
    const needed = Math.ceil(1.25 * (this.size + count));
    if (needed <= bytes.length) {
      this.#moveTo(this.shared);
      return;
    }
    const capacity = Math.max(needed, Math.min(GROWTH * bytes.length, GROWTH ** 2 * FIRST_CAPACITY));
    this.#moveTo(new SharedQueue({ ...memory, bytes: new SharedArrayBuffer(capacity) }, mode));
    this.shared.capacity[0] = capacity;
    if (this.#watched) watchQueue(this.shared);
  }

  /** Under the lock: moves what waits to the front of this memory, or of a larger one. */
  #moveTo(target: SharedQueue): void {
    const { size } = this;
    if (size > 0) target.bytes.set(this.shared.bytes.subarray(this.end - size, this.end));
    this.shared = target;
    target.start[0] = 0;
    this.publish(size);
  }
}
