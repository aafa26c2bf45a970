import { type Draft, isObject, put } from "../event/event.ts";
import { jsonValue, losesDigits } from "./json.ts";
import { stringEnd } from "./literal.ts";
import { ownEvent } from "./own-formats.ts";

/** Other loggers quote the time, leave out its milliseconds, or write the level in capitals. */
const START = /^time=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z level=[a-z]+ /;
const LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]\d+)?)$/;
const STRINGS = /"[^"\\]*(?:\\.[^"\\]*)*"?/g;
const MAX_DEPTH = 64;

/** The event of a line of LogfmtRenderer, whose dotted keys are nested objects and whose lists are quoted JSON. */
export function ownLogfmtEvent(line: string): Draft | undefined {
  if (!START.test(line)) return undefined;
  const json: Record<string, unknown> = {};
  for (let index = 0; index < line.length; ) {
    const equals = line.indexOf("=", index);
    const key = line.slice(index, equals);
    if (equals <= index || key.includes(" ")) return undefined;
    const isQuoted = line.charAt(equals + 1) === '"';
    const space = isQuoted ? stringEnd(line, equals + 1) : line.indexOf(" ", equals);
    const end = space < 0 && !isQuoted ? line.length : space;
    const value = end < 0 ? undefined : decoded(line.slice(equals + 1, end), key);
    if (value === undefined || (end < line.length && line.charAt(end) !== " ") || !nest(json, key, value))
      return undefined;
    index = end + 1;
  }
  // An object lists keys such as "0" first, wherever they were printed.
  return ownEvent(json, [...new Set(["time", "level", ...Object.keys(json).sort(byPlace)])], true);
}

const byPlace = (left: string, right: string): number => Number(/^\d+$/.test(left)) - Number(/^\d+$/.test(right));

function decoded(text: string, key: string): unknown {
  if (!text.startsWith('"')) return key !== "msg" && LITERAL.test(text) && !losesDigits(text) ? JSON.parse(text) : text;
  const value = jsonValue(text);
  const isJson =
    typeof value === "string" &&
    !/^(?:msg|logger|source|err\.(?:message|stack))$/.test(key) &&
    (value.startsWith("[") || value === "{}");
  // A list is written without white space, so `[1, 2]` was a text.
  return (isJson && !/\s/.test(value.replace(STRINGS, "")) ? jsonValue(value) : undefined) ?? value;
}

/** Sets a value under its dotted key. If a part of the key is taken, the rest stays dotted. Gives whether it is new. */
function nest(json: Record<string, unknown>, key: string, value: unknown): boolean {
  const parts = key.split(".");
  let holder = json;
  while (parts.length > 1 && parts.length < MAX_DEPTH && !parts.includes("")) {
    const part = parts[0] as string;
    if (!Object.hasOwn(holder, part)) put(holder, part, {});
    const below = holder[part];
    if (!isObject(below)) break;
    holder = below;
    parts.shift();
  }
  const rest = parts.join(".");
  if (Object.hasOwn(holder, rest)) return false;
  put(holder, rest, value);
  return true;
}
