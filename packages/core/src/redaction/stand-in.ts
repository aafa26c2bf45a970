import { isError } from "../record/errors.ts";
import { read } from "../record/fields.ts";
import { hasOwnText } from "../values/kinds.ts";

export type Members = Record<string, unknown>;

export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** Unlike an assignment, this runs no setter of the application's. */
export function define(object: object, key: PropertyKey, value: unknown, enumerable: boolean): void {
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

export function setMember(members: Members, key: string, value: unknown): void {
  if (key === "__proto__") define(members, key, value, true);
  else members[key] = value;
}

/** A plain object with the first `count` of these members. */
export function membersOf(object: object, keys: readonly string[], count: number): Members {
  const members: Members = {};
  for (let index = 0; index < count; index++)
    setMember(members, keys[index] as string, read(object, keys[index] as string));
  return members;
}

/** An object of the original's class, which has these members and nothing else of the original's. */
export function standInFor<T extends object>(original: T, members: Members): T {
  const copy: T = Object.setPrototypeOf(isError(original) ? new Error() : {}, Object.getPrototypeOf(original));
  // Node's printer would ask the class, which finds no private fields in the copy.
  if (INSPECT in original) define(copy, INSPECT, () => (hasOwnText(copy) ? copy.toString() : members), false);
  return Object.defineProperties(copy, Object.getOwnPropertyDescriptors(members));
}
