import type { Sink } from "../delivery/sink.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { type Filter, passes, requireFilter } from "../record/filter.ts";
import { Level, type LevelLike, thresholdOf } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { type Renderer, requireRenderer } from "../render/renderer.ts";
import { tree } from "../tree/tree.ts";
import { type Charset, charsetOf } from "./charset.ts";
import { ErrorManager } from "./error-manager.ts";

/** The settings that every handler has. */
export interface HandlerOptions {
  /** The least level that is published. */
  readonly level?: LevelLike;
  readonly filter?: Filter | null;
  /** A Formatter, or any other text renderer. */
  readonly formatter?: Renderer<string>;
  /** A character set by its Java or Node name; UTF-8 by default. */
  readonly encoding?: string | null;
}

/** The character set that was chosen for a handler. */
export let charsetOfHandler: (handler: Handler) => Charset | undefined;

/** A sink with a level, a filter and a formatter. A subclass implements `publish`. */
export abstract class Handler implements Sink {
  #level: Level;
  #filter: Filter | null;
  #formatter: Renderer<string> | null;
  #charset: Charset | undefined;
  #errorManager = new ErrorManager();
  /** The record being published, so that a `publish` that asks `isLoggable` does not run the filter again. */
  #admitted: LogRecord | undefined;

  static {
    charsetOfHandler = (handler) => handler.#charset;
  }

  constructor({ level = Level.ALL, filter, formatter, encoding = null }: HandlerOptions = {}) {
    this.#level = Level.parse(level);
    this.#filter = requireFilter(filter, "A Handler");
    this.#formatter = formatter === undefined ? null : requireRenderer(formatter, "A Handler");
    this.#charset = encoding === null ? undefined : charsetOf(encoding);
  }

  /** Publishes the record if it is loggable. */
  log(record: LogRecord): void {
    if (!this.isLoggable(record)) return;
    this.#admitted = record;
    try {
      // Handed back, so that the caller can catch the rejection of an async `publish`.
      // biome-ignore lint/correctness/noVoidTypeReturn: see above
      return this.publish(record);
    } finally {
      this.#admitted = undefined;
    }
  }

  /** Writes one record. A logger passes on only those that are loggable. */
  abstract publish(record: LogRecord): void;

  /** Writes out what is held back. Gives a promise if it has to wait. */
  flush(): void | Promise<void> {}

  /** Flushes; a subclass also frees what it holds. */
  close(): void | Promise<void> {
    return this.flush();
  }

  /** Whether the record passes the level and the filter. One without a level counts as INFO. */
  isLoggable(record: LogRecord): boolean {
    if (record === null || record === undefined) return false;
    if (record === this.#admitted) return true;
    return (record.level ?? Level.INFO).value >= thresholdOf(this.#level) && passes(this.#filter, record);
  }

  /** The lowest level that this handler writes. */
  getLevel(): Level {
    return this.#level;
  }

  /** A second threshold, after the logger's. */
  setLevel(level: LevelLike): void {
    tree().checkAccess();
    this.#level = Level.parse(level);
  }

  /** The filter, or null if there is none. */
  getFilter(): Filter | null {
    return this.#filter;
  }

  /** Writes only the records that the filter accepts. Null removes it. */
  setFilter(filter: Filter | null): void {
    tree().checkAccess();
    this.#filter = requireFilter(filter, "setFilter");
  }

  /** Null if there is none. Every renderer has `render`; only a Formatter has `format`. */
  getFormatter(): Renderer<string> | null {
    return this.#formatter;
  }

  /** Takes a Formatter, or any other text renderer. */
  setFormatter(formatter: Renderer<string>): void {
    tree().checkAccess();
    this.#formatter = requireRenderer(formatter, "setFormatter");
  }

  /** Null when none was chosen, which means UTF-8. */
  getEncoding(): string | null {
    return this.#charset?.name ?? null;
  }

  /** Takes a character set by its Java or Node name, or null for UTF-8. Throws for one that is unknown. */
  setEncoding(encoding: string | null): void {
    tree().checkAccess();
    this.#charset = encoding === null ? undefined : charsetOf(encoding);
  }

  /** What this handler reports its faults to. */
  getErrorManager(): ErrorManager {
    return this.#errorManager;
  }

  /** Reports this handler's faults to another ErrorManager. */
  setErrorManager(manager: ErrorManager): void {
    tree().checkAccess();
    if (typeof manager?.error !== "function") throw new TypeError("setErrorManager needs an ErrorManager");
    this.#errorManager = manager;
  }

  /** Tells the ErrorManager of a fault. Never throws. */
  protected reportError(message: string | null, error: unknown, code: number): void {
    try {
      this.#errorManager.error(message, error, code);
    } catch (failure) {
      warn(`an ErrorManager failed: ${reasonOf(failure)}`);
    }
  }
}
