import type { Fields } from "../record/fields.ts";

/** An Error from serialised parts: `name`, `message`, `stack`, `cause`, `errors`, and any others as own properties. */
export function rebuildError(parts: Fields): Error {
  const error = withoutStack(typeof parts.message === "string" ? parts.message : undefined);
  error.stack = parts.stack as string | undefined;
  for (const key of Object.keys(parts)) {
    const value = parts[key];
    if (value === undefined || key === "stack") continue;
    if ((key === "name" || key === "message") && error[key] === value) continue;
    // As on a thrown error, the standard parts are not enumerable.
    const enumerable = key !== "name" && key !== "message" && key !== "cause" && key !== "errors";
    // An assignment is several times faster, but would follow `__proto__`.
    if (enumerable && key !== "__proto__") (error as unknown as Record<string, unknown>)[key] = value;
    else Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}

/** Capturing a stack that is about to be replaced would cost more than the rest of a record. */
function withoutStack(message: string | undefined): Error {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, "stackTraceLimit", undefined);
  const error = new Error(message);
  Reflect.set(Error, "stackTraceLimit", limit);
  return error;
}
