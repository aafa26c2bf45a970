import type { GrowingStandby } from "./growing-standby.ts";

/** How long a line without its end, such as a prompt, waits for the rest. */
export const PARTIAL_MILLIS = 500;
/** Characters after which a line that has still not ended is passed on as it is. */
const MAX_LINE = 1_000_000;

/** How much of a line that was passed on early is remembered, in which a secret's name may stand. */
const MAX_REMEMBERED = 1000;

/** Joins a stream's text into whole lines. */
export class LineSplitter {
  readonly #onLines: (text: string) => void;
  readonly #redact: (text: string) => string;
  readonly #standby: GrowingStandby | undefined;
  #partial = "";
  /** The end of what has been passed on of the present line. */
  #passedOn = "";
  #timer: NodeJS.Timeout | undefined;

  /** `onLines` gets one or more lines at a time, each with its line break. `standby` may hold the unfinished line. */
  constructor(onLines: (text: string) => void, redact: (text: string) => string, standby?: GrowingStandby) {
    this.#onLines = onLines;
    this.#redact = redact;
    this.#standby = standby;
  }

  /** The line that has not ended yet. */
  get partial(): string {
    return this.#masked(this.#partial);
  }

  write(text: string): void {
    // Most writes end a line, and `lastIndexOf` is slow to call.
    const end = text.charCodeAt(text.length - 1) === 10 ? text.length : text.lastIndexOf("\n") + 1;
    if (end > 0) {
      const lines = this.#masked(this.#take() + text.slice(0, end));
      this.#standby?.reset();
      this.#passedOn = "";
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
    this.#standby?.reset();
    if (line === "") return;
    const masked = this.#masked(line);
    this.#remember(line);
    this.#onLines(`${masked}\n`);
  }

  /** Passes on the unfinished line, which something else has ended. */
  endLine(): void {
    this.release();
    this.#passedOn = "";
  }

  /** Takes the unfinished line, unless the standby has made a record of it. */
  #take(): string {
    const line = this.#partial;
    this.#partial = "";
    if (line === "" || !this.#standby?.withdraw()) return line;
    this.#remember(line);
    return "";
  }

  #remember(line: string): void {
    this.#passedOn = (this.#passedOn + line).slice(-MAX_REMEMBERED);
  }

  /** Masks a secret whose name was passed on with the first part of its line. */
  #masked(text: string): string {
    if (this.#passedOn === "" || text === "") return text;
    const end = text.includes("\n") ? text.indexOf("\n") : text.length;
    const [first, whole] = [this.#redact(this.#passedOn), this.#redact(this.#passedOn + text.slice(0, end))];
    let same = 0;
    while (same < first.length && first[same] === whole[same]) same++;
    return whole.slice(same) + text.slice(end);
  }
}
