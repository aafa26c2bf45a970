import { fillPattern } from "../patterns/fill.ts";
import { asRecord, type LogRecord } from "../record/log-record.ts";
import { localized } from "../render/message-text.ts";
import type { Renderer, RenderTarget } from "../render/renderer.ts";
import { showValue } from "../render/text-renderer.ts";

/** A handler, as far as a head or tail needs it. */
export interface EncodingSource {
  /** The name of the character set, or null for the default. */
  getEncoding(): string | null;
}

/** A text renderer in Java's style. A subclass implements `format`, which includes the line break. */
export abstract class Formatter implements Renderer<string> {
  /** The text of one record, with its line break. */
  abstract format(record: LogRecord, target?: RenderTarget): string;

  /** What `format` gives, without the final line break. Anything but a record is taken for a message. */
  render(model: unknown, target?: RenderTarget): string {
    return this.format(asRecord(model), target).replace(/\r?\n$/, "");
  }

  /** The record's message, translated and with its parameters filled in, as the JDK does it. Null stays null. */
  formatMessage(record: LogRecord): string | null {
    const content = localized(record);
    if (content === null) return null;
    return typeof content === "string" ? fillPattern(content, record, showValue) : showValue(content);
  }

  /** The text that begins each file, stream or connection. A handler that asks passes itself. */
  getHead(_handler?: EncodingSource): string {
    return "";
  }

  /** The text that ends it. */
  getTail(_handler?: EncodingSource): string {
    return "";
  }
}
