import { functionText, hex, isoTime } from "../render/leaf.ts";
import { builtIn, errorText, isProxy, lineage, typeName } from "./inert.ts";

// A trace prints the same objects again and again, so each is only sketched.
const MAX_LEVELS = 2;
const MAX_MEMBERS = 10;
const MAX_CHARACTERS = 200;
const MAX_BYTES = 32;

/** A value in one short line, strings quoted. Runs none of the application's code, and never throws. */
export function sketch(value: unknown, level = 0): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "bigint") return `${value}n`;
  if (value === null || (typeof value !== "object" && typeof value !== "function")) {
    return Object.is(value, -0) ? "-0" : String(value);
  }
  if (isProxy(value)) return "[Proxy]";
  if (typeof value === "function") return functionText(value);
  if (value === globalThis) return "globalThis";
  if (value === globalThis.console) return "console";
  const chain = lineage(value);
  try {
    return leaf(value, chain) ?? composite(value, chain, level);
  } catch {
    // It inherits from a built-in class without being an instance, or is a module that has not run yet.
    return `${typeName(chain)} {…}`.trimStart();
  }
}

function quoted(text: string): string {
  return text.length > MAX_CHARACTERS ? `${JSON.stringify(text.slice(0, MAX_CHARACTERS))}…` : JSON.stringify(text);
}

function leaf(value: object, chain: readonly object[]): string | undefined {
  if (chain.includes(Error.prototype)) {
    const message = errorText(chain, "message");
    return `${errorText(chain, "name") || typeName(chain)}(${message === "" ? "" : quoted(message)})`;
  }
  if (chain.includes(Date.prototype)) return isoTime(Date.prototype.getTime.call(value));
  if (chain.includes(RegExp.prototype)) return `/${builtIn(RegExp.prototype, "source", value)}/`;
  // A promise's properties are async hooks' bookkeeping.
  if (chain.includes(Promise.prototype)) return typeName(chain);
  if (!ArrayBuffer.isView(value)) return undefined;
  const typedArray = Object.getPrototypeOf(Uint8Array.prototype);
  const part = <T>(key: string): T => builtIn<T>(typedArray, key, value);
  const bytes = new Uint8Array(part<ArrayBuffer>("buffer"), part("byteOffset"), part("byteLength"));
  const shown = chain.includes(Uint8Array.prototype) && bytes.length > 0 ? ` ${hex(bytes, MAX_BYTES)}` : "";
  return `${typeName(chain)}(${part("length")})${shown}`;
}

function composite(value: object, chain: readonly object[], level: number): string {
  const show = (member: unknown): string => sketch(member, level + 1);
  const property = (key: string | number): string => {
    const found = Object.getOwnPropertyDescriptor(value, key);
    return found?.get ? "[Getter]" : show(found?.value);
  };
  const list = <T>(items: Iterable<T>, size: number, text: (item: T) => string): string => {
    const shown: string[] = [];
    for (const item of level < MAX_LEVELS ? items : []) if (shown.push(text(item)) === MAX_MEMBERS) break;
    if (shown.length < size) shown.push(shown.length === 0 ? "…" : `… ${size - shown.length} more`);
    return shown.join(", ");
  };
  if (Array.isArray(value)) return `[${list(Array.prototype.keys.call(value), value.length, property)}]`;
  const type = typeName(chain);
  const label = type === "" ? "" : `${type} `;
  if (chain.includes(Map.prototype)) {
    const entry = (pair: [unknown, unknown]): string => `${show(pair[0])} => ${show(pair[1])}`;
    return `${label}{${list(Map.prototype.entries.call(value), builtIn(Map.prototype, "size", value), entry)}}`;
  }
  if (chain.includes(Set.prototype)) {
    return `${label}[${list(Set.prototype.values.call(value), builtIn(Set.prototype, "size", value), show)}]`;
  }
  const keys = Object.keys(value);
  const member = (key: string): string => `${/^[\w$]{1,200}$/.test(key) ? key : quoted(key)}: ${property(key)}`;
  return `${label}{${list(keys, keys.length, member)}}`;
}
