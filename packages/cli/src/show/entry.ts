import { type Fields, Level, LogRecord } from "@logweave/core";
import type { ParsedEvent } from "@logweave/parse";

/** An event that was read. Its record is made only when it is asked for, since making one is a good part of the work. */
export class Entry {
  /** The time by which it is merged and filtered: its own, or else that of the last record before it. */
  readonly millis: number | undefined;
  readonly #sequenceNumber: number;
  #content: ParsedEvent | LogRecord;

  constructor(content: ParsedEvent | LogRecord, millis: number | undefined, sequenceNumber: number) {
    this.#content = content;
    this.millis = millis;
    this.#sequenceNumber = sequenceNumber;
  }

  get fields(): Fields | undefined {
    return this.#content.fields;
  }

  get record(): LogRecord {
    if (!("content" in this.#content)) this.#content = this.recordWith(this.fields);
    return this.#content;
  }

  /** Its record, with other fields. */
  recordWith(fields: Fields | undefined): LogRecord {
    const event = this.#content;
    if ("content" in event) return event.with({ fields });
    const { level = Level.INFO, message, millis, name: loggerName, source, attributes, thrown } = event;
    // With a sequence number, a record that has no time does not get the present one.
    const sequenceNumber = this.#sequenceNumber;
    return new LogRecord(level, message, { millis, loggerName, source, attributes, fields, thrown, sequenceNumber });
  }
}
