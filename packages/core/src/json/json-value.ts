import { extraKeys, isError } from "../record/errors.ts";
import { type Fields, read, threw } from "../record/fields.ts";
import { showValue } from "../render/text-renderer.ts";
import { isMap, isSet } from "../values/kinds.ts";
import { bytesOf, functionText, hex } from "../values/leaf.ts";
import { CIRCULAR, costOf, cutMarker, MAX_DEPTH, MAX_STRING, MAX_VALUES, TOO_DEEP } from "../values/limits.ts";
import { isPhrase } from "../values/phrase.ts";
import { JsonKey } from "./json-key.ts";
import { numberText } from "./json-number.ts";
import { escaped, quote } from "./json-string.ts";

/** What the first key of a record's fields, and of any other value, is guessed from. */
const BEFORE_FIELDS = new JsonKey("");
const BEFORE_VALUE = new JsonKey("");

/** Writes the values of one record as valid JSON, whatever they are, within the limits. */
export class JsonWriter {
  /** The objects being written, outermost first. */
  #open: object[] | undefined;
  #budget = MAX_VALUES;
  /** The key written last, at any depth. */
  #key = BEFORE_VALUE;

  /** `undefined` becomes null, though a property that holds it is left out. */
  value(value: unknown): string {
    this.#budget -= costOf(value);
    if (typeof value === "string") return quote(value);
    if (typeof value === "number") return numberText(value);
    if (typeof value === "boolean") return value ? "true" : "false";
    if (value === null || value === undefined) return "null";
    return typeof value === "object" || typeof value === "function" ? this.#guarded(value) : quote(String(value));
  }

  /** Each field after a comma. `rename` gives the key for one that has a reserved name. */
  fields(fields: Fields, rename: (name: string) => string): string {
    this.#key = BEFORE_FIELDS;
    try {
      return this.#members(fields, rename);
    } catch (error) {
      return `,"fields":${quote(threw(error))}`;
    }
  }

  #guarded(value: object): string {
    this.#open ??= [];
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
      if (isError(value)) return this.#members(partsOf(value));
      const bytes = bytesOf(value);
      if (bytes && (value instanceof Uint8Array || !(Symbol.iterator in value))) {
        return `"${hex(bytes, MAX_STRING / 4)}"`;
      }
      if (ownForm) {
        const form: unknown = toJSON.call(value);
        if (form !== value) return this.value(form);
      }
      if (bytes) return this.#list(value as unknown[], (value as unknown[]).length);
      if (isMap(value) || isSet(value)) return this.#collection(value);
      if (value instanceof RegExp || isPhrase(value)) return quote(showValue(value));
      if (value instanceof String || value instanceof Number || value instanceof Boolean) {
        return this.value(value.valueOf());
      }
    }
    return this.#members(value);
  }

  /** An object; with `rename`, only its members. */
  #members(object: object, rename?: (name: string) => string): string {
    let text = "";
    let count = 0;
    // V8 reads the keys and values of a for-in loop straight from the object's shape, given this very test and access.
    for (const name in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: Object.hasOwn is not recognised by that optimisation
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      const first = text === "" && rename === undefined;
      if (this.#budget <= 0) {
        text += `${first ? "{" : ","}"${cutMarker(Object.keys(object).length - count, "items")}":null`;
        break;
      }
      count++;
      let value: unknown;
      try {
        value = (object as Fields)[name];
      } catch (error) {
        value = threw(error);
      }
      if (value === undefined) continue;
      let key = this.#key.next(name);
      if (rename !== undefined && key.reserved) key = key.next(rename(name));
      this.#key = key;
      text += first ? key.opening + this.value(value) : this.#member(key, value);
    }
    if (rename !== undefined) return text;
    return text === "" ? "{}" : `${text}}`;
  }

  #member(key: JsonKey, value: unknown): string {
    if (typeof value === "object") return key.label + this.value(value);
    const ready = key.ready(value);
    if (ready === undefined && typeof value !== "string") return key.label + this.value(value);
    this.#budget -= costOf(value);
    return ready ?? `${key.quoting}${escaped(value as string)}"`;
  }

  #list(items: readonly unknown[], size: number): string {
    let text = "[";
    for (let index = 0; index < size; index++) {
      if (index > 0) text += ",";
      if (this.#budget <= 0) return `${text}"${cutMarker(size - index, "items")}"]`;
      text += this.value(items[index]);
    }
    return `${text}]`;
  }

  /** A Map whose keys are all strings is an object; any other is a list of pairs. */
  #collection(collection: Map<unknown, unknown> | Set<unknown>): string {
    const items: unknown[] = [];
    for (const item of collection) if (items.push(item) > this.#budget) break;
    const pairs = items as [unknown, unknown][];
    const named =
      isMap(collection) && items.length === collection.size && pairs.every(([key]) => typeof key === "string");
    return named ? this.#members(Object.fromEntries(pairs)) : this.#list(items, collection.size);
  }
}

function partsOf(error: Error): Fields {
  const parts: Record<string, unknown> = {
    name: read(error, "name"),
    message: read(error, "message"),
    stack: read(error, "stack"),
  };
  for (const key of extraKeys(error)) parts[key === "__proto__" ? `_${key}` : key] = read(error, key);
  if ("errors" in error) parts.errors = read(error, "errors");
  if ("cause" in error) parts.cause = read(error, "cause");
  return parts;
}
