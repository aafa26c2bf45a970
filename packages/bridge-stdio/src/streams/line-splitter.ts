/** How long a line without its end, such as a prompt, waits for the rest. */
const PARTIAL_MILLIS = 500;
/** Characters after which a line that has still not ended is passed on as it is. */
const MAX_LINE = 1_000_000;

/** Joins a stream's text into whole lines. */
export class LineSplitter {
  readonly #onLines: (text: string) => void;
  #partial = "";
  #timer: NodeJS.Timeout | undefined;

  /** `onLines` gets one or more lines at a time, each with its line break. */
  constructor(onLines: (text: string) => void) {
    this.#onLines = onLines;
  }

  write(text: string): void {
    // Most writes end a line, and `lastIndexOf` is slow to call.
    const end = text.charCodeAt(text.length - 1) === 10 ? text.length : text.lastIndexOf("\n") + 1;
    if (end > 0) {
      const lines = this.#partial + text.slice(0, end);
      this.#partial = text.slice(end);
      this.#onLines(lines);
    } else this.#partial += text;
    if (this.#partial === "") return;
    if (this.#partial.length >= MAX_LINE) this.release();
    else {
      // Taken from the module, so that an application's fake timers neither see it nor hold it back.
      const { setTimeout } = process.getBuiltinModule("node:timers");
      this.#timer = this.#timer?.refresh() ?? setTimeout(() => this.release(), PARTIAL_MILLIS).unref();
    }
  }

  /** Passes on the unfinished line, if there is one. */
  release(): void {
    const line = this.#partial;
    this.#partial = "";
    if (line !== "") this.#onLines(`${line}\n`);
  }
}
