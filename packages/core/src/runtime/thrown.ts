import { isError } from "../record/errors.ts";
import { GETTER, involvesProxy, readWithoutGetters } from "../values/safe-read.ts";
import { errorText, preview } from "./preview.ts";

const MAX_CAUSES = 8;
/** What renderers read of an error, beside its own enumerable properties. */
const STANDARD_KEYS = ["name", "message", "stack", "cause", "errors", "toJSON"];

const isPrimitive = (value: unknown): boolean => Object(value) !== value;

/**
 * What a THROW or CATCH record carries as `thrown`. Renderers read that freely, so it is the error itself only if no
 * code of the application can run that way; otherwise a copy. A value that is no error shows in the message alone.
 */
export function attachable(value: unknown, depth = 0): Error | undefined {
  if (isPrimitive(value) || involvesProxy(value as object) || !isError(value) || depth > MAX_CAUSES) return undefined;
  const copy = new Error(errorText(value, "message"));
  const define = (key: string, part: unknown, enumerable = false): void => {
    Object.defineProperty(copy, key, { value: part, enumerable, configurable: true, writable: true });
  };
  define("name", errorText(value, "name"));
  define("stack", undefined);
  const own = new Set(Object.keys(value));
  let harmless = true;
  for (const key of new Set([...STANDARD_KEYS, ...own])) {
    if (!(key in value)) continue;
    const part = readWithoutGetters(value, key);
    const safe = isPrimitive(part) ? part : (attachable(part, depth + 1) ?? preview(part));
    if (part === GETTER || !Object.is(safe, part)) harmless = false;
    if (key !== "name" && key !== "message" && key !== "toJSON") define(key, safe, own.has(key));
  }
  return harmless ? value : copy;
}
