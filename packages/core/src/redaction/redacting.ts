import { requireSink, type Sink, uncaptured, wrap } from "../delivery/sink.ts";
import type { LogRecord } from "../record/log-record.ts";
import { type RedactionOptions, redactionRules } from "./rules.ts";
import { RedactionWalk } from "./walk.ts";

export type { RedactionOptions };

/** A function that gives a record without its secrets. Throws if the options are wrong. */
export function redactor(options: RedactionOptions): (record: LogRecord) => LogRecord {
  const rules = redactionRules(options);
  // Inspecting a value runs its getters and toString, whose own logging must not come round again.
  return (record) => uncaptured(() => new RedactionWalk(rules).record(record));
}

/** Removes secrets from messages, parameters, attributes, fields and errors. The caller's objects stay as they are. */
export function redacting(options: RedactionOptions, sink: Sink): Sink {
  const redact = redactor(options);
  requireSink(sink, "redacting");
  return wrap(sink, (record) => sink.log(redact(record)));
}
