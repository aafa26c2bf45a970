import { isError } from "../record/errors.ts";
import { type Fields, read } from "../record/fields.ts";
import { isRecord, type LogRecord } from "../record/log-record.ts";
import { JsonWriter, quote } from "./json-value.ts";
import { isoTime } from "./leaf.ts";
import { cutMarker } from "./limits.ts";
import { messageText } from "./message-text.ts";
import type { Renderer } from "./renderer.ts";
import { showValue } from "./text-renderer.ts";

const RESERVED = new Set(["time", "level", "logger", "source", "msg", "err"]);

export interface JsonOptions {
  /** Add `caller`, the class, method, file and line of the logging call. It costs a stack trace for each record. */
  readonly caller?: boolean;
}

/** One JSON object a line: `time`, `level`, `logger`, `source`, `msg`, the fields, and `err`. Absent parts are left out. */
export class JsonRenderer implements Renderer<string> {
  readonly #caller: boolean;
  #millis: number | undefined;
  #time = "{";

  constructor(options: JsonOptions = {}) {
    this.#caller = options.caller === true;
  }

  render(model: unknown): string {
    const writer = new JsonWriter();
    if (!isRecord(model)) return writer.value(model);
    const { millis, level, loggerName, source, content, attributes, fields } = model;
    if (millis !== this.#millis) {
      this.#millis = millis;
      this.#time = millis === undefined ? "{" : `{"time":"${isoTime(millis)}",`;
    }
    let text = this.#time;
    if (level !== undefined) text += `"level":${quote(level.name)},`;
    if (loggerName) text += `"logger":${quote(loggerName)},`;
    if (source !== undefined) text += `"source":${quote(source)},`;
    const bare = model.thrown === undefined && isError(content);
    text += `"msg":${quote(bare ? showValue(read(content, "message")) : messageText(model, showValue))}`;
    const taken: string[] = [];
    if (attributes.length > 0) {
      taken.push("attributes");
      text += `,"attributes":${writer.value(attributes)}`;
    }
    if (this.#caller && (model.sourceClass ?? model.sourceFile) !== undefined) {
      taken.push("caller");
      text += `,"caller":${writer.value(callerOf(model))}`;
    }
    // Before the fields, so that a huge field cannot use up the error's share of the limits.
    const thrown = bare ? content : model.thrown;
    const err = thrown === undefined ? "" : `,"err":${writer.value(thrown)}`;
    if (fields !== undefined) text += fieldsText(fields, taken, writer);
    return `${text}${err}}`;
  }
}

function callerOf(record: LogRecord): Fields {
  return { class: record.sourceClass, method: record.sourceMethod, file: record.sourceFile, line: record.sourceLine };
}

function fieldsText(fields: Fields, taken: string[], writer: JsonWriter): string {
  let text = "";
  const keys = Object.keys(fields);
  for (const [index, key] of keys.entries()) {
    if (writer.spent) return `${text},"${cutMarker(keys.length - index, "items")}":null`;
    const value = read(fields, key);
    if (value === undefined) continue;
    let name = key;
    if (RESERVED.has(key) || taken.includes(key)) {
      do name = `_${name}`;
      while (Object.hasOwn(fields, name));
    }
    text += `,${quote(name)}:${writer.value(value)}`;
  }
  return text;
}
