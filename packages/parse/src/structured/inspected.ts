import type { Draft } from "../event/event.ts";
import { levelWord } from "../event/levels.ts";
import { objectAt } from "./literal.ts";
import { objectEvent } from "./object-event.ts";

/** The event of lines that are one object as `util.inspect` prints it, if it has a message and a level's name. */
export function inspectedEvent(lines: readonly string[]): Draft | undefined {
  const text = lines.join("\n");
  const found = text.includes(" level: '") ? objectAt(text, 0) : undefined;
  if (found?.end !== text.length) return undefined;
  const { level, message, msg } = found.value;
  const isEvent = typeof level === "string" && levelWord(level) !== undefined && typeof (message ?? msg) === "string";
  return isEvent ? objectEvent(found.value) : undefined;
}
