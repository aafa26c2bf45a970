import { addField, type Draft, draftOf } from "../event/event.ts";
import { levelWord } from "../event/levels.ts";
import { findStack } from "../stacks/stack.ts";

const COMMAND = /^::(error|warning|notice|debug)(?: (\w{1,60}=[^:]{0,2000})?)?::/;

/** The event of a command for GitHub Actions, as in `::error file=a.js,line=3::text`. */
export function workflowCommandEvent(line: string): Draft | undefined {
  const match = line.charCodeAt(0) === 58 ? COMMAND.exec(line) : null;
  if (match === null) return undefined;
  const [prefix, word = "", properties] = match;
  const event = draftOf(
    line.slice(prefix.length).replace(/%(?:25|0A|0D)/g, decodeURIComponent),
    levelWord(word)?.level,
  );
  for (const property of properties?.split(/,(?=\w{1,60}=)/) ?? []) {
    const equals = property.indexOf("=");
    const text = property.slice(equals + 1).replace(/%(?:25|0A|0D|3A|2C)/g, decodeURIComponent);
    addField(event, property.slice(0, equals), /^[1-9]\d{0,14}$/.test(text) ? Number(text) : text);
  }
  const stack = findStack(event.message.split(/\r?\n/));
  if (stack?.after === "") [event.thrown, event.message] = [stack.error, stack.before || stack.error.message];
  return event;
}
