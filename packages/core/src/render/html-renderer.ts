import { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { singleLine } from "../text/terminal-text.ts";
import { cutString } from "../values/limits.ts";
import { isoTime } from "../values/value-helpers.ts";
import { PAGE_HEAD, PAGE_REPAIR } from "./html-page.ts";
import { messageText } from "./message-text.ts";
import { heading } from "./text-renderer.ts";
import { type TextOptions, ValueRenderer } from "./value-renderer.ts";

const ENTRY = '<span style="display: block; white-space: nowrap; font-family: monospace;">';
const GAP = "&nbsp;&nbsp;";
const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  "\t": "&nbsp;".repeat(4),
  " ": "&nbsp;",
};
/** A single space between words stays one, so that lines can wrap and be searched. */
const SPECIAL = /[&<>"'\t]| (?= )|(?<= ) |^ (?=\S)/g;
/** Stands for a rendered parameter while the text around it is escaped. Unicode reserves both for internal use. */
const SLOT = /\ufdd0(\d+)\ufdd1/g;

/** Options of {@link HtmlRenderer}. */
export interface HtmlOptions extends TextOptions {
  /** Whether the output begins as a page, with a title and styles. By default it does in a file, and only there. */
  readonly page?: boolean;
}

/**
 * One line of HTML for each record, with stack traces folded. All logged text is escaped.
 * What an overridden `render` returns is taken as markup: pass text through `literal`.
 */
export class HtmlRenderer extends ValueRenderer {
  readonly #page: boolean | undefined;

  constructor(options: HtmlOptions = {}) {
    super(options);
    this.#page = options.page;
  }

  /** The start of the page, unless the option `page` is false. */
  getHead(): string {
    return this.#page === false ? "" : PAGE_HEAD;
  }

  /** The start of the page for the console and writers, if the option `page` is true. */
  getStreamHead(): string {
    return this.#page === true ? this.getHead() : "";
  }

  /** Markup that ends a record which a crash has cut off. */
  getRepair(): string {
    return PAGE_REPAIR;
  }

  protected override literal(text: string): string {
    const escaped = (line: string): string => singleLine(line).replace(SPECIAL, (c) => ENTITIES[c] as string);
    return text.split(/\r?\n/).map(escaped).join("<br>");
  }

  protected renderRecord(record: LogRecord): string {
    const { source, fields, thrown } = record;
    const columns = [...this.#heading(record), ...record.attributes.map((attribute) => this.nested(attribute))];
    columns.push((source === undefined ? "" : `${this.#span("source", `[${source}]`)} `) + this.#message(record));
    const pairs = this.listFields(fields, (key, value) => this.#span("key", `${key}=`) + this.nested(value));
    if (pairs !== "") columns.push(pairs);
    return `${ENTRY}${columns.join(GAP)}${thrown === undefined ? "" : `<br>${this.nested(thrown)}`}</span>`;
  }

  /** The first line shows; the rest unfolds. */
  protected override renderError(error: Error): string {
    const html = super.renderError(error);
    const end = html.indexOf("<br>");
    if (end < 0) return html;
    const summary = `<summary>${html.slice(0, end)}</summary>`;
    const trace = `<span class="trace">${html.slice(end + "<br>".length)}</span>`;
    return `<details style="display: inline-block; vertical-align: top;">${summary}${trace}</details>`;
  }

  #span(kind: string, text: string): string {
    return `<span class="${kind}">${this.literal(cutString(text))}</span>`;
  }

  #heading(record: LogRecord): string[] {
    if (heading(record).length === 0) return [];
    const { millis, level, loggerName } = record;
    return [
      millis !== undefined && this.#span("time", isoTime(millis)),
      level !== undefined && this.#span(`level ${severityOf(level)}`, level.name),
      loggerName && this.#span("logger", loggerName),
    ].filter((column) => typeof column === "string" && column !== "") as string[];
  }

  #message(record: LogRecord): string {
    const rendered: string[] = [];
    const show = (value: unknown): string => {
      rendered.push(value === record.content ? this.render(value) : this.nested(value));
      return `\ufdd0${rendered.length - 1}\ufdd1`;
    };
    const text = messageText(record, show);
    const html = typeof record.content === "string" ? this.render(text) : this.literal(text);
    return html.replace(SLOT, (slot, index) => {
      const value = rendered[index] ?? slot;
      // Once each, so that text which imitates a slot cannot multiply a value.
      delete rendered[index];
      return value;
    });
  }
}

function severityOf({ value }: Level): string {
  if (value >= Level.WARNING.value) return value >= Level.SEVERE.value ? "severe" : "warning";
  return value >= Level.INFO.value ? "info" : "fine";
}
