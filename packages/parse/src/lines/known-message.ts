import { type Draft, draftOf, type KnownParts } from "../event/event.ts";
import type { Settings } from "../event/options.ts";
import { takeTrailingFields } from "../structured/trailing.ts";
import { readHead } from "./first-line.ts";

/** Takes the place of the message while the text before it is read. No rule reads it as anything. */
const PLACEHOLDER = "\ufffc";
const MAX_REMEMBERED = 16;

/** Prefixes that gave no fields. A template prints the same again, but for the digits of the time. */
const remembered: { readonly known: KnownParts; readonly prefix: string; readonly event: Draft }[] = [];

/**
 * Reads a line that has the call's own message, with nothing but fields after it. The message is kept as it is,
 * and the time is left to the caller. Gives undefined for any other line.
 */
export function knownMessageEvent(line: string, raw: string, settings: Settings, known: KnownParts): Draft | undefined {
  const message = known.message?.trimEnd() ?? "";
  if (message === "" || line.charCodeAt(0) === 123) return undefined;
  const start = line.endsWith(message) ? line.length - message.length : line.indexOf(`${message} `);
  if (start < 0 || line.charCodeAt(start - 1) > 32) return undefined;
  const event = prefixEvent(line.slice(0, start), raw === line ? undefined : raw, settings, known);
  const tail = line.slice(start + message.length);
  if (tail !== "" && takeTrailingFields(event, tail, true) !== "") return undefined;
  event.message += message;
  return event;
}

/** An event whose message is what remains of the prefix. */
function prefixEvent(prefix: string, raw: string | undefined, settings: Settings, known: KnownParts): Draft {
  const canRemember = settings.patterns.length === 0;
  const seen = remembered.find(
    (each) =>
      each.known.level === known.level &&
      each.known.name === known.name &&
      isAlike(each.prefix, prefix) &&
      prefix.endsWith(each.event.message),
  );
  if (canRemember && seen !== undefined && prefix.includes(seen.event.name ?? "")) {
    return draftOf(seen.event.message, seen.event.level, seen.event.name);
  }
  const masked = prefix + PLACEHOLDER;
  const event = readHead(masked, raw ?? masked, settings, known)?.event;
  if (event === undefined || !event.message.endsWith(PLACEHOLDER)) return draftOf(prefix);
  event.message = event.message.slice(0, -1);
  event.millis = undefined;
  if (canRemember && prefix.endsWith(event.message) && event.fields === undefined && prefix.length < 200) {
    const parts = { level: known.level, name: known.name };
    if (remembered.unshift({ known: parts, prefix, event: { ...event } }) > MAX_REMEMBERED) remembered.pop();
  }
  return event;
}

/** Whether two texts differ in digits alone. */
function isAlike(one: string, other: string): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) {
    const left = one.charCodeAt(index);
    const right = other.charCodeAt(index);
    if (left !== right && !(left >= 48 && left <= 57 && right >= 48 && right <= 57)) return false;
  }
  return true;
}
