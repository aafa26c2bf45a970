import type { InspectOptions } from "node:util";
import { isError } from "../record/errors.ts";
import { type Fields, read, threw } from "../record/fields.ts";
import { isDate, isMap, isProxy, isSet } from "../values/kinds.ts";
import { CIRCULAR, cutMarker, MAX_DEPTH, MAX_VALUES, TOO_DEEP } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { className, functionText } from "../values/value-helpers.ts";
import { copyError, type ErrorCopier } from "./copy-error.ts";
import { inspectForm, inspectLimits, inspectText, jsonForm, shownByInspect } from "./printed-form.ts";
import { withheld } from "./withheld.ts";

/** How a library prints a value. */
export interface CopyOptions {
  /** By `JSON.stringify`, by `util.inspect`, or not at all. */
  readonly printer: "json" | "inspect" | "none";
  /** The depth that `util.inspect` is given; by default its own. */
  readonly depth?: number | null;
  /** Copy all of the value, whatever the library prints: the binder's option of this name. */
  readonly whole?: boolean;
  /** The printed text, if the application's code may have masked it. An error's message that it lacks is withheld. */
  readonly printedText?: string;
}

/**
 * A deep copy of as much of a value as its library would print, with a marker for the rest. The printer's depth and
 * limits apply, and `toJSON` or `inspect.custom` if it calls that. An Error stays an Error, and also keeps its name,
 * message, stack, causes, `code`, `errno`, `syscall`, `status`, `statusCode`, `signal` and `exitCode`. Requests,
 * responses and sockets are summarised. Never throws.
 */
export function copyAsPrinted(value: unknown, options: CopyOptions): unknown {
  return new Copier(options).copy(value, options.printer === "none" && !options.whole ? Infinity : 0);
}

/** Copies one value. A `level` counts the objects around a value, and is Infinity for one that is not printed. */
class Copier implements ErrorCopier {
  readonly printer: CopyOptions["printer"] | "whole";
  readonly printedText: string | undefined;
  readonly #limits: Required<Pick<InspectOptions, "maxArrayLength" | "maxStringLength">> | undefined;
  readonly #depth: number;
  /** The objects being copied, outermost first. */
  readonly #open: object[] = [];
  #budget = MAX_VALUES;

  constructor({ printer, depth, whole, printedText }: CopyOptions) {
    this.printer = whole ? "whole" : printer;
    this.printedText = whole ? undefined : printedText;
    const limits = this.printer === "inspect" ? inspectLimits() : undefined;
    this.#limits = limits;
    this.#depth = (limits && (depth === undefined ? limits.depth : depth)) ?? MAX_DEPTH;
  }

  isPrinted(level: number): boolean {
    return level <= this.#depth;
  }

  copy(value: unknown, level: number): unknown {
    if (level === Infinity && !isError(value)) return value === undefined ? value : withheld();
    if (typeof value === "string") return this.#string(value);
    // A renderer would call a function that is named toJSON or toString.
    if (typeof value === "function") return this.printer === "json" ? undefined : functionText(value);
    if (typeof value !== "object" || value === null) return value;
    // util.inspect looks at a proxy's target, and runs none of its traps.
    if (this.printer === "inspect" && isProxy(value)) return inspectText(value, this.#depth - level);
    if (this.#open.includes(value)) return CIRCULAR;
    if (this.#open.length >= MAX_DEPTH || this.#budget-- <= 0) return TOO_DEEP;
    this.#open.push(value);
    try {
      return isError(value) ? copyError(value, level, this) : this.#object(value, level);
    } catch (error) {
      return threw(error);
    } finally {
      this.#open.pop();
    }
  }

  formOf(value: object, level: number): unknown {
    if (this.printer === "inspect") return inspectForm(value, this.#depth - level);
    if (this.printer === "json") return jsonForm(value);
    // A URL or a Date keeps all that it has out of its properties.
    if (this.printer === "none" || isError(value) || Object.keys(value).length > 0) return value;
    const form = jsonForm(value);
    return form === value ? inspectForm(value, MAX_DEPTH) : form;
  }

  members(object: object, level: number): Fields {
    const members: Record<string, unknown> = {};
    for (const key of Object.keys(object)) {
      const value = this.copy(this.printer === "inspect" ? shownByInspect(object, key) : read(object, key), level + 1);
      if (key === "__proto__") Object.defineProperty(members, key, { value, enumerable: true, writable: true });
      else if (value !== undefined) members[key] = value;
    }
    return members;
  }

  #string(text: string): string {
    const limit = this.#limits?.maxStringLength ?? Infinity;
    return text.length > limit ? text.slice(0, limit) + withheld(`${text.length - limit} more characters`) : text;
  }

  #object(value: object, level: number): unknown {
    const plain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
    if (!plain && isDate(value)) return new Date(value);
    if (!plain && ArrayBuffer.isView(value)) return this.#bytes(value, level);
    // A class with toJSON has said what JSON may show of it.
    const summarised = this.isPrinted(level) && !(this.printer === "json" && "toJSON" in value);
    const summary = summarised ? summarizeNetworkObject(value) : undefined;
    if (summary !== undefined) return summary;
    const form = this.formOf(value, level);
    if (typeof form !== "object" || form === null) return form;
    // JSON does not ask the form for a form of its own.
    if (form !== value && (this.printer !== "json" || isError(form))) return this.copy(form, level);
    return this.#contents(form, level);
  }

  #contents(value: object, level: number): unknown {
    const keyed = !Array.isArray(value) && (isMap(value) || isSet(value));
    const size = keyed ? value.size : (Array.isArray(value) ? value : Object.keys(value)).length;
    const hidden = !this.isPrinted(level) || (keyed && this.printer === "json");
    if (hidden && size > 0) return withheld(className(value) || "Object");
    if (Array.isArray(value)) return this.#items(value, size, (item) => this.copy(item, level + 1));
    if (isSet(value)) return new Set(this.#items(value, size, (item) => this.copy(item, level + 1)));
    if (isMap(value)) {
      const pairs = this.#items(value, size, (pair) => pair.map((part) => this.copy(part, level + 1)));
      return new Map(pairs.map((pair) => (typeof pair === "string" ? [pair, null] : (pair as [unknown, unknown]))));
    }
    if (value instanceof String || value instanceof Number || value instanceof Boolean) return value.valueOf();
    // A RegExp or a Promise, say.
    if (size === 0 && this.printer !== "json" && className(value) !== "")
      return inspectText(value, this.#depth - level);
    return this.members(value, level);
  }

  #items<Item, Copy>(items: Iterable<Item>, size: number, copy: (item: Item) => Copy): (Copy | string)[] {
    const limit = this.#limits?.maxArrayLength ?? Infinity;
    const copies: (Copy | string)[] = [];
    for (const item of items) {
      if (copies.length >= limit) return [...copies, withheld(`${size - limit} more items`)];
      if (this.#budget-- <= 0) return [...copies, cutMarker(size - copies.length, "items")];
      copies.push(copy(item));
    }
    return copies;
  }

  /** util.inspect shows only the start of long binary data. */
  #bytes(view: ArrayBufferView, level: number): unknown {
    if (this.printer !== "inspect") return view;
    const whole = this.isPrinted(level) && view.byteLength <= process.getBuiltinModule("node:buffer").INSPECT_MAX_BYTES;
    return whole ? view : inspectText(view, this.#depth - level);
  }
}
