// biome-ignore-all lint/suspicious/noControlCharactersInRegex: JSON must escape control characters
import { extraKeys, isError } from "../record/errors.ts";
import { read, threw } from "../record/fields.ts";
import { bytesOf, functionText, hex } from "./leaf.ts";
import { CIRCULAR, costOf, cutMarker, cutString, MAX_DEPTH, MAX_STRING, MAX_VALUES, TOO_DEEP } from "./limits.ts";
import { isPhrase } from "./phrase.ts";
import { showValue } from "./text-renderer.ts";

/** What JSON must escape, and what it need not but a terminal or a line reader would act on. */
const NEEDS_ESCAPE = /[\x00-\x1f"\\\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;
const LEFT_BY_STRINGIFY = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const MAX_CACHED_KEYS = 2000;
const MAX_CACHED_KEY_LENGTH = 64;

/** A JSON string. Most text needs no escape, and one test for that is far cheaper than JSON.stringify. */
export function quote(whole: string): string {
  const text = cutString(whole);
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(LEFT_BY_STRINGIFY, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Programs use few distinct keys, so each is quoted once. */
const labels = new Map<string, string>();

/** `"key":` */
function label(key: string): string {
  let text = labels.get(key);
  if (text === undefined) {
    text = `${quote(key)}:`;
    if (labels.size >= MAX_CACHED_KEYS) labels.clear();
    if (key.length <= MAX_CACHED_KEY_LENGTH) labels.set(key, text);
  }
  return text;
}

/** Writes the values of one record as valid JSON, whatever they are, within the limits. */
export class JsonWriter {
  /** The objects being written, outermost first. */
  readonly #open: object[] = [];
  #budget = MAX_VALUES;

  /** Whether the record has used up its allowance of values. */
  get spent(): boolean {
    return this.#budget <= 0;
  }

  /** `undefined` becomes null; callers leave such properties out. */
  value(value: unknown): string {
    this.#budget -= costOf(value);
    if (typeof value === "string") return quote(value);
    if (typeof value === "number") return Number.isFinite(value) ? `${value}` : `"${value}"`;
    if (typeof value === "boolean") return value ? "true" : "false";
    if (value === null || value === undefined) return "null";
    if (typeof value !== "object" && typeof value !== "function") return quote(String(value));
    const open = this.#open;
    if (open.includes(value)) return `"${CIRCULAR}"`;
    if (open.length >= MAX_DEPTH) return `"${TOO_DEEP}"`;
    open.push(value);
    try {
      return this.#object(value);
    } catch (error) {
      return quote(threw(error));
    } finally {
      open.pop();
    }
  }

  #object(value: object): string {
    const { toJSON } = value as { toJSON?: unknown };
    const ownForm = typeof toJSON === "function";
    if (!ownForm && Array.isArray(value)) return this.#list(value, value.length);
    if (ownForm || Object.getPrototypeOf(value) !== Object.prototype) {
      if (typeof value === "function") return quote(functionText(value));
      if (isError(value))
        return this.#members(value, ["name", "message", "stack", ...extraKeys(value), "errors", "cause"]);
      const bytes = bytesOf(value);
      if (bytes && (value instanceof Uint8Array || !(Symbol.iterator in value)))
        return `"${hex(bytes, MAX_STRING / 4)}"`;
      if (ownForm) {
        const form: unknown = toJSON.call(value);
        if (form !== value) return this.value(form);
      }
      if (bytes) return this.#list(value as Iterable<unknown>, (value as unknown[]).length);
      if (value instanceof Map) return this.#map(value);
      if (value instanceof Set) return this.#list(value, value.size);
      if (value instanceof RegExp || isPhrase(value)) return quote(showValue(value));
      if (value instanceof String || value instanceof Number || value instanceof Boolean) {
        return this.value(value.valueOf());
      }
    }
    return this.#members(value, Object.keys(value));
  }

  #members(object: object, keys: string[]): string {
    let text = "";
    for (let index = 0; index < keys.length; index++) {
      const separator = text === "" ? "" : ",";
      if (this.spent) return `{${text}${separator}"${cutMarker(keys.length - index, "items")}":null}`;
      const key = keys[index] as string;
      const value = read(object, key);
      if (value !== undefined) text += separator + label(key) + this.value(value);
    }
    return `{${text}}`;
  }

  #list(items: Iterable<unknown>, size: number): string {
    let text = "";
    let count = 0;
    for (const item of items) {
      if (count > 0) text += ",";
      if (this.spent) return `[${text}"${cutMarker(size - count, "items")}"]`;
      text += this.value(item);
      count++;
    }
    return `[${text}]`;
  }

  /** An object when every key is a string, otherwise a list of pairs. */
  #map(map: Map<unknown, unknown>): string {
    const asPairs = map.size > MAX_VALUES || [...map.keys()].some((key) => typeof key !== "string");
    return asPairs ? this.#list(map, map.size) : this.#members(Object.fromEntries(map), [...map.keys()] as string[]);
  }
}
