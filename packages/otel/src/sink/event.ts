import { type Fields, JsonRenderer, Level, type LogRecord } from "@logweave/core";
import { isError } from "@logweave/core/bridge";
import { messageText, read, showValue } from "@logweave/core/internal";
import type { Event } from "../protocol/thread.ts";

/** From the highest down. FINE and FINEST are OpenTelemetry's DEBUG and TRACE, as they are ours. */
const SEVERITIES: readonly (readonly [Level, number])[] = [
  [Level.FATAL, 21],
  [Level.SEVERE, 17],
  [Level.WARNING, 13],
  [Level.INFO, 9],
  [Level.CONFIG, 6],
  [Level.FINE, 5],
  [Level.FINER, 2],
  [Level.ALL, 1],
];
/** OTLP's time is unsigned nanoseconds in 64 bits. */
const MAX_MILLIS = 2 ** 64 / 1e6;
const SPAN_KEYS = ["trace_id", "span_id", "trace_flags"];
const TRACE_ID = /^(?!0+$)[\da-f]{32}$/i;
const SPAN_ID = /^(?!0+$)[\da-f]{16}$/i;

const json = new JsonRenderer();

/** The record as JSON, taken now, since its values may change. `active` is the span that the caller is in. */
export function eventJson(record: LogRecord, active: Event["span"]): string {
  const { level, millis, content, attributes, source, threadId, fields } = record;
  const bare = record.thrown === undefined && isError(content);
  const thrown = bare ? content : record.thrown;
  const exception = thrown === undefined ? undefined : exceptionAttributes(thrown);
  const named = spanIn(fields);
  // Core adds the active span's ids as fields, but not its flags.
  const span = named === undefined || named.spanId === active?.spanId ? active : named;
  const event: Event = {
    millis: millis !== undefined && millis >= 0 && millis < MAX_MILLIS ? millis : undefined,
    severityNumber: level && SEVERITIES.find(([least]) => level.value >= least.value)?.[1],
    severityText: level?.name,
    scope: record.loggerName || source || "logweave",
    span: span && { traceId: span.traceId, spanId: span.spanId, traceFlags: span.traceFlags },
    body: (bare && exception?.["exception.message"]) || messageText(record, showValue),
    attributes: {
      ...exception,
      "logweave.source": source,
      "logweave.attributes": attributes.length > 0 ? attributes.map(showValue) : undefined,
      "thread.id": threadId || undefined,
    },
    fields: named && fields ? withoutSpan(fields) : fields,
  };
  return json.render(event);
}

/** The ids have their own place in OTLP. */
function withoutSpan(fields: Fields): Fields {
  const keys = Object.keys(fields).filter((key) => !SPAN_KEYS.includes(key));
  return Object.fromEntries(keys.map((key) => [key, read(fields, key)]));
}

function exceptionAttributes(thrown: unknown): Record<string, string> {
  if (!isError(thrown)) return { "exception.message": showValue(thrown) };
  return {
    "exception.type": showValue(read(thrown, "name")),
    "exception.message": showValue(read(thrown, "message")),
    // With the error's own properties and its causes.
    "exception.stacktrace": showValue(thrown),
  };
}

/** The span that a record names itself, in the fields that OpenTelemetry's instrumentations of loggers add. */
function spanIn(fields: Fields | undefined): Event["span"] {
  const traceId = fields && read(fields, "trace_id");
  if (fields === undefined || typeof traceId !== "string" || !TRACE_ID.test(traceId)) return undefined;
  const [spanId, flags] = [read(fields, "span_id"), read(fields, "trace_flags")];
  if (typeof spanId !== "string" || !SPAN_ID.test(spanId)) return undefined;
  return { traceId, spanId, traceFlags: Number.parseInt(showValue(flags), 16) & 0xff };
}
