import { type Draft, draftOf, put } from "../event/event.ts";
import { pinoLevel } from "../event/levels.ts";
import { isDottedError, MEANINGS } from "./keys.ts";

/**
 * The short way for the commonest JSON line: pino's four keys, and fields that mean nothing else.
 * It gives what the general rules would, or undefined for a line that needs them.
 */
export function plainPinoEvent(json: Record<string, unknown>): Draft | undefined {
  const { level, time, msg, name } = json;
  if (typeof level !== "number" || typeof time !== "number" || typeof msg !== "string" || msg.includes("\x1b"))
    return undefined;
  const isMillis = Number.isInteger(time) && time >= 1e11 && time < 1e14;
  if (!isMillis || level < 10 || level >= 100 || (name !== undefined && typeof name !== "string")) return undefined;
  const event = draftOf(msg, pinoLevel(level), name, time);
  let isFirst = true;
  // V8 reads the values in a for-in loop straight from the object's shape.
  for (const key in json) {
    // logweave's own line for pino's tools starts with the time.
    if (isFirst && key !== "level") return undefined;
    isFirst = false;
    if (key === "level" || key === "time" || key === "msg" || key === "name") continue;
    // biome-ignore lint/suspicious/noPrototypeBuiltins: Object.hasOwn is not recognised by that optimisation
    if (!Object.prototype.hasOwnProperty.call(json, key)) continue;
    if (MEANINGS.has(key) || isDottedError(key)) return undefined;
    event.fields ??= {};
    put(event.fields, key, json[key]);
  }
  return event;
}
