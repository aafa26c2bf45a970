import { addField, type Draft, draftOf } from "../event/event.ts";
import { namedLevel, pinoLevel, syslogLevel } from "../event/levels.ts";
import { timeOf } from "../event/time-values.ts";
import { scalarOf } from "../structured/literal.ts";

/** A pattern sees this much of a line, which bounds what a slow one can cost. The rest is added to the message. */
const MAX_MATCHED = 4096;

/** The event of a line that one of the user's patterns matches. Without a `message` group, the unmatched text is the message. */
export function patternEvent(line: string, patterns: readonly RegExp[]): Draft | undefined {
  for (const pattern of patterns) {
    const match = pattern.exec(line.slice(0, MAX_MATCHED));
    if (match === null) continue;
    const { message = "", ...groups }: Record<string, string | undefined> = match.groups ?? {};
    const event = draftOf(
      (line.slice(0, match.index) + message + line.slice(match.index + match[0].length)).trimStart(),
    );
    for (const [key, group] of Object.entries(groups)) {
      const text = group?.trim();
      if (!text) continue;
      if (key === "level") event.level = (Number(text) < 8 ? syslogLevel : pinoLevel)(Number(text)) ?? namedLevel(text);
      else if (key === "logger" || (key === "name" && !("logger" in groups))) event.name = text;
      else if (key === "msg" && message === "") event.message = group + event.message;
      else if (key === "time" && timeOf(text) !== undefined) event.millis = timeOf(text);
      else addField(event, key, scalarOf(text));
    }
    return event;
  }
  return undefined;
}
