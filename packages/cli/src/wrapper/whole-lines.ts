/** Too short for a typist to notice. */
const HOLD_MILLIS = 15;

/**
 * On a terminal, a line without its end counts as a prompt, and is shown as it is. But a pipe may cut a line anywhere,
 * and Python writes a line's text and its line break separately. So the end of a chunk waits a moment for its rest.
 */
export class WholeLines {
  readonly #write: (bytes: Buffer) => void;
  #held: Buffer[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(write: (bytes: Buffer) => void) {
    this.#write = write;
  }

  write(bytes: Buffer): void {
    const end = bytes.lastIndexOf("\n") + 1;
    if (end > 0) {
      this.#held.push(bytes.subarray(0, end));
      this.release();
    }
    if (end === bytes.length) return;
    this.#held.push(bytes.subarray(end));
    // On a busy machine, the timer may come before data that was there all along.
    this.#timer ??= setTimeout(() => setImmediate(() => this.release()), HOLD_MILLIS);
  }

  /** Passes on what is held. */
  release(): void {
    if (this.#held.length === 0) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#write(Buffer.concat(this.#held.splice(0)));
  }
}
