import { host } from "../process/host.ts";
import { extraKeys, isError } from "../record/errors.ts";
import { read, threw } from "../record/fields.ts";
import { isRecord, type LogRecord } from "../record/log-record.ts";
import { bytesOf, className, functionText, hex, isoTime } from "./leaf.ts";
import { CIRCULAR, costOf, cutMarker, cutString, MAX_DEPTH, MAX_VALUES, TOO_DEEP } from "./limits.ts";
import { isPhrase } from "./phrase.ts";
import type { Renderer, RenderTarget } from "./renderer.ts";

/** Members of one collection, and bytes of one buffer, that are shown to a person. */
const MAX_ITEMS = 1000;
const MAX_BYTES = 256;

export interface TextOptions {
  /** Run none of the application's code: no getter, `toString` or proxy trap. */
  readonly inert?: boolean;
}

/** How values read as text. Each nested value passes through `render`, so an override applies at every depth. */
export abstract class ValueRenderer implements Renderer<string> {
  readonly #inert: boolean;
  /** The objects being rendered, outermost first. */
  readonly #open: object[] = [];
  #budget = MAX_VALUES;

  constructor(options: TextOptions = {}) {
    this.#inert = options.inert === true;
  }

  /** Throws only what the `toString` of the model, or of a record's content, throws. */
  render(model: unknown, target?: RenderTarget): string {
    if (typeof model === "string") return this.literal(cutString(model));
    if (model === null || (typeof model !== "object" && typeof model !== "function")) {
      return this.literal(Object.is(model, -0) ? "-0" : String(model));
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

  protected abstract renderRecord(record: LogRecord, target?: RenderTarget): string;

  /** Plain text in this renderer's output format. */
  protected literal(text: string): string {
    return text;
  }

  /** Renders a value inside another; if that fails, a marker takes its place. */
  protected nested(value: unknown): string {
    this.#budget -= costOf(value);
    try {
      return this.render(value);
    } catch (error) {
      return this.literal(threw(error));
    }
  }

  /** The stack, then the error's own properties, the errors that it aggregates, and its cause. */
  protected renderError(error: Error): string {
    const [name, message, stack] = [read(error, "name"), read(error, "message"), read(error, "stack")];
    const title = [name, message].filter((part) => typeof part === "string" && part !== "").join(": ");
    const trace = typeof stack === "string" && stack !== "" ? stack : title;
    // A stack is fixed when the error is made; the message may have been changed since.
    let text = this.literal(cutString(trace.includes(String(message)) ? trace : `${title}\n${trace}`));
    const keys = extraKeys(error);
    if (keys.length > 0) text += `\n{${this.#properties(error, keys)}}`;
    for (const key of ["errors", "cause"]) {
      const value = key in error ? this.#read(error, key) : undefined;
      if (value !== undefined) text += `\n${key === "cause" ? "Caused by" : "Errors"}: ${this.nested(value)}`;
    }
    return text;
  }

  /** Renders up to the limits, and marks a cut. */
  protected list<T>(items: Iterable<T>, size: number, show: (item: T) => string, separator = ", "): string {
    const shown: string[] = [];
    for (const item of items) {
      if (shown.length >= MAX_ITEMS || this.#budget <= 0) break;
      shown.push(show(item));
    }
    if (shown.length < size) shown.push(cutMarker(size - shown.length, "items"));
    return shown.join(separator);
  }

  #object(model: object, target: RenderTarget | undefined): string {
    if (this.#inert && host()?.getBuiltinModule("node:util").types.isProxy(model)) return "[Proxy]";
    if (isRecord(model)) return this.renderRecord(model, target);
    try {
      Array.isArray(model);
    } catch {
      return "[revoked Proxy]";
    }
    const show = (value: unknown): string => this.nested(value);
    if (typeof model === "function") return this.literal(functionText(model));
    if (isPhrase(model)) return model.parts().map(show).join("");
    if (isError(model)) return this.renderError(model);
    if (model instanceof Date) return isoTime(this.#inert ? Date.prototype.getTime.call(model) : model.getTime());
    const bytes = bytesOf(model);
    const type = className(model);
    if (bytes && (type === "Buffer" || !(Symbol.iterator in model))) {
      return this.literal(`${type} ${hex(bytes, MAX_BYTES)}`);
    }
    if (!bytes && this.#hasOwnText(model)) return this.literal(cutString(String(model.toString())));
    if (bytes || Array.isArray(model)) {
      const array = model as unknown[];
      return `[${this.list(Array.prototype.keys.call(array), array.length, (index) => show(this.#read(array, index)))}]`;
    }
    const label = type === "" ? "" : this.literal(`${type} `);
    if (model instanceof Map) {
      const entries = this.#inert ? Map.prototype.entries.call(model) : model;
      const arrow = this.literal(" => ");
      return `${label}{${this.list(entries, model.size, ([key, value]) => show(key) + arrow + show(value))}}`;
    }
    if (model instanceof Set) {
      return `${label}[${this.list(this.#inert ? Set.prototype.values.call(model) : model, model.size, show)}]`;
    }
    return `${label}{${this.#properties(model, Object.keys(model))}}`;
  }

  /** Whether the object says for itself how it reads. The built-in methods of any realm do not count. */
  #hasOwnText(model: object): boolean {
    if (this.#inert) return model instanceof RegExp && Object.getPrototypeOf(model) === RegExp.prototype;
    let owner: object | null = model;
    while (owner !== null && !Object.hasOwn(owner, "toString")) owner = Object.getPrototypeOf(owner);
    if (owner === null || typeof model.toString !== "function") return false;
    return owner === model || (Object.getPrototypeOf(owner) !== null && !Array.isArray(owner));
  }

  #properties(model: object, keys: string[]): string {
    const show = (key: string): string => `${this.literal(cutString(key))}: ${this.nested(this.#read(model, key))}`;
    return this.list(keys, keys.length, show);
  }

  #read(model: object, key: string | number): unknown {
    if (!this.#inert) return read(model, key);
    const property = Object.getOwnPropertyDescriptor(model, key);
    return property?.get ? "[Getter]" : property?.value;
  }
}
