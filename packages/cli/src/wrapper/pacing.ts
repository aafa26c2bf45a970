const PAUSE_MILLIS = 2;
/** Most of what a pipe holds. A chunk this large shows that the writer was about to be held up. */
const NEARLY_FULL_BYTES = 48 * 1024;
/** How long after such a chunk there are no pauses. */
const HURRY_MILLIS = 200;

/**
 * A busy server writes 4 KiB at a time, and waking the wrapper for each piece costs both processes more than the
 * copying does. So while pieces follow each other closely, the wrapper pauses briefly and then reads several at once.
 */
export class Pacing {
  readonly #sleeper = new Int32Array(new SharedArrayBuffer(4));
  #lastRead = Number.NEGATIVE_INFINITY;
  #hurryUntil = 0;

  afterChunk(bytes: number): void {
    const now = performance.now();
    if (bytes >= NEARLY_FULL_BYTES) this.#hurryUntil = now + HURRY_MILLIS;
    if (now - this.#lastRead < PAUSE_MILLIS && now > this.#hurryUntil) Atomics.wait(this.#sleeper, 0, 0, PAUSE_MILLIS);
    this.#lastRead = performance.now();
  }
}
