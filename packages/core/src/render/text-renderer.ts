import type { Fields } from "../record/fields.ts";
import type { LogRecord } from "../record/log-record.ts";
import { continued } from "../text/terminal-text.ts";
import { isoTime } from "../values/value-helpers.ts";
import { messageText } from "./message-text.ts";
import type { RenderTarget } from "./renderer.ts";
import { ValueRenderer } from "./value-renderer.ts";

/**
 * Plain text: a record's time, level, logger and attributes, then its message, fields and error.
 * Override `render` to change how a type reads, wherever it is nested.
 */
export class TextRenderer extends ValueRenderer {
  protected renderRecord(record: LogRecord, _target?: RenderTarget): string {
    const source = record.source === undefined ? "" : `[${record.source}] `;
    const columns = [...heading(record), ...record.attributes.map((attribute) => this.nested(attribute))];
    columns.push(source + this.renderMessage(record));
    const fields = this.renderFields(record.fields, (key, value) => `${key}=${value}`);
    if (fields !== "") columns.push(fields);
    const thrown = record.thrown === undefined ? "" : `\n${this.nested(record.thrown)}`;
    return continued(columns.join("  ") + thrown);
  }

  /** The record's message, with its placeholders filled. */
  protected renderMessage(record: LogRecord): string {
    const show = (value: unknown): string => (value === record.content ? this.render(value) : this.nested(value));
    const text = messageText(record, show);
    return typeof record.content === "string" ? this.render(text) : text;
  }

  /** A string is quoted unless it is one plain word, so that it cannot pass for further fields. */
  protected renderFields(fields: Fields | undefined, pair: (key: string, value: string) => string): string {
    return this.listFields(fields, (key, value) =>
      pair(quoted(key), typeof value === "string" ? quoted(this.nested(value)) : this.nested(value)),
    );
  }
}

const WORD = /^[^\s"=]+$/;

const quoted = (text: string): string => (WORD.test(text) ? text : JSON.stringify(text));

/** Time, level and logger, as far as known. A stream's text that skipped the Logger tree stands as it was written. */
export function heading({ level, millis, loggerName, source }: LogRecord): string[] {
  if (loggerName === undefined && (source === "stdout" || source === "stderr")) return [];
  return [millis === undefined ? "" : isoTime(millis), level?.name ?? "", loggerName ?? ""].filter(
    (part) => part !== "",
  );
}

class SafeText extends TextRenderer {
  show(value: unknown): string {
    return this.nested(value);
  }
}

let plain: SafeText | undefined;

/** Any value as plain text, unescaped. Never throws. */
export function showValue(value: unknown): string {
  plain ??= new SafeText();
  return plain.show(value);
}
