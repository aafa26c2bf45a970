import { isRecord, type LogRecord, message } from "../record/log-record.ts";
import { localized } from "../render/message-text.ts";
import type { Renderer } from "../render/renderer.ts";
import { showValue } from "../render/text-renderer.ts";
import { formatPattern } from "./message-format.ts";

/** A text renderer in Java's style. A subclass implements `format`, which includes the line break. */
export abstract class Formatter implements Renderer<string> {
  abstract format(record: LogRecord): string;

  render(model: unknown): string {
    return this.format(isRecord(model) ? model : message(model)).replace(/\r?\n$/, "");
  }

  /** The record's message, translated and with its parameters filled in, as the JDK does it. */
  formatMessage(record: LogRecord): string {
    const content = localized(record);
    return typeof content === "string"
      ? formatPattern(content, record.parameters ?? [], showValue)
      : showValue(content);
  }

  getHead(): string {
    return "";
  }

  getTail(): string {
    return "";
  }
}
