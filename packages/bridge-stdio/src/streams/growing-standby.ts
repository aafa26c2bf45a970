import type { Standby } from "@logweave/core/bridge";

/** Held text is rendered anew each time that it grows. This many characters in all keep that work in proportion. */
const MAX_RENDERED = 1_000_000;

/** Keeps one piece of held text in a standby while it grows, so that a hang cannot cost it. */
export class GrowingStandby {
  readonly #standby: Standby;
  #length = 0;
  #rendered = 0;

  constructor(standby: Standby) {
    this.#standby = standby;
  }

  /** The held text has grown by so many characters. `emit` emits all of it. */
  hold(added: number, emit: () => void): void {
    this.#length += added;
    this.#rendered += this.#length;
    if (this.#rendered <= MAX_RENDERED) this.#standby.hold(emit);
  }

  /** Call this before the held text changes or is passed on. True if it has become a record meanwhile. */
  withdraw(): boolean {
    const isWritten = this.#standby.withdraw();
    if (isWritten) this.reset();
    return isWritten;
  }

  /** The held text has been passed on, so what is held next is counted afresh. */
  reset(): void {
    this.#length = this.#rendered = 0;
  }
}
