import { fillMessage } from "../patterns/fill.ts";
import type { LogRecord } from "../record/log-record.ts";

/** The record's content, translated if its resource bundle has it as a key. */
export function localized({ content, resourceBundle }: LogRecord): unknown {
  return resourceBundle === undefined || typeof content !== "string"
    ? content
    : (resourceBundle.getString(content) ?? content);
}

/**
 * A record's message: translated, and with its parameters filled in. Those that the pattern does not
 * mention follow it, as they would in console.log. `show` prints whatever is not a string.
 */
export function messageText(record: LogRecord, show: (value: unknown) => string): string {
  const { content, parameters, resourceBundle } = record;
  // Small enough to be inlined, for the usual record.
  return typeof content === "string" && (parameters ?? resourceBundle) === undefined ? content : composed(record, show);
}

function composed(record: LogRecord, show: (value: unknown) => string): string {
  const content = localized(record);
  const pattern = typeof content === "string" ? content : show(content);
  const { parameters } = record;
  if (parameters === undefined || parameters.length === 0) return pattern;
  if (typeof content === "string") return fillMessage(pattern, record, show);
  return [...(pattern === "" ? [] : [pattern]), ...parameters.map((value) => show(value))].join(" ");
}
