import { currentThreadId } from "../process/host.ts";

/** How long one holder may keep the lock before it is taken for a terminated worker, which runs no `finally`. */
const PATIENCE_MILLIS = 3000;
const POLL_MILLIS = 10;
const FREE = 0;

/** A lock between threads, in two cells of shared memory. It can be re-entered, and outlives a holder that dies. */
export class ThreadLock {
  /** The holder's ticket, and the count of turns. A ticket is a thread's id in the upper half, and a turn below. */
  readonly #cells: Int32Array;
  #held = false;

  constructor(cells: Int32Array) {
    this.#cells = cells;
  }

  /** Runs the action while no other thread runs one. `meanwhile` is called now and then during the wait. */
  hold<T>(action: () => T, meanwhile: () => void): T {
    if (this.#held) return action();
    const ticket = this.#acquire(meanwhile);
    this.#held = true;
    try {
      return action();
    } finally {
      this.#held = false;
      this.#release(ticket);
    }
  }

  /** Frees the lock if a thread that has ended still holds it. */
  abandonedBy(threadId: number): void {
    const holder = Atomics.load(this.#cells, 0);
    if (holder >>> 16 === (threadId & 0xffff)) this.#release(holder);
  }

  /** Only if the ticket still holds it: the lock may have been taken over. */
  #release(ticket: number): void {
    Atomics.compareExchange(this.#cells, 0, ticket, FREE);
    Atomics.notify(this.#cells, 0, 1);
  }

  #acquire(meanwhile: () => void): number {
    const cells = this.#cells;
    // Odd, and so never FREE. A new one for each turn tells a busy thread from a dead one.
    const ticket = (currentThreadId() << 16) | (Atomics.add(cells, 1, 2) & 0xffff) | 1;
    let watched = FREE;
    let waited = 0;
    for (;;) {
      const expected = waited >= PATIENCE_MILLIS ? watched : FREE;
      const holder = Atomics.compareExchange(cells, 0, expected, ticket);
      if (holder === expected) return ticket;
      if (holder !== watched) [watched, waited] = [holder, 0];
      meanwhile();
      if (holder !== FREE && Atomics.wait(cells, 0, holder, POLL_MILLIS) === "timed-out") waited += POLL_MILLIS;
    }
  }
}
