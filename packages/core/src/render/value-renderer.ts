import { extraKeys, isError } from "../record/errors.ts";
import { type Fields, read, threw } from "../record/fields.ts";
import { isRecord, type LogRecord } from "../record/log-record.ts";
import { isComposedText } from "../values/composed-text.ts";
import { hasOwnText, isDate, isMap, isSet, isStream, nearestClassName, tagOf } from "../values/kinds.ts";
import { CIRCULAR, costOf, cutMarker, cutString, MAX_DEPTH, MAX_VALUES, TOO_DEEP } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { involvesProxy, isBinaryWithGetters, isPlainRegExp, readWithoutGetters } from "../values/safe-read.ts";
import { bytesOf, className, functionText, hex, isoTime } from "../values/value-helpers.ts";
import { type HideOptions, hiding } from "./hide.ts";
import type { Renderer, RenderTarget } from "./renderer.ts";

/** Members of one collection, and bytes of one buffer, that are shown to a person. */
const MAX_ITEMS = 1000;
const MAX_BYTES = 256;
const TOO_LARGE = "[cut: too large]";

/** Options of `TextRenderer`. */
export interface TextOptions extends HideOptions {
  /** Run none of the application's code: no getter, `toString` or proxy trap. */
  readonly inert?: boolean;
}

/** How values read as text. Each nested value passes through `render`, so an override applies at every depth. */
export abstract class ValueRenderer implements Renderer<string> {
  readonly #inert: boolean;
  readonly #hide: ((record: LogRecord) => LogRecord) | undefined;
  /** The objects being rendered, outermost first. */
  readonly #open: object[] = [];
  #budget = MAX_VALUES;

  constructor(options: TextOptions = {}) {
    this.#inert = options.inert === true;
    this.#hide = hiding(options, new.target.name || "TextRenderer");
  }

  /** Throws only what the `toString` of the model, or of a record's content, throws. */
  render(model: unknown, target?: RenderTarget): string {
    if (typeof model === "string") return this.literal(cutString(model));
    if (model === null || (typeof model !== "object" && typeof model !== "function")) {
      return this.#text(Object.is(model, -0) ? "-0" : String(model));
    }
    const open = this.#open;
    if (open.includes(model)) return CIRCULAR;
    if (open.length > MAX_DEPTH) return TOO_DEEP;
    if (open.length === 0) this.#budget = MAX_VALUES;
    open.push(model);
    try {
      return this.#object(model, target);
    } finally {
      open.pop();
    }
  }

  /** Lays out one whole record. */
  protected abstract renderRecord(record: LogRecord, target?: RenderTarget): string;

  /** Plain text in this renderer's output format. */
  protected literal(text: string): string {
    return text;
  }

  /** Renders a value inside another; if that fails, a marker takes its place. */
  protected nested(value: unknown): string {
    // Outside any object, the allowance is what the last record left over.
    if (this.#open.length === 0) this.#budget = MAX_VALUES;
    // Lists stop at zero. The margin is for what must still show after them, such as the record's error.
    if (this.#budget < -MAX_VALUES) return TOO_LARGE;
    this.#budget -= costOf(value);
    try {
      return this.render(value);
    } catch (error) {
      return this.#text(threw(error));
    }
  }

  /** The stack, then the error's own properties, the errors that it aggregates, and its cause. */
  protected renderError(error: Error): string {
    const parts = ["name", "message", "stack"].map((key) => this.#read(error, key));
    const [name = "", message = "", stack = ""] = parts.map((part) => (typeof part === "string" ? part : ""));
    const title = [name, message].filter((part) => part !== "").join(": ");
    // A stack is fixed when the error is made; the message may have been changed since.
    let text = this.#text(stack === "" ? title : stack.includes(message) ? stack : `${title}\n${stack}`);
    const newline = this.literal("\n");
    const keys = extraKeys(error);
    if (typeof parts[1] !== "string" && parts[1] !== undefined) keys.unshift("message");
    if (keys.length > 0) text += `${newline}{${this.#properties(error, keys)}}`;
    for (const key of ["errors", "cause"]) {
      const value = this.#read(error, key);
      if (value !== undefined) text += `${newline}${key === "cause" ? "Caused by" : "Errors"}: ${this.nested(value)}`;
    }
    return text;
  }

  /** Renders up to the limits, and marks a cut. */
  protected list<T>(items: Iterable<T>, size: number, show: (item: T) => string, separator = ", "): string {
    let text = "";
    let count = 0;
    for (const item of items) {
      if (count >= MAX_ITEMS || this.#budget <= 0) break;
      text += count++ === 0 ? show(item) : separator + show(item);
    }
    return count < size ? text + (count === 0 ? "" : separator) + cutMarker(size - count, "items") : text;
  }

  /** Renders a record's fields, each by `show`, up to the limits. */
  protected listFields(fields: Fields | undefined, show: (key: string, value: unknown) => string): string {
    if (fields === undefined) return "";
    if (this.#inert && involvesProxy(fields)) return "[Proxy]";
    const keys = Object.keys(fields);
    return this.list(keys, keys.length, (key) => show(cutString(key), this.#read(fields, key)), " ");
  }

  /** Text that comes out of a value, within the limits. */
  #text(text: string): string {
    this.#budget -= costOf(text) - 1;
    return this.literal(cutString(text));
  }

  #object(model: object, target: RenderTarget | undefined): string {
    if (this.#inert && involvesProxy(model)) return "[Proxy]";
    if (isRecord(model)) return this.renderRecord(this.#hide?.(model) ?? model, target);
    try {
      Array.isArray(model);
    } catch {
      return "[revoked Proxy]";
    }
    try {
      const text = this.#structure(model);
      if (text !== undefined) return text;
    } catch (error) {
      return this.#text(threw(error));
    }
    return this.#text(String(model.toString()));
  }

  /** Undefined for an object that says for itself how it reads. */
  #structure(model: object): string | undefined {
    const inert = this.#inert;
    const show = (value: unknown): string => this.nested(value);
    if (typeof model === "function") return this.#text(functionText(model));
    // Most objects are literals, which need none of the tests below. In a call, one may go by its name alone.
    const isLiteral = Object.getPrototypeOf(model) === Object.prototype && !Object.hasOwn(model, "toString");
    if (
      isLiteral &&
      !this.#open.some(isComposedText) &&
      !(Symbol.toStringTag in model) &&
      !summarizeNetworkObject(model)
    ) {
      return `{${this.#properties(model, Object.keys(model))}}`;
    }
    if (isComposedText(model)) return model.parts().map(show).join("");
    if (isError(model)) return this.renderError(model);
    if (isDate(model)) return isoTime(inert ? Date.prototype.getTime.call(model) : model.getTime());
    if (inert && isPlainRegExp(model)) return undefined;
    const type = className(model);
    if (inert && isBinaryWithGetters(model)) return this.#text(`${type} [Getter]`);
    const bytes = bytesOf(model);
    if (bytes && (type === "Buffer" || !(Symbol.iterator in model))) {
      return this.#text(`${type} ${hex(bytes, MAX_BYTES)}`);
    }
    const summary = bytes || Array.isArray(model) ? undefined : summarizeNetworkObject(model);
    if (!bytes && !summary && !inert && hasOwnText(model)) return undefined;
    if (bytes || Array.isArray(model)) {
      const array = model as unknown[];
      const indices = Array.prototype.keys.call(array);
      return `[${this.list(indices, array.length, (index) => show(this.#read(array, index)))}]`;
    }
    const label = type === "" ? "" : this.#text(`${type} `);
    if (isMap(model)) {
      const entries = inert ? Map.prototype.entries.call(model) : model;
      const size = inert ? Reflect.get(Map.prototype, "size", model) : model.size;
      const arrow = this.literal(" => ");
      return `${label}{${this.list(entries, size, ([key, value]) => show(key) + arrow + show(value))}}`;
    }
    if (isSet(model)) {
      const size = inert ? Reflect.get(Set.prototype, "size", model) : model.size;
      return `${label}[${this.list(inert ? Set.prototype.values.call(model) : model, size, show)}]`;
    }
    // In a call, the insides of the object called, or of a stream, would drown the rest.
    const composed = this.#open.findLast(isComposedText);
    const brief = composed !== undefined && (composed.subject?.() === model || isStream(model));
    if (brief) return this.#text(nearestClassName(model) || tagOf(model) || "Object");
    if (summary) {
      const keys = Object.keys(summary).filter((key) => key !== "type");
      return `${this.#text(`${summary.type} `)}{${this.#properties(summary, keys)}}`;
    }
    // Generators and iterators have no class, and no properties to show.
    const tag = type === "" ? tagOf(model) : "";
    return `${tag === "" ? label : this.#text(`${tag} `)}{${this.#properties(model, Object.keys(model))}}`;
  }

  #properties(model: object, keys: string[]): string {
    return this.list(keys, keys.length, (key) => `${this.#text(key)}: ${this.nested(this.#read(model, key))}`);
  }

  #read(model: object, key: string | number): unknown {
    return this.#inert ? readWithoutGetters(model, key) : read(model, key);
  }
}
