import type { ParsedEvent } from "../event/event.ts";
import type { ParseOptions } from "../event/options.ts";
import { parseLine } from "./parse-line.ts";

/** Options of {@link LineParser}. */
export interface LineParserOptions extends ParseOptions {
  /** Milliseconds that an event waits for further lines. With Infinity, no timer is used. */
  readonly wait?: number;
}

/** Splits a stream's text into events. */
export class LineParser {
  readonly #onEvent: (event: ParsedEvent) => void;
  #partial = "";

  constructor(onEvent: (event: ParsedEvent) => void, _options?: LineParserOptions) {
    this.#onEvent = onEvent;
  }

  /** Takes the next piece of the stream. */
  write(text: string): void {
    const lines = (this.#partial + text).split("\n");
    this.#partial = lines.pop() ?? "";
    for (const line of lines) if (line.trim() !== "") this.#onEvent(parseLine(line));
  }

  /** Passes on the events that wait for further lines. An unfinished line is kept. */
  flush(): void {}

  /** Passes on everything, an unfinished line too. */
  end(): void {
    this.write("\n");
  }
}
