import { type Argument, compileFormat } from "../patterns/format-string.ts";
import { reasonOf, warn } from "../process/faults.ts";
import type { Fields } from "../record/fields.ts";
import type { LogRecord } from "../record/log-record.ts";
import type { RenderTarget } from "../render/renderer.ts";
import { showValue, TextRenderer } from "../render/text-renderer.ts";
import { continued } from "../text/terminal-text.ts";
import { configuredProperty } from "../tree/properties.ts";
import { Formatter } from "./formatter.ts";

const DEFAULT_FORMAT = "%1$tb %1$td, %1$tY %1$tl:%1$tM:%1$tS %1$Tp %2$s%n%4$s: %5$s%6$s%n";

/** One record on its way through a format. */
interface Entry {
  readonly formatter: Formatter;
  readonly record: LogRecord;
  readonly date: Date;
  readonly terminal: boolean;
}

/**
 * Formats records by a Java format string, whose arguments are 1 the time, 2 the caller, 3 the logger, 4 the level,
 * 5 the message with its fields, and 6 the error.
 */
export class SimpleFormatter extends Formatter {
  readonly #print: (entry: Entry) => string;

  /**
   * The format defaults to the configuration's `java.util.logging.SimpleFormatter.format`, then to the JDK's two lines.
   * As in Java, an invalid one gives way to the latter; here it is also reported.
   */
  constructor(format?: string | null) {
    super();
    const chosen = format ?? configuredProperty("java.util.logging.SimpleFormatter.format") ?? DEFAULT_FORMAT;
    if (typeof chosen !== "string") throw new TypeError('SimpleFormatter needs a format string, such as "%5$s%n"');
    try {
      this.#print = compileFormat(chosen, formatArguments());
    } catch (error) {
      warn(`SimpleFormatter uses its default format, because ${reasonOf(error)} (in "${chosen}")`);
      this.#print = compileFormat(DEFAULT_FORMAT, formatArguments());
    }
  }

  format(record: LogRecord, target?: RenderTarget): string {
    const date = new Date(record.millis ?? Date.now());
    return this.#print({ formatter: this, record, date, terminal: target?.terminal === true });
  }
}

function formatArguments(): Argument<Entry>[] {
  const texts: ((entry: Entry) => string | null)[] = [
    ({ record }) => callerOf(record),
    ({ record }) => nameOf(record),
    ({ record }) => record.level?.name ?? "INFO",
    ({ record, formatter }) => withExtras(formatter.formatMessage(record), record),
    ({ record }) => (record.thrown === undefined || record.thrown === null ? "" : `\n${showValue(record.thrown)}\n`),
  ];
  return [{ date: ({ date }) => date }, ...texts.map((read) => ({ text: (entry: Entry) => safe(read(entry), entry) }))];
}

/** The format's own escape codes may drive a terminal; logged text may not. */
function safe(text: string | null, { terminal }: Entry): string | null {
  if (text === null || !terminal) return text;
  return text.endsWith("\n") ? `${continued(text.replace(/\r?\n$/, ""))}\n` : continued(text);
}

function nameOf(record: LogRecord): string | null {
  return record.loggerName ?? record.source ?? null;
}

function callerOf(record: LogRecord): string | null {
  const { sourceClass, sourceMethod } = record;
  if (typeof sourceClass !== "string") return nameOf(record);
  return typeof sourceMethod === "string" ? `${sourceClass} ${sourceMethod}` : sourceClass;
}

class FieldsRenderer extends TextRenderer {
  fieldsText(fields: Fields): string {
    return this.renderFields(fields, (key, value) => `${key}=${value}`);
  }
}

/** Java's records have no attributes or fields, so its formats have no place for them but the message. */
function withExtras(message: string | null, { attributes, fields }: LogRecord): string | null {
  const pairs = fields === undefined ? "" : new FieldsRenderer().fieldsText(fields);
  const text = pairs === "" ? message : `${message}  ${pairs}`;
  return attributes.length === 0 ? text : [...attributes, text].map((part) => showValue(part)).join("  ");
}
