import { requireOptions } from "../options/options.ts";
import type { ByteBuffer } from "../output/byte-buffer.ts";
import { isError } from "../record/errors.ts";
import { type Fields, read } from "../record/fields.ts";
import { isRecord, type LogRecord } from "../record/log-record.ts";
import type { PlainCall } from "../record/plain-call.ts";
import { hiding } from "../render/hide.ts";
import { messageText } from "../render/message-text.ts";
import { RENDER_BYTES, RENDER_CALL, type Renderer, TAKES_CALLS } from "../render/renderer.ts";
import { showValue } from "../render/text-renderer.ts";
import { BoundFields } from "./bound-fields.ts";
import { ChildFields } from "./child-fields.ts";
import { textOf } from "./encoded.ts";
import { writeString } from "./json-string.ts";
import { type FieldPlacer, JsonWriter } from "./json-value.ts";
import { type Format, type JsonOptions, Layout } from "./layout.ts";
import { LineHead } from "./line-head.ts";

const CLOSE_OBJECT = 0x7d;

export const JSON_OPTIONS: readonly (keyof JsonOptions)[] = ["caller", "hide", "keys", "levels"];

/** Writes each record as one JSON object, laid out as its format asks. */
export abstract class LineRenderer implements Renderer<string> {
  readonly #layout: Layout;
  readonly #head: LineHead;
  readonly #caller: boolean;
  readonly #prepare: ((record: LogRecord) => LogRecord) | undefined;
  readonly #placer: FieldPlacer;
  readonly #bound = new BoundFields();
  readonly #children: ChildFields;
  /** For records with attributes, with a caller, and with both. */
  readonly #rarePlacers: FieldPlacer[] = [];

  constructor(format: Format, options: JsonOptions) {
    // JsonRenderer ignores other options, since subclasses pass it their own.
    if (format.levels !== undefined) requireOptions(options, format.name, JSON_OPTIONS);
    this.#layout = new Layout(format, options);
    this.#head = new LineHead(this.#layout);
    this.#caller = options.caller === true;
    this.#placer = this.#layout.placer([]);
    const hide = hiding(options, format.name);
    // A service finds an error in one place only. The default line keeps a field a field.
    if (format.levels === undefined) this.#prepare = hide;
    else this.#prepare = hide ? (record) => hide(withErrorField(record)) : withErrorField;
    this.#children = new ChildFields(this.#placer, this.#layout.errorKeys);
    this.#addShortcuts(!this.#caller && !this.#prepare && !format.rewrite);
  }

  /** A record or any other value as one line, without its line break. */
  render(model: unknown): string {
    return textOf((out) => {
      if (isRecord(model)) this.#writeRecord(model, out);
      else new JsonWriter(out, this.#layout.errorKeys).value(model);
    });
  }

  /** They are put on each instance, since declarations cannot be made for a class with symbols for keys. */
  #addShortcuts(needsNoRecord: boolean): void {
    const inner = this;
    const isOwn = (renderer: Renderer<string>): boolean => renderer.render === LineRenderer.prototype.render;
    const shortcuts: Omit<Renderer<string>, "render"> & ThisType<Renderer<string> & { format?: unknown }> = {
      [RENDER_BYTES](record, out) {
        if (!isOwn(this)) return false;
        inner.#writeRecord(record, out);
        return true;
      },
      [TAKES_CALLS]() {
        return needsNoRecord && isOwn(this) && this.format === undefined;
      },
      [RENDER_CALL]: (call, out) => this.#writeCall(call, out),
    };
    for (const key of [RENDER_BYTES, TAKES_CALLS, RENDER_CALL] as const) {
      Object.defineProperty(this, key, { value: shortcuts[key], configurable: true });
    }
  }

  #writeCall({ level, millis, loggerName, message, bound, fields, thrown }: PlainCall, out: ByteBuffer): void {
    const afterMessage = this.#head.write(out, millis, loggerName, level, undefined);
    writeString(out, message);
    afterMessage?.writeTo(out);
    if (bound !== undefined) this.#children.write(bound, fields, out);
    else if (fields !== undefined) this.#writeFields(fields, out);
    if (thrown !== undefined) this.#writeError(thrown, out);
    out.writeByte(CLOSE_OBJECT);
  }

  #writeRecord(given: LogRecord, out: ByteBuffer): void {
    const start = out.length;
    const record = this.#prepare === undefined ? given : this.#prepare(given);
    const { content, fields, thrown } = record;
    const bare = typeof content === "object" && thrown === undefined && isError(content);
    const message = bare ? showValue(read(content, "message")) : messageText(record, showValue);
    const afterMessage = this.#head.write(out, record.millis, record.loggerName, record.level, record.source);
    writeString(out, message);
    afterMessage?.writeTo(out);
    if (this.#caller || record.attributes.length > 0) this.#writeExtrasAndFields(record, out);
    else if (fields !== undefined) this.#writeFields(fields, out);
    if (bare || thrown !== undefined) this.#writeError(bare ? content : thrown, out);
    out.writeByte(CLOSE_OBJECT);
    this.#layout.format.rewrite?.(out, start);
  }

  #writeFields(fields: Fields, out: ByteBuffer): void {
    const bytes = this.#bound.get(fields);
    if (bytes !== undefined) bytes.writeTo(out);
    else {
      const start = out.length;
      new JsonWriter(out, this.#layout.errorKeys).fields(fields, this.#placer);
      this.#bound.offer(fields, out, start);
    }
  }

  #writeExtrasAndFields(record: LogRecord, out: ByteBuffer): void {
    const { keys, format, errorKeys } = this.#layout;
    const writer = new JsonWriter(out, errorKeys);
    const written: string[] = [];
    if (record.attributes.length > 0) {
      writer.member(keys.attributes, record.attributes);
      written.push(keys.attributes);
    }
    const hasCaller = this.#caller && (record.sourceClass ?? record.sourceFile) !== undefined;
    if (hasCaller) {
      writer.member(keys.caller, (format.callerOf ?? callerOf)(record));
      written.push(keys.caller);
    }
    if (record.fields === undefined) return;
    const kind = (record.attributes.length > 0 ? 1 : 0) + (hasCaller ? 2 : 0);
    this.#rarePlacers[kind] ??= this.#layout.placer(written);
    writer.fields(record.fields, this.#rarePlacers[kind]);
  }

  /** With a writer of its own, so that a huge field cannot use up the error's share of the limits. */
  #writeError(thrown: unknown, out: ByteBuffer): void {
    const { keys, format, errorKeys } = this.#layout;
    const writer = new JsonWriter(out, errorKeys);
    if (format.errorMembers === undefined) writer.member(keys.err, thrown);
    else for (const [key, value] of Object.entries(format.errorMembers(thrown, keys.err))) writer.member(key, value);
  }
}

function callerOf({ sourceClass, sourceMethod: method, sourceFile: file, sourceLine: line }: LogRecord): Fields {
  return { class: sourceClass, method, file, line };
}

/** Makes an Error in the field `err` or `error` the error of a record that has none. */
function withErrorField(record: LogRecord): LogRecord {
  const { fields } = record;
  if (fields === undefined || record.thrown !== undefined) return record;
  const key = isError(read(fields, "err")) ? "err" : isError(read(fields, "error")) ? "error" : undefined;
  if (key === undefined || isError(record.content)) return record;
  const others = Object.keys(fields).filter((name) => name !== key);
  return record.with({
    thrown: fields[key],
    fields: Object.fromEntries(others.map((name) => [name, read(fields, name)])),
  });
}
