import type { Fields } from "../record/fields.ts";

/** As on a thrown error, these are not enumerable. */
const HIDDEN = new Set(["name", "message", "stack", "cause", "errors"]);

/**
 * An Error from serialised parts: `name`, `message`, `stack`, `cause`, `errors`, and any others as own properties.
 * No constructor runs, since capturing a stack that is about to be replaced would cost more than the rest of a record.
 */
export function rebuildError(parts: Fields): Error {
  const error: Error = Object.create(Error.prototype);
  for (const key of Object.keys(parts)) {
    const value = parts[key];
    if (value === undefined) continue;
    Object.defineProperty(error, key, { value, enumerable: !HIDDEN.has(key), writable: true, configurable: true });
  }
  return error;
}
