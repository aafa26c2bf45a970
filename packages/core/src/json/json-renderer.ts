import type { ByteBuffer } from "../output/byte-buffer.ts";
import { isError } from "../record/errors.ts";
import { type Fields, read } from "../record/fields.ts";
import type { Level } from "../record/level.ts";
import { isRecord, type LogRecord } from "../record/log-record.ts";
import { messageText } from "../render/message-text.ts";
import type { Renderer } from "../render/renderer.ts";
import { showValue } from "../render/text-renderer.ts";
import { isoTime } from "../values/leaf.ts";
import { escaped, flat, quote } from "./json-string.ts";
import { JsonWriter } from "./json-value.ts";

/** Options of {@link JsonRenderer}. */
export interface JsonOptions {
  /** Add `caller`, the class, method, file and line of the logging call. It costs a stack trace for each record. */
  readonly caller?: boolean;
}

/** One JSON object a line: `time`, `level`, `logger`, `source`, `msg`, the fields, and `err`. Absent parts are left out. */
export class JsonRenderer implements Renderer<string> {
  readonly #caller: boolean;
  readonly #head = new Head();
  /** The last record's fields and, if they can never change, as a child logger's cannot, their text. */
  #fields: Fields | undefined;
  #fieldsText: string | null | undefined;

  constructor(options: JsonOptions = {}) {
    this.#caller = options.caller === true;
  }

  render(model: unknown): string {
    if (!isRecord(model)) return new JsonWriter().value(model);
    const { content, fields } = model;
    const bare = typeof content === "object" && model.thrown === undefined && isError(content);
    const message = escaped(bare ? showValue(read(content, "message")) : messageText(model, showValue));
    const text = this.#head.of(model) + message;
    if (bare || model.thrown !== undefined || model.attributes.length > 0 || this.#caller) {
      return text + this.#rest(model, bare ? content : model.thrown);
    }
    return text + (fields === undefined ? '"}' : this.#onlyFields(fields));
  }

  /** @internal */
  renderBytes(record: LogRecord, out: ByteBuffer): boolean {
    if (this.render !== JsonRenderer.prototype.render) return false;
    out.writeText(this.render(record));
    return true;
  }

  #onlyFields(fields: Fields): string {
    if (fields !== this.#fields) {
      this.#fields = fields;
      this.#fieldsText = undefined;
    } else if (this.#fieldsText === undefined) {
      this.#fieldsText = isConstant(fields) ? flat('"', fieldsText(fields, new JsonWriter(), NOT_WRITTEN), "}") : null;
    }
    return this.#fieldsText ?? `"${fieldsText(fields, new JsonWriter(), NOT_WRITTEN)}}`;
  }

  #rest(record: LogRecord, thrown: unknown): string {
    const writer = new JsonWriter();
    const { attributes, fields } = record;
    const caller = this.#caller ? callerOf(record) : undefined;
    let text = '"';
    if (attributes.length > 0) text += `,"attributes":${writer.value(attributes)}`;
    if (caller !== undefined) text += `,"caller":${writer.value(caller)}`;
    // Before the fields, so that a huge field cannot use up the error's share of the limits.
    const err = thrown === undefined ? "" : `,"err":${writer.value(thrown)}`;
    if (fields !== undefined) {
      text += fieldsText(fields, writer, { attributes: attributes.length === 0, caller: caller === undefined });
    }
    return `${text}${err}}`;
  }
}

/** A line up to its message. Records come in runs that share all of it, and most share the second. */
class Head {
  #millis: number | undefined;
  #level: Level | undefined;
  #loggerName: string | undefined;
  #source: string | undefined;
  #second = Number.NaN;
  #secondText = "";
  #time = "{";
  #origin = '"msg":"';
  #text = '{"msg":"';

  of({ millis, level, loggerName, source }: LogRecord): string {
    const sameOrigin = level === this.#level && loggerName === this.#loggerName && source === this.#source;
    if (sameOrigin && millis === this.#millis) return this.#text;
    if (!sameOrigin) {
      this.#level = level;
      this.#loggerName = loggerName;
      this.#source = source;
      this.#origin = `${member("level", level?.name)}${member("logger", loggerName || undefined)}${member("source", source)}"msg":"`;
    }
    if (millis !== this.#millis) {
      this.#millis = millis;
      this.#time = millis === undefined ? "{" : `{"time":"${this.#isoTime(millis)}",`;
    }
    this.#text = flat(this.#time, this.#origin);
    return this.#text;
  }

  #isoTime(millis: number): string {
    if (!Number.isSafeInteger(millis) || Math.abs(millis) >= 8e15) return isoTime(millis);
    const second = Math.floor(millis / 1000) * 1000;
    if (second !== this.#second) {
      this.#second = second;
      this.#secondText = isoTime(second).slice(0, -"000Z".length);
    }
    return `${this.#secondText}${`${millis - second}`.padStart(3, "0")}Z`;
  }
}

const member = (key: string, value: string | undefined): string =>
  value === undefined ? "" : `"${key}":${quote(value)},`;

function isConstant(fields: Fields): boolean {
  const fixed = (property: PropertyDescriptor): boolean =>
    "value" in property && Object(property.value) !== property.value;
  return Object.isFrozen(fields) && Object.values(Object.getOwnPropertyDescriptors(fields)).every(fixed);
}

function callerOf(record: LogRecord): Fields | undefined {
  const { sourceClass, sourceMethod: method, sourceFile: file, sourceLine: line } = record;
  return (sourceClass ?? file) === undefined ? undefined : { class: sourceClass, method, file, line };
}

const NOT_WRITTEN = { attributes: true, caller: true };

/** A field gives way to a key of the renderer's own, unless that one is `free`: not written for this record. */
function fieldsText(fields: Fields, writer: JsonWriter, free: Record<string, boolean>): string {
  return writer.fields(fields, (key) => {
    let name = key;
    while (!free[key] && Object.hasOwn(fields, name)) name = `_${name}`;
    return name;
  });
}
