import type { ByteBuffer } from "../output/byte-buffer.ts";
import { isError } from "../record/errors.ts";
import { type Fields, threw } from "../record/fields.ts";
import { CIRCULAR, costOf, cutMarker, MAX_DEPTH, MAX_VALUES, TOO_DEEP } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { Items, jsonForm, partsOf } from "./json-form.ts";
import { type JsonKey, type KeyGuess, KeyTable, noGuess, writeLabel } from "./json-key.ts";
import { writeNumber } from "./json-number.ts";
import { writeString } from "./json-string.ts";

const [COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x2c, 0x5b, 0x5d, 0x7b, 0x7d];
/** "true", "fals" and "null", as four bytes each. */
const [TRUE, FALS, NULL] = [0x74727565, 0x66616c73, 0x6e756c6c];
/** A plain object is a network object only if it has one of these keys, so no other pays for the test. */
const NETWORK_KEYS = ["transformRequest", "statusText"];

let nestedKeys: KeyTable | undefined;
const BEFORE_ERROR: KeyGuess = noGuess();

/** What a format calls an error's name and stack. */
export interface ErrorKeys {
  readonly name: string;
  readonly stack: string;
}

/** Decides about those of a record's fields whose keys are special in `keys`. */
export interface FieldPlacer {
  readonly keys: KeyTable;
  /** The key and the value to write. */
  place(name: string, value: unknown, fields: Fields): [string, unknown];
}

/** An object that is being written, inside its parent. */
interface Open {
  readonly value: object;
  readonly parent: Open | undefined;
  readonly depth: number;
}

/** Writes the values of one record as valid JSON, whatever they are, within the limits. */
export class JsonWriter {
  readonly #out: ByteBuffer;
  readonly #errorKeys: ErrorKeys;
  #budget = MAX_VALUES;

  constructor(out: ByteBuffer, errorKeys: ErrorKeys) {
    this.#out = out;
    this.#errorKeys = errorKeys;
  }

  /** `undefined` becomes null, though a property that holds it is left out. `key` helps to guess the keys inside. */
  value(value: unknown, open?: Open, key?: JsonKey): void {
    const out = this.#out;
    if (typeof value === "string") {
      this.#budget -= value.length < 100 ? 1 : costOf(value);
      writeString(out, value);
      return;
    }
    this.#budget--;
    if (typeof value === "number") writeNumber(out, value);
    else if (typeof value === "boolean" || value === null || value === undefined) {
      out.reserve(5);
      out.view.setUint32(out.length, value === true ? TRUE : value === false ? FALS : NULL);
      out.length += 4;
      if (value === false) out.writeByte(0x65);
    } else if (typeof value === "object" || typeof value === "function") this.#guarded(value, open, key);
    else writeString(out, String(value));
  }

  /** Writes each of a record's fields after a comma. */
  fields(fields: Fields, placer: FieldPlacer): void {
    const start = this.#out.length;
    try {
      this.#members(fields, undefined, placer.keys, placer.keys.start, placer);
    } catch (error) {
      this.#out.length = start;
      this.member("fields", threw(error));
    }
  }

  /** Writes `,"name":value`, unless the value is undefined. */
  member(name: string, value: unknown, open?: Open): void {
    if (value === undefined) return;
    writeLabel(this.#out, name);
    this.value(value, open);
  }

  #guarded(value: object, parent: Open | undefined, key: JsonKey | undefined): void {
    const out = this.#out;
    const start = out.length;
    const depth = parent === undefined ? 1 : parent.depth + 1;
    let outer = parent;
    while (outer !== undefined && outer.value !== value) outer = outer.parent;
    if (outer !== undefined || depth > MAX_DEPTH) {
      writeString(out, outer === undefined ? TOO_DEEP : CIRCULAR);
      return;
    }
    try {
      this.#object(value, { value, parent, depth }, key);
    } catch (error) {
      out.length = start;
      writeString(out, threw(error));
    }
  }

  #object(value: object, open: Open, key: JsonKey | undefined): void {
    const out = this.#out;
    const start = out.length;
    const ownForm = typeof (value as { toJSON?: unknown }).toJSON === "function";
    if (!ownForm && Array.isArray(value)) {
      this.#list(value, value.length, open, key);
      return;
    }
    // Reading `constructor` is several times faster than asking for the prototype.
    const plain = !ownForm && value.constructor === Object;
    if (!plain && isError(value)) this.#errorMembers(value, open);
    else {
      const form = plain ? value : jsonForm(value, this.#budget);
      if (form !== value) {
        if (form instanceof Items) this.#list(form.items, form.size, open, key);
        else this.value(form, open, key);
        return;
      }
      nestedKeys ??= new KeyTable(NETWORK_KEYS);
      const summary = this.#members(value, open, nestedKeys, key?.inner ?? nestedKeys.start, undefined);
      if (summary !== undefined) {
        out.length = start;
        this.value(summary);
        return;
      }
    }
    // Each member begins with a comma, and the first one becomes the brace.
    if (out.length === start) out.writeByte(OPEN_OBJECT);
    else out.bytes[start] = OPEN_OBJECT;
    out.writeByte(CLOSE_OBJECT);
  }

  /** Writes each member after a comma. If the object turns out to be a network object, stops and returns its summary. */
  #members(
    object: object,
    open: Open | undefined,
    keys: KeyTable,
    before: KeyGuess,
    placer: FieldPlacer | undefined,
  ): Fields | undefined {
    const out = this.#out;
    let previous = before;
    let count = 0;
    // V8 reads the keys and values of a for-in loop straight from the object's shape, given this very test and access.
    for (const name in object) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: Object.hasOwn is not recognised by that optimisation
      if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
      if (this.#budget <= 0) {
        this.member(cutMarker(Object.keys(object).length - count, "items"), null);
        return placer === undefined ? summarizeNetworkObject(object) : undefined;
      }
      count++;
      let value: unknown;
      try {
        value = (object as Fields)[name];
      } catch (error) {
        value = threw(error);
      }
      const key = keys.after(previous, name);
      if (key === undefined) {
        this.member(name, value, open);
        continue;
      }
      previous = key;
      if (key.special) {
        if (placer !== undefined) {
          this.member(...placer.place(name, value, object as Fields));
          continue;
        }
        const summary = summarizeNetworkObject(object);
        if (summary !== undefined) return summary;
      }
      if (value === undefined) continue;
      key.writeTo(out);
      // The commonest value, without a call of `value`.
      if (typeof value === "string" && value.length < 100) {
        this.#budget--;
        writeString(out, value);
      } else this.value(value, open, key);
    }
    return undefined;
  }

  #errorMembers(error: Error, open: Open): void {
    const { name, stack } = this.#errorKeys;
    const parts = partsOf(error);
    nestedKeys ??= new KeyTable(NETWORK_KEYS);
    let previous = BEFORE_ERROR;
    for (let index = 0; index < parts.length; index += 2) {
      if (this.#budget <= 0) {
        this.member(cutMarker((parts.length - index) / 2, "items"), null);
        return;
      }
      let label = parts[index] as string;
      if (label === "name" || label === "stack") label = label === "name" ? name : stack;
      else if (label === name || label === stack || label === "__proto__") {
        do label = `_${label}`;
        while (Object.hasOwn(error, label));
      }
      const value = parts[index + 1];
      const key = nestedKeys.after(previous, label);
      if (key === undefined || value === undefined) this.member(label, value, open);
      else {
        key.writeTo(this.#out);
        this.value(value, open, key);
        previous = key;
      }
    }
  }

  #list(items: ArrayLike<unknown>, size: number, open: Open, key: JsonKey | undefined): void {
    const out = this.#out;
    out.writeByte(OPEN_LIST);
    for (let index = 0; index < size; index++) {
      if (index > 0) out.writeByte(COMMA);
      if (this.#budget <= 0) {
        writeString(out, cutMarker(size - index, "items"));
        break;
      }
      this.value(items[index], open, key);
    }
    out.writeByte(CLOSE_LIST);
  }
}
