import { isError } from "../record/errors.ts";
import { isProxy } from "./kinds.ts";

/** Whether even `instanceof` or `in` on the object could run a proxy's trap. */
export function involvesProxy(value: object): boolean {
  for (let link: object | null = value; link !== null; link = Object.getPrototypeOf(link)) {
    if (isProxy(link)) return true;
  }
  return false;
}

/** What stands for the value of a getter that is not run. */
export const GETTER = "[Getter]";

/** Reads a property of an object that involves no proxy. A getter of the application's is named rather than run. */
export function readWithoutGetters(object: object, key: string | number): unknown {
  if (key === "stack" && isError(object) && !hasPlainTitle(object)) return undefined;
  for (let owner: object | null = object; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    if (property === undefined) continue;
    if (property.get === undefined) return property.value;
    const builtIn = owner === globalThis.DOMException?.prototype || (key === "stack" && isStackGetter(property.get));
    return builtIn ? property.get.call(object) : GETTER;
  }
  return undefined;
}

/** Newer engines give every error the same accessor for its stack. */
function isStackGetter(getter: unknown): boolean {
  return getter === Object.getOwnPropertyDescriptor(new Error(), "stack")?.get;
}

/** An engine may put the stack's text together when it is first read, and then asks for the name and the message. */
function hasPlainTitle(error: object): boolean {
  return ["name", "message"].every((key) => {
    const value = readWithoutGetters(error, key);
    return value === undefined || (typeof value === "string" && value !== GETTER);
  });
}

/** Whether the object is a regular expression whose `toString` meets nothing but the built-in accessors. */
export function isPlainRegExp(value: object): boolean {
  return Object.getPrototypeOf(value) === RegExp.prototype && Reflect.ownKeys(value).length === 1;
}

/** Whether the object is binary data with getters of the application's in place of those that find its bytes. */
export function isBinaryWithGetters(value: object): boolean {
  if (!ArrayBuffer.isView(value)) return false;
  const builtIn = [Object.getPrototypeOf(Uint8Array.prototype), DataView.prototype];
  for (let link = value; link !== null && !builtIn.includes(link); link = Object.getPrototypeOf(link)) {
    if (["buffer", "byteOffset", "byteLength", "length"].some((key) => Object.hasOwn(link, key))) return true;
  }
  return false;
}
