import { isError } from "../record/errors.ts";
import { hasOwnText } from "../values/kinds.ts";

export type Members = Record<string, unknown>;

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** Unlike an assignment, this runs no setter of the application's. */
export function define(object: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

/** An object of the original's class, which has these members and nothing else of the original's. */
export function standInFor<T extends object>(original: T, members: Members): T {
  const copy: T = Object.setPrototypeOf(isError(original) ? new Error() : {}, Object.getPrototypeOf(original));
  // Node's printer would ask the class, which finds no private fields in the copy.
  if (INSPECT in original) define(copy, INSPECT, () => (hasOwnText(copy) ? copy.toString() : members), false);
  return Object.defineProperties(copy, Object.getOwnPropertyDescriptors(members));
}
