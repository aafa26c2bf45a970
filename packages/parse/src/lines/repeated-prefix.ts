// Some programs print their prefix again on every line of one event.
import { isFrame, QUOTED_SOURCE } from "../stacks/shapes.ts";
import { type Block, DATABASE_DETAIL, isOpen } from "./continuation.ts";
import type { Head } from "./first-line.ts";

/** A program's name and a level with nothing else, as in `npm warn`, and the word after them. */
const BARE_PREFIX = /^([a-z][\w-]{0,60} [A-Za-z]{3,9}!?)( \S{1,60}(?= ))?/;

/** The frame or the quoted source in a line that repeats the block's prefix. */
export function prefixedFrame(block: Block, head: Head | undefined, line: string): string | undefined {
  const level = head?.structured === false ? head.event.level : undefined;
  if (level === undefined || level !== block.head?.event.level) return undefined;
  const width = block.first.length - block.head.event.message.length;
  const isSame = width > 0 && line.startsWith(block.first.slice(0, width));
  if (isSame && QUOTED_SOURCE.test(line.slice(width))) return line.slice(width);
  const index = line.search(/ {4}at |\tat /);
  const isPrefix = index > 0 && line.length - index >= (head as Head).event.message.replace(/^\S+ {4}/, "").length;
  return isPrefix && isFrame(line.slice(index)) ? line.slice(index) : undefined;
}

/** The text after the block's prefix, if the line repeats that and goes on with the event. It is "" for a blank line. */
export function prefixedDetail(block: Block, head: Head | undefined, line: string): string | undefined {
  const start = block.head?.event;
  if (start?.level === undefined || head === undefined || head.structured) return undefined;
  const { level, name, millis, message, fields } = head.event;
  if (level === undefined) {
    if (!DATABASE_DETAIL.test(message)) return undefined;
    const isSameWriter = name === start.name && JSON.stringify(fields) === JSON.stringify(start.fields);
    return isSameWriter ? message : undefined;
  }
  if (level !== start.level || millis !== undefined || name === undefined) return undefined;
  const [withTopic = "", prefix] = BARE_PREFIX.exec(block.first) ?? [];
  if (prefix === undefined || !prefix.startsWith(`${name} `)) return undefined;
  if (line === prefix) return "";
  // npm repeats a topic too, such as an error's code, on each line of a dump.
  const inDump = isOpen(block) || (block.lines.length > 1 && block.first.endsWith("{"));
  const repeated = inDump && line.startsWith(`${withTopic} `) ? withTopic : prefix;
  const rest = line.startsWith(`${repeated} `) ? line.slice(repeated.length + 1) : "";
  const isIndented = rest.startsWith("  ") && !block.first.startsWith(`${prefix}  `);
  return isIndented || (inDump && /^[}\]]$/.test(rest)) ? rest : undefined;
}
