import { unicodePattern } from "../text/unicode-pattern.ts";
import { ownValue } from "../values/leaf.ts";

/** `other.#x` or `#x in other`: a private member of anything but `this`. */
const foreignAccess = unicodePattern(
  String.raw`(?<!(?:^|[^\w$.#])this\s*\??)\.#[\p{ID_Start}_$]|#[\p{ID_Continue}$]+\s+in\s+(?!this\b)`,
);
/** The same, as TypeScript and esbuild compile it for older engines. */
const COMPILED_ACCESS = /(?:__classPrivateField[GS]et|__private(?:Get|Set|Method))(?:\))?\((?!this,)/;

const verdicts = new WeakMap<object, boolean>();

function reachesIntoOthers(type: object): boolean {
  let verdict = verdicts.get(type);
  if (verdict === undefined) {
    const source = Function.prototype.toString.call(type);
    verdict = foreignAccess().test(source) || COMPILED_ACCESS.test(source);
    verdicts.set(type, verdict);
  }
  return verdict;
}

/**
 * The object's classes whose code reads the private members of objects other than `this`.
 * A proxy has no private members, so such code must never be given one.
 */
export function pryingClasses(value: object): object[] {
  const found: object[] = [];
  for (let link: object | null = value; link !== null; link = Object.getPrototypeOf(link)) {
    const type = typeof link === "function" ? link : ownValue(link, "constructor");
    if (typeof type === "function" && reachesIntoOthers(type)) found.push(type);
  }
  return found;
}
