import { deliver, requireSink, type Sink } from "../delivery/sink.ts";
import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import { requireInteger } from "../options/options.ts";
import { redactedSnapshot } from "../process/active-redaction.ts";
import { Level, type LevelLike } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { tree } from "../tree/tree.ts";
import { configured } from "./configured.ts";
import { Handler, type HandlerOptions } from "./handler.ts";
import { refuseUnknown, withDefaults } from "./options.ts";

/** A MemoryHandler's settings. */
export interface MemoryHandlerOptions extends HandlerOptions {
  /** How many records are kept; 1000 by default. */
  readonly size?: number;
  /** SEVERE by default. */
  readonly pushLevel?: LevelLike;
}

/** Keeps the latest records unformatted, and hands them to a target when one reaches the push level. */
export class MemoryHandler extends Handler {
  readonly #target: Sink;
  readonly #size: number;
  #pushLevel: Level;
  /** A ring, once it is full; then the oldest record is at `#oldest`. */
  #records: LogRecord[] = [];
  #oldest = 0;
  /** As in Java, closing sets the level to OFF, and setting another revives the handler. */
  #closed = false;

  /** The target is a Handler or any other sink. */
  constructor(target?: Sink, options?: MemoryHandlerOptions);
  constructor(target: Sink, size: number, pushLevel?: LevelLike);
  constructor(target?: Sink, second: MemoryHandlerOptions | number = {}, pushLevel?: LevelLike) {
    const options = typeof second === "object" ? second : { size: second, pushLevel };
    super(withDefaults("MemoryHandler", options, Level.ALL, SimpleFormatter));
    if (new.target === MemoryHandler) refuseUnknown("MemoryHandler", options, "size", "pushLevel");
    const size = options.size ?? configured("MemoryHandler", "size") ?? 1000;
    this.#size = requireInteger(size, "MemoryHandler's size", 1);
    this.#pushLevel = Level.parse(options.pushLevel ?? configured("MemoryHandler", "push") ?? Level.SEVERE);
    this.#target = requireSink(target ?? (configured("MemoryHandler", "target") as Sink), "MemoryHandler");
  }

  /** Keeps the record, in place of the oldest if need be, and pushes if it reaches the push level. */
  publish(record: LogRecord): void {
    if (!this.isLoggable(record)) return;
    const kept = redactedSnapshot(record);
    if (this.#records.length < this.#size) this.#records.push(kept);
    else {
      this.#records[this.#oldest] = kept;
      this.#oldest = (this.#oldest + 1) % this.#size;
    }
    if ((record.level ?? Level.INFO).value >= this.#pushLevel.value) this.push();
  }

  /** Hands the kept records to the target, oldest first, and forgets them. */
  push(): void {
    const records = this.#records;
    const oldest = this.#oldest;
    // Emptied first, since the target may log.
    this.#records = [];
    this.#oldest = 0;
    for (let at = 0; at < records.length; at++) {
      deliver(this.#target, records[(oldest + at) % records.length] as LogRecord);
    }
  }

  /** Flushes the target, without pushing. */
  override flush(): void | Promise<void> {
    return this.#target.flush?.();
  }

  /** Closes the target, without pushing. */
  override close(): void | Promise<void> {
    this.#closed = true;
    return this.#target.close?.();
  }

  override isLoggable(record: LogRecord): boolean {
    return !this.#closed && super.isLoggable(record);
  }

  /** The lowest level that is kept, or OFF once the handler is closed. */
  override getLevel(): Level {
    return this.#closed ? Level.OFF : super.getLevel();
  }

  override setLevel(level: LevelLike): void {
    super.setLevel(level);
    this.#closed = false;
  }

  /** The level from which a record sends all that are kept to the target. */
  getPushLevel(): Level {
    return this.#pushLevel;
  }

  /** Sets the level from which a record sends all that are kept to the target. */
  setPushLevel(level: LevelLike): void {
    tree().checkAccess();
    this.#pushLevel = Level.parse(level);
  }
}
