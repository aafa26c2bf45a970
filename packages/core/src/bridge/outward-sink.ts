import { type Origin, trackOrigins } from "../delivery/origins.ts";
import { type Sink, uncaptured } from "../delivery/sink.ts";
import { OVERSIZED, printIfOversized } from "../delivery/size-limit.ts";
import { reportDropped } from "../process/faults.ts";
import { isError } from "../record/errors.ts";
import { type Fields, read } from "../record/fields.ts";
import { Level } from "../record/level.ts";
import { asRecord, type LogRecord } from "../record/log-record.ts";
import { messageText } from "../render/message-text.ts";
import { showValue } from "../render/text-renderer.ts";

/** A record in the terms that logging libraries share. */
export interface Outgoing<Detail = unknown> {
  readonly record: LogRecord;
  /** INFO if the record has none. */
  readonly level: Level;
  /** The attributes and the finished message. It must not be used as a pattern. */
  readonly text: string;
  readonly fields: Fields | undefined;
  readonly thrown: unknown;
  /** Set if the library's own bridge captured the record, and gave an `origin`: it may have been written already. */
  readonly origin: Origin<Detail> | undefined;
}

/** A sink that writes to a library, out of reach of every bridge. It never throws: a failure counts as a drop. */
export function outwardSink<Detail = unknown>(
  source: string,
  write: (outgoing: Outgoing<Detail>) => void,
  flush?: () => void | Promise<void>,
): Sink {
  const originOf = trackOrigins(source);
  const finish = flush && (() => uncaptured(flush));
  return {
    log(given) {
      try {
        const record = asRecord(given);
        if (printIfOversized(record)) reportDropped(`${source}Sink`, OVERSIZED);
        else uncaptured(() => write(outgoingOf(record, originOf(record) as Origin<Detail> | undefined)));
      } catch (error) {
        reportDropped(`${source}Sink`, error);
      }
    },
    flush: finish,
    // The library's logger stays the application's to end.
    close: finish,
  };
}

function outgoingOf<Detail>(record: LogRecord, origin: Origin<Detail> | undefined): Outgoing<Detail> {
  const { level = Level.INFO, content, attributes, fields } = record;
  const bare = record.thrown === undefined && isError(content);
  let text = bare ? showValue(read(content, "message")) : messageText(record, showValue);
  if (attributes.length > 0) text = `${attributes.map((attribute) => showValue(attribute)).join(" ")} ${text}`;
  return { record, level, text, fields, thrown: bare ? content : record.thrown, origin };
}
