import { isError } from "../record/errors.ts";
import { tree } from "../tree/tree.ts";
import { isDate, isMap, isProxy, isSet } from "../values/kinds.ts";
import { GETTER, involvesProxy, isBinaryWithGetters, readWithoutGetters } from "../values/safe-read.ts";
import { bytesOf, functionText, hex, isoTime, ownValue } from "../values/value-helpers.ts";

// A trace prints the same objects again and again, so each is only sketched.
const MAX_LEVELS = 2;
const MAX_MEMBERS = 10;
const MAX_CHARACTERS = 200;
const MAX_BYTES = 32;

/** A value in one short line, strings quoted. Runs none of the application's code, and never throws. */
export function preview(value: unknown, level = 0): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "bigint") return `${value}n`;
  if (value === null || (typeof value !== "object" && typeof value !== "function")) {
    return Object.is(value, -0) ? "-0" : String(value);
  }
  if (typeof value === "function" && !isProxy(value)) return functionText(value);
  if (value === globalThis) return "globalThis";
  if (involvesProxy(value)) return "[Proxy]";
  if (value === globalThis.console) return "console";
  try {
    return leaf(value) ?? composite(value, level);
  } catch {
    // It inherits from a built-in class without being an instance, or is a module that has not run yet.
    return `${typeName(value)} {…}`.trimStart();
  }
}

/** What shows in place of the value that goes by this name, if the configuration makes it a secret. */
export function censored(name: unknown): string | undefined {
  const censor = typeof name === "string" ? tree().censorOf?.(name) : undefined;
  return censor === undefined ? undefined : quoted(censor);
}

/** An error's name or message; empty if it takes the application's code to get it. */
export function errorText(error: Error, key: "name" | "message"): string {
  const text = readWithoutGetters(error, key);
  return typeof text === "string" && text !== GETTER ? text : "";
}

/** The name of the nearest class, which may be a proxy though the object is none; empty for a plain object. */
function typeName(value: object): string {
  const type = readWithoutGetters(Object.getPrototypeOf(value) ?? {}, "constructor");
  const name = typeof type === "function" && !isProxy(type) ? ownValue(type, "name") : "";
  return typeof name === "string" && name !== "Object" ? name : "";
}

function quoted(text: string): string {
  return text.length > MAX_CHARACTERS ? `${JSON.stringify(text.slice(0, MAX_CHARACTERS))}…` : JSON.stringify(text);
}

function leaf(value: object): string | undefined {
  if (isError(value)) {
    const message = errorText(value, "message");
    return `${errorText(value, "name") || typeName(value)}(${message === "" ? "" : quoted(message)})`;
  }
  if (isDate(value)) return isoTime(Date.prototype.getTime.call(value));
  if (value instanceof RegExp) return `/${Reflect.get(RegExp.prototype, "source", value)}/`;
  // A promise's properties are async hooks' bookkeeping.
  if (value instanceof Promise) return typeName(value);
  // A logger's properties are its own methods, bound to it.
  if (Symbol.for("logweave.node") in value) return `${typeName(value)} {}`;
  if (!ArrayBuffer.isView(value)) return undefined;
  if (isBinaryWithGetters(value)) return `${typeName(value)} ${GETTER}`;
  const bytes = bytesOf(value) as Uint8Array;
  const shown = value instanceof Uint8Array && bytes.length > 0 ? ` ${hex(bytes, MAX_BYTES)}` : "";
  return `${typeName(value)}(${(value as Partial<Uint8Array>).length ?? bytes.length})${shown}`;
}

function composite(value: object, level: number): string {
  const show = (member: unknown): string => preview(member, level + 1);
  const property = (key: string | number): string => {
    const found = Object.getOwnPropertyDescriptor(value, key);
    return censored(key) ?? (found?.get ? GETTER : show(found?.value));
  };
  const list = <T>(items: Iterable<T>, size: number, text: (item: T) => string): string => {
    const shown: string[] = [];
    for (const item of level < MAX_LEVELS ? items : []) if (shown.push(text(item)) === MAX_MEMBERS) break;
    if (shown.length < size) shown.push(shown.length === 0 ? "…" : `… ${size - shown.length} more`);
    return shown.join(", ");
  };
  if (Array.isArray(value)) return `[${list(Array.prototype.keys.call(value), value.length, property)}]`;
  const type = typeName(value);
  const label = type === "" ? "" : `${type} `;
  if (isMap(value)) {
    const entry = (pair: [unknown, unknown]): string => `${show(pair[0])} => ${censored(pair[0]) ?? show(pair[1])}`;
    return `${label}{${list(Map.prototype.entries.call(value), Reflect.get(Map.prototype, "size", value), entry)}}`;
  }
  if (isSet(value)) {
    return `${label}[${list(Set.prototype.values.call(value), Reflect.get(Set.prototype, "size", value), show)}]`;
  }
  const keys = Object.keys(value);
  const member = (key: string): string => `${/^[\w$]{1,200}$/.test(key) ? key : quoted(key)}: ${property(key)}`;
  return `${label}{${list(keys, keys.length, member)}}`;
}
