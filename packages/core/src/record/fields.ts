import { reasonOf } from "../process/faults.ts";

/** Named values that belong to a record. */
export type Fields = Readonly<Record<string, unknown>>;

/** Whether this is an object literal, of any realm, or an object without a prototype. Never throws. */
export function isPlainObject(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  try {
    const prototype = Object.getPrototypeOf(value);
    return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
  } catch {
    return false;
  }
}

/** What is shown in place of a value that could not be read. */
export function threw(error: unknown): string {
  return `[threw: ${reasonOf(error)}]`;
}

/** Reads a property, or gives a marker if its getter throws. */
export function read(object: object, key: PropertyKey): unknown {
  try {
    return (object as Record<PropertyKey, unknown>)[key];
  } catch (error) {
    return threw(error);
  }
}

/** What to merge on top of, for fields that will be frozen. On Node 20, freezing a plain copy is ten times slower. */
export const NO_FIELDS: Fields = Object.freeze({});

/** A shallow copy of `over` on top of `under`, so that later changes by the caller do not reach the record. */
export function mergeFields(under: Fields | undefined, over: Fields): Fields {
  try {
    return under === undefined ? { ...over } : { ...under, ...over };
  } catch (error) {
    try {
      return { ...under, ...Object.fromEntries(Object.keys(over).map((key) => [key, read(over, key)])) };
    } catch {
      return { ...under, fields: threw(error) };
    }
  }
}

/** Checks an argument at set-up. */
export function requireFields(fields: unknown, caller: string): Fields {
  if (typeof fields === "object" && fields !== null && !Array.isArray(fields)) return fields as Fields;
  throw new TypeError(`${caller} needs an object of fields, such as { requestId }`);
}
