// Redacts values on their way to `util.inspect` and `util.format`. In the text that these make, a path can no longer be
// followed, and a value's end has to be guessed. That text is masked too, which covers what this leaves alone.

import { isError } from "../record/errors.ts";
import { read } from "../record/fields.ts";
import { isMap, isSet } from "../values/kinds.ts";
import { CIRCULAR } from "../values/limits.ts";
import { summarizeNetworkObject } from "../values/network.ts";
import { ownValue } from "../values/value-helpers.ts";
import { holdsText } from "./ambiguous.ts";
import { hasArrived, NO_PATHS, type Path, pathsBelow } from "./paths.ts";
import type { RedactionRules } from "./rules.ts";
import { define, INSPECT } from "./stand-in.ts";

/** Deeper than `%o` prints. Like the next limit, it does not hold for a path. */
const MAX_DEPTH = 6;
const MAX_VALUES = 10_000;
const BUILT_IN_CLASSES = new Set("Object Error Date RegExp Number String Boolean Symbol BigInt".split(" "));
const ERROR_PARTS = ["name", "message", "stack"];

/** The value itself if it has no secret; otherwise a copy that prints like it. Runs no getter. */
export function redactForInspection(value: unknown, rules: RedactionRules): unknown {
  const paths = isError(value) ? [...rules.paths, ...pathsBelow(rules.paths, "err")] : rules.paths;
  const first = new InspectionWalk(rules, false);
  const redacted = first.value(value, paths);
  // A cycle would lead from the copy back to the original.
  return first.metCycle && redacted !== value ? new InspectionWalk(rules, true).value(value, paths) : redacted;
}

class InspectionWalk {
  metCycle = false;
  readonly #rules: RedactionRules;
  readonly #cutsCycles: boolean;
  readonly #open: object[] = [];
  #budget = MAX_VALUES;

  constructor(rules: RedactionRules, cutsCycles: boolean) {
    this.#rules = rules;
    this.#cutsCycles = cutsCycles;
  }

  value(value: unknown, paths: readonly Path[]): unknown {
    if (hasArrived(paths)) return this.#rules.censor;
    if (typeof value === "string") return this.#rules.mask(value);
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
    if (this.#open.includes(value)) {
      this.metCycle = true;
      return this.#cutsCycles ? CIRCULAR : value;
    }
    if (paths.length === 0 && (this.#open.length >= MAX_DEPTH || this.#budget <= 0)) return value;
    this.#open.push(value);
    try {
      return summarizeNetworkObject(value) ?? this.#object(value, paths);
    } catch {
      // A revoked proxy, or one whose traps throw.
      return value;
    } finally {
      this.#open.pop();
    }
  }

  #member(key: unknown, value: unknown, paths: readonly Path[]): unknown {
    this.#budget--;
    if (typeof key === "object" || typeof key === "function") return this.value(value, NO_PATHS);
    const name = typeof key === "symbol" ? (key.description ?? "") : String(key);
    const { secret, ambiguous, folded } = this.#rules.key(name);
    const isSecret = secret ? value !== undefined : ambiguous && holdsText(value);
    return isSecret ? this.#rules.censor : this.value(value, pathsBelow(paths, folded));
  }

  #object(object: object, paths: readonly Path[]): object {
    if (Array.isArray(object)) return this.#array(object, paths);
    if (isMap(object) || isSet(object)) return this.#collection(object, paths);
    const changes = new Map<string | symbol, unknown>();
    for (const key of Reflect.ownKeys(object)) {
      const { value, enumerable } = Object.getOwnPropertyDescriptor(object, key) ?? {};
      if (value === undefined || !(enumerable || key === "cause" || key === "errors")) continue;
      const paired = typeof key === "string" && this.#rules.key(key).paired;
      const named = paired && this.#rules.isNamedSecret(key, (name) => ownValue(object, name));
      const redacted = named ? this.#rules.censor : this.#member(key, value, paths);
      if (!Object.is(redacted, value)) changes.set(key, redacted);
    }
    return changes.size === 0 ? object : this.#copy(object, changes);
  }

  #array(array: readonly unknown[], paths: readonly Path[]): object {
    let copy: unknown[] | undefined;
    let previous: unknown;
    const length = Math.min(array.length, paths.length > 0 ? 100 * MAX_VALUES : this.#budget);
    for (let index = 0; index < length; index++) {
      const item = ownValue(array, String(index));
      const secret = this.#rules.isSecretItem(previous, index, array.length);
      const redacted = secret ? this.#rules.censor : this.value(item, pathsBelow(paths, String(index)));
      previous = item;
      if (item === undefined || Object.is(redacted, item)) continue;
      copy ??= Array.prototype.slice.call(array);
      copy[index] = redacted;
    }
    this.#budget -= Math.min(length, 100);
    return copy ?? array;
  }

  #collection(collection: Map<unknown, unknown> | Set<unknown>, paths: readonly Path[]): object {
    if (collection.size > MAX_VALUES && paths.length === 0) return collection;
    let copy: object | undefined;
    if (isSet(collection)) {
      const items = [...Set.prototype.values.call(collection)];
      const redacted = this.#array(items, paths) as unknown[];
      if (redacted !== items) copy = new Set(redacted);
    } else {
      const entries = [...Map.prototype.entries.call(collection)];
      const values = entries.map(([key, value]) => this.#member(key, value, paths));
      const changed = entries.some(([, value], index) => !Object.is(value, values[index]));
      if (changed) copy = new Map(entries.map(([key], index) => [key, values[index]]));
    }
    return copy === undefined ? collection : this.#likeOriginal(copy, collection);
  }

  #copy(object: object, changes: Map<string | symbol, unknown>): object {
    const copy = isError(object) ? new Error() : {};
    for (const key of Reflect.ownKeys(object)) {
      const property = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      if (changes.has(key)) define(copy, key, changes.get(key), property.enumerable === true);
      else Object.defineProperty(copy, key, { ...property, configurable: true });
    }
    for (const key of isError(object) ? ERROR_PARTS : []) {
      if (!changes.has(key)) define(copy, key, read(object, key), Object.keys(object).includes(key));
    }
    return this.#likeOriginal(copy, object);
  }

  /** Gives the copy the original's class. A method that prints it falls back on the original if it needs private fields. */
  #likeOriginal(copy: object, original: object): object {
    Object.setPrototypeOf(copy, Object.getPrototypeOf(original));
    for (const key of [INSPECT, "toJSON", "toString"]) {
      const method = read(original, key);
      // Node prints an object with a `toString` of its own by that, so the built-in ones must stay inherited.
      if (typeof method !== "function" || (key === "toString" && isFromBuiltIn(original, key))) continue;
      const print = (...args: unknown[]): unknown => {
        try {
          return method.apply(copy, args);
        } catch {
          const form = method.apply(original, args);
          return form === original ? this.#rules.censor : redactForInspection(form, this.#rules);
        }
      };
      define(copy, key, print, false);
    }
    return copy;
  }
}

/** Whether the object inherits the member from one of the language's classes. Like Node, this goes by the class's name. */
function isFromBuiltIn(object: object, key: string): boolean {
  let owner = object;
  while (!Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  const type = ownValue(owner, "constructor");
  return typeof type === "function" && BUILT_IN_CLASSES.has(type.name);
}
