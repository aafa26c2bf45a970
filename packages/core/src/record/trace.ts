import type { Fields } from "./fields.ts";

// All 1.x copies of @opentelemetry/api find each other by these two symbols, so core can read them without importing it.
const API = Symbol.for("opentelemetry.js.api.1");
const SPAN = Symbol.for("OpenTelemetry Context Key SPAN");
/** The span id of the span that does nothing. */
const INVALID_SPAN_ID = "0000000000000000";

interface Span {
  spanContext(): { traceId: string; spanId: string };
}

interface Api {
  readonly context?: { active(): { getValue(key: symbol): Span | undefined } };
}

/** `trace_id` and `span_id` of the active OpenTelemetry span, if there is one. */
export function traceFields(): Fields | undefined {
  const api = (globalThis as { [API]?: Api })[API];
  return api === undefined ? undefined : fieldsOfActiveSpan(api);
}

function fieldsOfActiveSpan(api: Api): Fields | undefined {
  try {
    const ids = api.context?.active().getValue(SPAN)?.spanContext();
    return ids?.spanId && ids.spanId !== INVALID_SPAN_ID ? { trace_id: ids.traceId, span_id: ids.spanId } : undefined;
  } catch {
    // A broken context manager must not cost the record.
    return undefined;
  }
}
