const PAUSE_MILLIS = 2;
/** Most of what a pipe holds. A chunk this large shows that the writer was about to be held up. */
const NEARLY_FULL_BYTES = 48 * 1024;
/** For this long after such a chunk, a pause is only as long as a fast writer needs to fill the pipe. */
const HURRY_MILLIS = 200;
const HURRIED_PAUSE_MILLIS = 0.2;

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
    const pause = now > this.#hurryUntil ? PAUSE_MILLIS : HURRIED_PAUSE_MILLIS;
    const followsClosely = now - this.#lastRead < PAUSE_MILLIS;
    this.#lastRead = now;
    if (bytes >= NEARLY_FULL_BYTES) this.#hurryUntil = now + HURRY_MILLIS;
    else if (followsClosely) {
      Atomics.wait(this.#sleeper, 0, 0, pause);
      this.#lastRead = performance.now();
    }
  }
}
