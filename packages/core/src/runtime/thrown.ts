import { descriptor, errorText, lineage } from "./inert.ts";
import { sketch } from "./sketch.ts";

const MAX_CAUSES = 8;
/** What renderers read of an error, beside its own enumerable properties. */
const STANDARD_KEYS = ["name", "message", "stack", "cause", "errors", "toJSON"];

const isPrimitive = (value: unknown): boolean => Object(value) !== value;

/**
 * What a THROW or CATCH record carries as `thrown`. Renderers read that freely, so it is the error itself only if no
 * code of the application can run that way; otherwise a copy. A value that is no error shows in the message alone.
 */
export function attachable(value: unknown, depth = 0): Error | undefined {
  const chain = isPrimitive(value) ? [] : lineage(value as object);
  if (!chain.includes(Error.prototype) || depth > MAX_CAUSES) return undefined;
  // Newer engines keep the stack behind a getter of their own.
  const engineGetter = Object.getOwnPropertyDescriptor(new Error(), "stack")?.get;
  const copy = new Error(errorText(chain, "message"));
  const define = (key: string, part: unknown, enumerable = false): void => {
    Object.defineProperty(copy, key, { value: part, enumerable, configurable: true, writable: true });
  };
  define("name", errorText(chain, "name"));
  define("stack", undefined);
  let harmless = chain.at(-1) === Object.prototype;
  // The engine writes out a stack when it is first looked at, and reads the name and the message for that.
  const stackIsInert = harmless && ["name", "message"].every((key) => descriptor(chain, key)?.get === undefined);
  for (const key of new Set([...STANDARD_KEYS, ...Object.keys(value as object)])) {
    const found = key === "stack" && !stackIsInert ? undefined : descriptor(chain, key);
    if (found === undefined) continue;
    const guarded = found.get !== undefined && found.get !== engineGetter;
    const part = guarded ? "[Getter]" : found.get ? found.get.call(value) : found.value;
    const safe = isPrimitive(part) ? part : (attachable(part, depth + 1) ?? sketch(part));
    if (guarded || !Object.is(safe, part)) harmless = false;
    if (key !== "name" && key !== "message" && key !== "toJSON") define(key, safe, found.enumerable);
  }
  return harmless ? (value as Error) : copy;
}
