import { currentThreadId } from "../process/host.ts";
import { shared } from "../process/shared.ts";
import { activeCall, type Caller } from "./caller.ts";
import type { Fields } from "./fields.ts";
import { isLevel, Level, type LevelLike } from "./level.ts";
import { mainEntry } from "./main-entry.ts";

/** Translations of messages, by key. */
export interface ResourceBundle {
  readonly name: string;
  /** The translation, or undefined when the bundle has no such key. */
  getString(key: string): string | undefined;
}

/** The parts of a record beside its level and content. */
export interface RecordOptions extends Caller {
  readonly attributes?: readonly unknown[];
  /** Milliseconds since 1970. For a record with a level, now by default. */
  readonly millis?: number;
  readonly loggerName?: string;
  /** The library or stream that the record was captured from, such as "pino" or "stdout". */
  readonly source?: string;
  readonly fields?: Fields;
  readonly thrown?: unknown;
  /** With parameters, the content is a pattern such as "{0} items". */
  readonly parameters?: readonly unknown[];
  /** A pattern is Java's by default. The level methods' style also fills `%s`, and keeps the apostrophe of "can't". */
  readonly patternStyle?: "javascript";
  readonly resourceBundle?: ResourceBundle;
  /** Given only to restore a record made earlier, which then takes neither the present time nor context. */
  readonly sequenceNumber?: number;
  readonly threadId?: number;
}

const BRAND = Symbol.for("logweave.record");
const NONE: readonly unknown[] = Object.freeze([]);

let counter: { next: number } | undefined;

function sharedCounter(): { next: number } {
  counter = shared("sequence", () => ({ next: 0 }));
  return counter;
}

function callerIn({ sourceClass, sourceMethod, sourceFile, sourceLine }: Caller): Caller | undefined {
  const known = sourceClass !== undefined || sourceMethod !== undefined || sourceFile !== undefined;
  return known ? { sourceClass, sourceMethod, sourceFile, sourceLine } : undefined;
}

/** One logged event. Immutable: `attribute` and `with` make changed copies. */
export class LogRecord {
  /** Undefined for a record from `message()` or a decorator, which a Logger takes as INFO. */
  declare readonly level: Level | undefined;
  /** The message, which may be any value. */
  declare readonly content: unknown;
  /** What wrappers such as `thread` have added. Text renderers show them before the content. */
  declare readonly attributes: readonly unknown[];
  /** Milliseconds since 1970. */
  declare readonly millis: number | undefined;
  declare readonly loggerName: string | undefined;
  /** The library or stream that the record was captured from, such as "pino" or "stdout". */
  declare readonly source: string | undefined;
  /** Named values from the call, its logger and its context. */
  declare readonly fields: Fields | undefined;
  /** The record's error. */
  declare readonly thrown: unknown;
  /** The values for the content's placeholders. */
  declare readonly parameters: readonly unknown[] | undefined;
  declare readonly patternStyle: "javascript" | undefined;
  declare readonly resourceBundle: ResourceBundle | undefined;
  /** Counts this thread's records in the order of their making. */
  declare readonly sequenceNumber: number;
  /** 0 for the main thread, otherwise the worker's id. */
  declare readonly threadId: number;
  #caller: Caller | undefined;

  constructor(level: LevelLike | undefined, content: unknown, options: RecordOptions = {}) {
    let { millis, fields, sequenceNumber } = options;
    if (sequenceNumber === undefined) {
      sequenceNumber = (counter ?? sharedCounter()).next++;
      if (level !== undefined) millis ??= Date.now();
      fields = mainEntry().inContext?.(fields) ?? fields;
    }
    this.level = level === undefined || isLevel(level) ? level : Level.parse(level);
    this.content = content;
    this.attributes = options.attributes ?? NONE;
    this.millis = millis;
    this.loggerName = options.loggerName;
    this.source = options.source;
    this.fields = fields;
    this.thrown = options.thrown;
    this.parameters = options.parameters;
    this.patternStyle = options.patternStyle;
    this.resourceBundle = options.resourceBundle;
    this.sequenceNumber = sequenceNumber;
    this.threadId = options.threadId ?? currentThreadId();
    this.#caller = callerIn(options);
    Object.freeze(this);
  }

  /** The calling class, or module. Like the next three, it is inferred when first read during the logging call. */
  get sourceClass(): string | undefined {
    return this.#inferred()?.sourceClass;
  }

  get sourceMethod(): string | undefined {
    return this.#inferred()?.sourceMethod;
  }

  get sourceFile(): string | undefined {
    return this.#inferred()?.sourceFile;
  }

  get sourceLine(): number | undefined {
    return this.#inferred()?.sourceLine;
  }

  #inferred(): Caller | undefined {
    if (activeCall.sequence === this.sequenceNumber) this.#caller ??= mainEntry().inferCaller?.(activeCall.entry);
    return this.#caller;
  }

  /** A copy with one more attribute, which text renderers show left of the content. */
  attribute(attribute: unknown): LogRecord {
    return this.with({ attributes: [...this.attributes, attribute] });
  }

  /** A copy with these parts replaced. */
  with(changes: RecordOptions & { readonly level?: LevelLike; readonly content?: unknown }): LogRecord {
    // Spelled out, since copying a frozen object is three times slower.
    const parts = {
      level: this.level,
      content: this.content,
      attributes: this.attributes,
      millis: this.millis,
      loggerName: this.loggerName,
      source: this.source,
      fields: this.fields,
      thrown: this.thrown,
      parameters: this.parameters,
      patternStyle: this.patternStyle,
      resourceBundle: this.resourceBundle,
      sequenceNumber: this.sequenceNumber,
      threadId: this.threadId,
    };
    Object.assign(parts, this.#caller, changes);
    return new LogRecord(parts.level, parts.content, parts);
  }

  static {
    // How `isRecord` knows the records of another copy of this package.
    Object.defineProperty(LogRecord.prototype, BRAND, { value: true });
  }
}

/** Whether the value is a record, of any copy of this package. Never throws. */
export function isRecord(value: unknown): value is LogRecord {
  try {
    return typeof value === "object" && value !== null && (value as { [BRAND]?: unknown })[BRAND] === true;
  } catch {
    return false;
  }
}

/** A record of just this content, with no level or time. */
export function message(content: unknown): LogRecord {
  return new LogRecord(undefined, content);
}

/** A record as it is, and anything else as the content of one. */
export function asRecord(value: unknown): LogRecord {
  return isRecord(value) ? value : message(value);
}
