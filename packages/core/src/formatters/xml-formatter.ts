// biome-ignore-all lint/suspicious/noControlCharactersInRegex: XML cannot hold control characters

import { dateFormat } from "../patterns/date-format.ts";
import { read } from "../record/fields.ts";
import type { LogRecord } from "../record/log-record.ts";
import { showValue } from "../render/text-renderer.ts";
import { singleLine } from "../text/terminal-text.ts";
import { configuredProperty } from "../tree/properties.ts";
import { isoTime } from "../values/value-helpers.ts";
import { type EncodingSource, Formatter } from "./formatter.ts";

const UNSAFE = /[<>&\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff\p{Surrogate}]/gu;
const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };

/** Formats records as the elements of the JDK's `logger.dtd`, with a `<field>` for each of a record's fields. */
export class XMLFormatter extends Formatter {
  readonly #date: (millis: number) => string;

  /** With `useInstant` false, dates are local and in whole seconds, as before Java 9. The configuration may say so too. */
  constructor({ useInstant }: { readonly useInstant?: boolean } = {}) {
    super();
    const configured = configuredProperty("java.util.logging.XMLFormatter.useInstant") ?? "";
    const local = (useInstant ?? !/^\s*(false|0)\s*$/i.test(configured)) ? undefined : "yyyy-MM-dd'T'HH:mm:ss";
    const print = local && dateFormat("date", local);
    this.#date = (millis) => (print ? print(new Date(millis)) : isoTime(millis).replace(".000Z", "Z"));
  }

  format(record: LogRecord): string {
    const { content, resourceBundle, millis = Date.now() } = record;
    let text = "<record>\n";
    text += element("date", this.#date(millis));
    text += element("millis", millis);
    text += element("sequence", record.sequenceNumber);
    text += element("logger", record.loggerName ?? record.source);
    text += element("level", record.level?.name ?? "INFO");
    text += element("class", record.sourceClass);
    text += element("method", record.sourceMethod);
    text += element("thread", record.threadId);
    if (content !== undefined) text += element("message", this.formatMessage(record));
    if (typeof content === "string" && resourceBundle?.getString(content) !== undefined) {
      text += element("key", content) + element("catalog", resourceBundle.name);
    }
    if (typeof content !== "string" || !content.includes("{")) {
      for (const parameter of record.parameters ?? []) text += element("param", parameterText(parameter));
    }
    for (const attribute of record.attributes) text += element("attribute", showValue(attribute));
    for (const key of Object.keys(record.fields ?? {})) {
      const name = escaped(key).replaceAll('"', "&quot;");
      text += `  <field name="${name}">${escaped(showValue(read(record.fields ?? {}, key)))}</field>\n`;
    }
    if (record.thrown !== null && record.thrown !== undefined) text += exception(showValue(record.thrown));
    return `${text}</record>\n`;
  }

  override getHead(handler?: EncodingSource): string {
    const encoding = handler?.getEncoding() ?? "UTF-8";
    return `<?xml version="1.0" encoding="${encoding}" standalone="no"?>\n<!DOCTYPE log SYSTEM "logger.dtd">\n<log>\n`;
  }

  override getTail(): string {
    return "</log>\n";
  }
}

/** Nothing for an absent value. */
function element(name: string, value: string | number | null | undefined, indent = "  "): string {
  return value === null || value === undefined ? "" : `${indent}<${name}>${escaped(String(value))}</${name}>\n`;
}

/** XML has no way to write most control characters, even as references, so they are spelled out: `\x1b`. */
function escaped(text: string): string {
  return text.replace(UNSAFE, (char) => ENTITIES[char] ?? (char < "\xa0" ? singleLine(char) : "\ufffd"));
}

function parameterText(value: unknown): string {
  if (value === null) return "???";
  if (Object.is(value, -0)) return "-0.0";
  if (typeof value !== "number" || Number.isSafeInteger(value) || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7)) {
    return showValue(value);
  }
  // Java writes very small and very large doubles as 1.0E-4.
  return value.toExponential().replace(/(\.\d+)?e\+?/, (_, fraction = ".0") => `${fraction}E`);
}

/** The error's own stack becomes frames. The DTD has no place for its properties and causes, which stay in the message. */
function exception(shown: string): string {
  const lines = shown.split("\n");
  const isFrame = (line: string): boolean => line.startsWith("    at ");
  const start = lines.findIndex(isFrame);
  const end = lines.findIndex((line, index) => index > start && !isFrame(line));
  const frames = start === -1 ? [] : lines.splice(start, (end === -1 ? lines.length : end) - start);
  return `  <exception>\n${element("message", lines.join("\n"), "    ")}${frames.map(frame).join("")}  </exception>\n`;
}

/** Reads `at Class.method (file:line:column)` or `at file:line:column`. A function outside any class has its file for one. */
function frame(text: string): string {
  const call = text.replace(/^ {4}at (async )?/, "");
  const open = call.endsWith(")") ? call.indexOf(" (") : -1;
  const name = open === -1 ? "<anonymous>" : call.slice(0, open);
  const place = open === -1 ? call : call.slice(open + 2, -1);
  const position = /:(\d+):\d+$/.exec(place);
  const dot = name.indexOf(".");
  const parts = [
    element("class", dot === -1 ? place.slice(0, position?.index) : name.slice(0, dot), "      "),
    element("method", name.slice(dot + 1), "      "),
    element("line", position?.[1], "      "),
  ];
  return `    <frame>\n${parts.join("")}    </frame>\n`;
}
