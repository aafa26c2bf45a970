import type { HangGuard } from "./hang-guard.ts";

/** How long a line without its end, such as a prompt, waits for the rest. */
export const PARTIAL_MILLIS = 500;
/** Characters after which a line that has still not ended is passed on as it is. */
const MAX_LINE = 1_000_000;

/** Joins a stream's text into whole lines. */
export class LineSplitter {
  readonly #onLines: (text: string) => void;
  readonly #guard: HangGuard | undefined;
  #partial = "";
  #timer: NodeJS.Timeout | undefined;

  /** `onLines` gets one or more lines at a time, each with its line break. `guard` may hold the unfinished line. */
  constructor(onLines: (text: string) => void, guard?: HangGuard) {
    this.#onLines = onLines;
    this.#guard = guard;
  }

  /** The line that has not ended yet. */
  get partial(): string {
    return this.#partial;
  }

  write(text: string): void {
    // Most writes end a line, and `lastIndexOf` is slow to call.
    const end = text.charCodeAt(text.length - 1) === 10 ? text.length : text.lastIndexOf("\n") + 1;
    if (end > 0) {
      const lines = this.#take() + text.slice(0, end);
      this.#guard?.reset();
      this.#partial = text.slice(end);
      this.#onLines(lines);
    } else this.#partial = this.#take() + text;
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
    const line = this.#take();
    this.#guard?.reset();
    if (line !== "") this.#onLines(`${line}\n`);
  }

  /** Takes the unfinished line, unless the guard has made a record of it. */
  #take(): string {
    const line = this.#partial;
    this.#partial = "";
    return line === "" || this.#guard?.withdraw() ? "" : line;
  }
}
