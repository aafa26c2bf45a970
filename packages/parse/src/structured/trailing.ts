import type { Draft } from "../event/event.ts";
import { matchAt } from "../event/sticky.ts";
import { jsonObject } from "./json.ts";
import { objectAt } from "./literal.ts";
import { trailingPairs } from "./logfmt.ts";
import { addPrintedFields } from "./object-event.ts";

/** Braces that are tried as the start of an object. Each may cost a scan of the text. */
const MAX_TRIES = 8;
/** Monolog writes `[]` where there are no fields. */
const BETWEEN_OBJECTS = /\s*(?:\[\](?:\s+|$)){0,2}/y;

/** The objects that a text ends with, and the index of the first. With `onlyJson`, it must be one object in JSON. */
export function trailingObjects(
  text: string,
  onlyJson: boolean,
): { start: number; objects: Record<string, unknown>[] } | undefined {
  if (!text.endsWith("}") && (onlyJson || !text.endsWith("} []"))) return undefined;
  let tries = 0;
  for (let start = text.indexOf("{"); start >= 0 && tries < MAX_TRIES; start = text.indexOf("{", start + 1)) {
    if (start > 0 && !/\s/.test(text.charAt(start - 1))) continue;
    tries++;
    const json = /^\{\s*"/.test(text.substr(start, 40)) ? jsonObject(text.slice(start)) : undefined;
    if (json !== undefined) return { start, objects: [json] };
    const objects: Record<string, unknown>[] = [];
    let end = start;
    while (!onlyJson && text.charAt(end) === "{") {
      const found = objectAt(text, end);
      if (found === undefined) break;
      objects.push(found.value);
      end = found.end + (matchAt(BETWEEN_OBJECTS, text, found.end)?.[0].length ?? 0);
    }
    if (end === text.length) return { start, objects };
  }
  return undefined;
}

/** Moves the objects or `key=value` pairs at the end of a text into the event's fields, and gives the text before them. */
export function takeTrailingFields(event: Draft, text: string, isLogLine: boolean): string {
  const found = trailingObjects(text, !isLogLine);
  if (found !== undefined) {
    for (const object of found.objects) addPrintedFields(event, object);
    return withoutJoiner(text.slice(0, found.start));
  }
  if (!isLogLine || text.includes("\n")) return text;
  if (text.endsWith(" [] []")) return text.slice(0, -" [] []".length);
  const pairs = trailingPairs(text);
  // Pairs with commas between them are part of a sentence.
  if (pairs === undefined || /[,;] \S+=/.test(text.slice(Math.max(0, pairs.start - 2), pairs.start + 2000)))
    return text;
  addPrintedFields(event, pairs.pairs);
  return withoutJoiner(text.slice(0, pairs.start));
}

/** The text without the space, dash or bar that stood between it and its fields. */
function withoutJoiner(text: string): string {
  const trimmed = text.trimEnd();
  return (/\s[|-]$/.test(trimmed.slice(-2)) ? trimmed.slice(0, -1).trimEnd() : trimmed).replace(/ \[\]$/, "");
}
