import { host } from "../process/host.ts";
import { className, ownValue } from "./value-helpers.ts";

let cached: typeof import("node:util").types | undefined;

function types(): typeof cached {
  cached ??= host()?.getBuiltinModule("node:util").types;
  return cached;
}

/** A browser cannot tell, and answers false. */
export function isProxy(value: object): boolean {
  return types()?.isProxy(value) === true;
}

/** Of any realm, like the next two. */
export function isMap(value: object): value is Map<unknown, unknown> {
  return value instanceof Map || types()?.isMap(value) === true;
}

export function isSet(value: object): value is Set<unknown> {
  return value instanceof Set || types()?.isSet(value) === true;
}

export function isDate(value: object): value is Date {
  return value instanceof Date || types()?.isDate(value) === true;
}

/** Whether the object says for itself how it reads. The `toString` of Object and Array does not count. */
export function hasOwnText(value: object): boolean {
  let owner: object | null = value;
  while (owner !== null && !Object.hasOwn(owner, "toString")) owner = Object.getPrototypeOf(owner);
  if (owner === null || typeof value.toString !== "function") return false;
  return owner === value || (Object.getPrototypeOf(owner) !== null && !Array.isArray(owner));
}

/** Whether the object is one of Node's streams, by the shape of its class: sockets, requests and responses too. */
export function isStream(value: object): boolean {
  const prototype: object = Object.getPrototypeOf(value) ?? {};
  return "pipe" in prototype && "on" in prototype;
}

/** The name of the object's class, even past prototypes that name none, as express gives its requests. */
export function nearestClassName(value: object): string {
  for (let link: object | null = value; link !== null; link = Object.getPrototypeOf(link)) {
    const name = className(link);
    if (name !== "") return name;
  }
  return "";
}

/** The object's `Symbol.toStringTag`, such as "Generator"; empty if it has none, or only a getter. */
export function tagOf(value: object): string {
  for (let link: object | null = value; link !== null; link = Object.getPrototypeOf(link)) {
    const tag = ownValue(link, Symbol.toStringTag);
    if (typeof tag === "string") return tag;
  }
  return "";
}
