import { unicodePattern } from "../text/unicode-pattern.ts";
import { ownValue } from "../values/value-helpers.ts";

/** `other.#x` or `#x in other`: a private member of anything but `this`. */
const foreignAccess = unicodePattern(
  String.raw`(?<!(?:^|[^\w$.#])this\s*\??)\.#[\p{ID_Start}_$]|#[\p{ID_Continue}$]+\s+in\s+(?!this\b)`,
);
/** The same, as TypeScript and esbuild compile it for older engines. */
const COMPILED_ACCESS = /(?:__classPrivateField[GS]et|__private(?:Get|Set|Method))(?:\))?\((?!this,)/;

const known = new WeakMap<object, boolean>();

function readsOthersPrivateMembers(type: object): boolean {
  let reads = known.get(type);
  if (reads === undefined) {
    const source = Function.prototype.toString.call(type);
    reads = foreignAccess().test(source) || COMPILED_ACCESS.test(source);
    known.set(type, reads);
  }
  return reads;
}

/**
 * The object's classes whose code reads the private members of objects other than `this`.
 * A proxy has no private members, so such code must never be given one.
 */
export function privateReaders(value: object): object[] {
  const found: object[] = [];
  for (let link: object | null = value; link !== null; link = Object.getPrototypeOf(link)) {
    const type = typeof link === "function" ? link : ownValue(link, "constructor");
    if (typeof type === "function" && readsOthersPrivateMembers(type)) found.push(type);
  }
  return found;
}
