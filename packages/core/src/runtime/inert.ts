// Reading an application's objects without running its code: no getter, `toString` or proxy trap.
import { host } from "../process/host.ts";
import { ownValue } from "../render/leaf.ts";

let proxyTest: ((value: unknown) => boolean) | undefined;

/** Always false in a browser, which cannot tell. */
export function isProxy(value: unknown): boolean {
  proxyTest ??= host()?.getBuiltinModule("node:util").types.isProxy ?? (() => false);
  return proxyTest(value);
}

/** The object and its prototypes, as far as the first proxy. */
export function lineage(value: object): object[] {
  const chain: object[] = [];
  for (let link = value; link !== null && !isProxy(link); link = Object.getPrototypeOf(link)) chain.push(link);
  return chain;
}

/** The nearest definition of a property. */
export function descriptor(chain: readonly object[], key: string): PropertyDescriptor | undefined {
  const owner = chain.find((link) => Object.hasOwn(link, key));
  return owner && Object.getOwnPropertyDescriptor(owner, key);
}

/** The name of the object's class; empty for a plain object. */
export function typeName(chain: readonly object[]): string {
  const type = descriptor(chain.slice(1), "constructor")?.value;
  const name = typeof type === "function" && !isProxy(type) ? ownValue(type, "name") : "";
  return typeof name === "string" && name !== "Object" ? name : "";
}

/** Runs the platform's own getter on the value, whatever a subclass has put in its place. */
export function builtIn<T>(prototype: object, key: string, value: object): T {
  return Object.getOwnPropertyDescriptor(prototype, key)?.get?.call(value);
}

/** An error's name or message. */
export function errorText(chain: readonly object[], key: "name" | "message"): string {
  const found = descriptor(chain, key);
  // DOMException keeps both behind getters of the platform.
  const platform = found?.get && typeof DOMException === "function" && chain.includes(DOMException.prototype);
  const text = platform ? builtIn(DOMException.prototype, key, chain[0] as object) : found?.value;
  return typeof text === "string" ? text : "";
}
