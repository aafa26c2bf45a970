// What `traversing` may enter and replace without changing how the application behaves.
import { Handler } from "../handlers/handler.ts";
import { Logger } from "../logger/logger.ts";
import { isMap, isProxy, isSet, isStream } from "../values/kinds.ts";
import { isBareSink } from "./injecting.ts";
import { privateReaders } from "./private-access.ts";

/** A place that holds an object: a property, an element of an array, or an entry of a Map or a Set. */
export interface Field {
  readonly owner: object;
  /** The property's name, the index as a string, or the Map's key. Undefined in a Set. */
  readonly name: unknown;
  readonly value: object;
}

/** Where Node's emitters and streams keep their state, in which they compare by identity. */
const NODE_STATE: readonly PropertyKey[] = ["_events", "_readableState", "_writableState"];

/** The fields that hold objects. No getter is run. */
export function fieldsOf(owner: object): Field[] {
  if (ArrayBuffer.isView(owner)) return [];
  const keys = Reflect.ownKeys(owner).filter((key) => key !== "prototype" && !NODE_STATE.includes(key));
  let entries: [unknown, unknown][] = keys.map((key) => [key, Object.getOwnPropertyDescriptor(owner, key)?.value]);
  if (isMap(owner)) entries = entries.concat([...owner]);
  if (isSet(owner)) entries = entries.concat([...owner].map((member) => [undefined, member]));
  return entries.flatMap(([name, value]) => (typeof value === "object" && value ? [{ owner, name, value }] : []));
}

/** Puts another object in the field, if it can be changed. A Set finds its members by identity, so they stay. */
export function replace({ owner, name, value }: Field, replacement: object): void {
  if (isMap(owner) && owner.get(name) === value) Map.prototype.set.call(owner, name, replacement);
  else if (name !== undefined) Reflect.defineProperty(owner, name as PropertyKey, { value: replacement });
}

/** Collections are entered, but stay themselves: built-in functions such as structuredClone refuse a proxy. */
export function isCollection(value: object): boolean {
  return Array.isArray(value) || isMap(value) || isSet(value);
}

/** Whether the object is left wholly alone: it is the platform's, another library's proxy, or part of logging. */
export function isLeftAlone(value: object): boolean {
  if (isProxy(value)) return true;
  if (isCollection(value)) return false;
  // Promises, dates, buffers, errors, modules, `process` and the web's classes all have a tag.
  if (Symbol.toStringTag in value || Object.prototype.toString.call(value) !== "[object Object]") return true;
  // Timers, sockets, servers, child processes, workers and streams.
  if (("ref" in value && "unref" in value) || isStream(value)) return true;
  return isBareSink(value) || value instanceof Logger || value instanceof Handler;
}

/** Whether a proxy can take the object's place, and would have something to log. */
export function isWorthProxying(value: object): boolean {
  if (privateReaders(value).length > 0) return false;
  for (let link = value; link !== null && link !== Object.prototype; link = Object.getPrototypeOf(link)) {
    const holds = (key: string | symbol): unknown => Object.getOwnPropertyDescriptor(link, key)?.value;
    if (Reflect.ownKeys(link).some((key) => key !== "constructor" && typeof holds(key) === "function")) return true;
  }
  return false;
}
