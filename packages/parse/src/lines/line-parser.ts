import { requireOptions } from "@logweave/core/internal";
import type { ParsedEvent } from "../event/event.ts";
import { type ParseOptions, settingsOf } from "../event/options.ts";
import { Joiner } from "./joiner.ts";
import { MAX_TEXT } from "./parse-line.ts";

/** Options of {@link LineParser}. */
export interface LineParserOptions extends ParseOptions {
  /**
   * Milliseconds of silence after which an event stops waiting for further lines; 50 by default. An unfinished line
   * waits ten times as long. With Infinity no timer is used, which suits files.
   */
  readonly wait?: number;
}

const DEFAULT_WAIT = 50;
/** In units of `wait`: the silence that ends an unfinished line, and the longest that an event is held in any case. */
const PARTIAL_WAITS = 10;
const MAX_WAITS = 20;

/** Node's own timers, which an application's fake timers leave alone. */
const timers = (): Pick<typeof globalThis, "setTimeout" | "clearTimeout"> =>
  globalThis.process?.getBuiltinModule?.("node:timers") ?? globalThis;

/** Splits a stream's text into lines, joins those that belong together, and hands each event to a listener in order. */
export class LineParser {
  readonly #joiner: Joiner;
  readonly #wait: number;
  #partial = "";
  #timer: NodeJS.Timeout | undefined;
  /** Checks since the last write, and since the oldest held event began. */
  #silence = 0;
  #age = 0;
  #oldest: object | undefined;

  constructor(onEvent: (event: ParsedEvent) => void, options: LineParserOptions = {}) {
    if (typeof onEvent !== "function") throw new TypeError("LineParser needs a function that takes each event");
    const { wait = DEFAULT_WAIT, ...rest } = requireOptions(options, "LineParser", ["patterns", "loggerField", "wait"]);
    if (typeof wait !== "number" || !(wait > 0 && (wait < 2 ** 31 || wait === Infinity))) {
      throw new RangeError(`LineParser: wait must be a positive number of milliseconds, not ${String(wait)}`);
    }
    this.#wait = wait;
    this.#joiner = new Joiner(onEvent, settingsOf(rest, "LineParser"));
  }

  /** Takes the next piece of the stream, which may end anywhere. */
  write(text: string): void {
    if (typeof text !== "string") throw new TypeError("LineParser takes text: decode bytes first, as setEncoding does");
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      const line = this.#partial + text.slice(start, end);
      this.#partial = "";
      start = end + 1;
      this.#joiner.add(line);
    }
    this.#partial += text.slice(start);
    if (this.#partial.length >= MAX_TEXT) this.end();
    this.#silence = 0;
    this.#schedule();
  }

  /** Passes on the events that wait for further lines. An unfinished line is kept. */
  flush(): void {
    this.#joiner.flush();
  }

  /**
   * Like `flush`, but an error that has no stack trace yet, or an unfinished trace, goes on waiting. Gives whether
   * one does. It suits a writer that prints each event in one piece, and at most its trace in a second.
   */
  flushFinished(): boolean {
    return this.#joiner.flushFinished();
  }

  /** The events that `flush` would pass on now. They go on waiting. */
  peek(): ParsedEvent[] {
    return this.#joiner.peek();
  }

  /** Passes on everything, an unfinished line too. The parser can be written to again. */
  end(): void {
    const line = this.#partial;
    this.#partial = "";
    this.#stopTimer();
    if (line !== "") this.#joiner.add(line);
    this.#joiner.flush();
  }

  #stopTimer(): void {
    if (this.#timer !== undefined) timers().clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #schedule(): void {
    if (this.#timer !== undefined || this.#wait === Infinity) return;
    if (this.#partial === "" && this.#joiner.waiting === undefined) return;
    // Silence is counted in two checks, so that text which arrived while the process was busy is read in between.
    this.#timer = timers().setTimeout(() => this.#check(), this.#wait / 2);
    this.#timer.unref?.();
  }

  #check(): void {
    this.#timer = undefined;
    this.#silence += 0.5;
    this.#age = this.#joiner.waiting === this.#oldest ? this.#age + 0.5 : 0;
    this.#oldest = this.#joiner.waiting;
    try {
      if (this.#silence >= PARTIAL_WAITS) this.end();
      else if (this.#silence >= 1 || this.#age >= MAX_WAITS) this.flush();
    } finally {
      this.#schedule();
    }
  }
}
