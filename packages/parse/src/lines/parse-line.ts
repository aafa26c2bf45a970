import { Level } from "@logweave/core";
import { withoutEscapes } from "../event/escapes.ts";
import { addField, type Draft, draftOf, isObject, type KnownParts, type ParsedEvent } from "../event/event.ts";
import { levelWord } from "../event/levels.ts";
import { type ParseOptions, type Settings, settingsOf } from "../event/options.ts";
import { colouredDebugName } from "../prefix/debug-lines.ts";
import { JUL_LEVEL, julHeading } from "../prefix/fixed-layouts.ts";
import { GO_PANIC, isFrame } from "../stacks/shapes.ts";
import { findStack } from "../stacks/stack.ts";
import { inspectedEvent } from "../structured/inspected.ts";
import { jsonObject } from "../structured/json.ts";
import { listedFields } from "../structured/listed-fields.ts";
import { addPrintedFields } from "../structured/object-event.ts";
import { takeTrailingFields } from "../structured/trailing.ts";
import { type Head, jsonHead, readHead } from "./first-line.ts";
import { knownMessageEvent } from "./known-message.ts";

/** Longer text is not read, and becomes the message as it is. */
export const MAX_TEXT = 16_000_000;

/** Reads one whole event, which may have several lines. Throws only if the arguments are wrong. */
export function parseLine(text: string, options?: ParseOptions, known?: KnownParts): ParsedEvent {
  const settings = settingsOf(options, "parseLine");
  if (typeof text !== "string") throw new TypeError(`parseLine needs text, not ${text === null ? null : typeof text}`);
  if (text.length > MAX_TEXT) return draftOf(text);
  const plain = withoutEscapes(text).trimEnd();
  if (!plain.includes("\n")) return readSingleLine(plain, text, settings, known);
  const raws = text.split("\n");
  const all = plain.split("\n").map((line) => line.trimEnd());
  const start = all.findIndex((line) => line !== "");
  const raw = raws[start] as string;
  const name = colouredDebugName(raw);
  const lines = all.slice(start).map((line, index) => (index > 0 && name ? withoutName(line, name) : line));
  const event = readEvent(readHead(lines[0] as string, raw, settings, known), lines, settings, known);
  if (known === undefined && event.thrown === undefined) event.level ??= reportLevel(lines, settings);
  return event;
}

/** A report that is printed at once is an error if one of its paragraphs starts as one. */
function reportLevel(lines: readonly string[], settings: Settings): Level | undefined {
  const isError = (line: string, index: number): boolean =>
    lines[index - 1] === "" &&
    /^\S/.test(line) &&
    (readHead(line, line, settings)?.event.level?.value ?? 0) >= Level.SEVERE.value;
  return lines.some(isError) ? Level.SEVERE : undefined;
}

function readSingleLine(line: string, raw: string, settings: Settings, known: KnownParts | undefined): Draft {
  const event = known === undefined ? undefined : knownMessageEvent(line, raw, settings, known);
  if (event === undefined) return readEvent(readHead(line, raw, settings, known), [line], settings, known);
  if (settings.loggerField !== undefined) takeLoggerField(event, settings.loggerField);
  return event;
}

const withoutName = (line: string, name: string): string =>
  line.startsWith(`  ${name}`) ? line.slice(name.length + 3) : line;

/** Completes an event from its lines, of which `head` is what the first says. The lines have no colours. */
export function readEvent(
  head: Head | undefined,
  lines: readonly string[],
  settings: Settings,
  known?: KnownParts,
): Draft {
  const mayBeObject = head === undefined && known === undefined && lines[0]?.charCodeAt(0) === 123;
  const inspected = mayBeObject ? inspectedEvent(lines) : undefined;
  let event = head?.event ?? draftOf(lines[0] as string);
  const isLogLine = known !== undefined || event.level !== undefined;
  if (inspected !== undefined) event = inspected;
  else if (lines.length > 1) event = readLines(event, head, lines, settings, known);
  else if (head?.structured !== true) event.message = readMessage(event, event.message, isLogLine);
  if (settings.loggerField !== undefined) takeLoggerField(event, settings.loggerField);
  return event;
}

function readLines(
  first: Draft,
  head: Head | undefined,
  lines: readonly string[],
  settings: Settings,
  known: KnownParts | undefined,
): Draft {
  const isLogLine = known !== undefined || first.level !== undefined;
  const [line = "", second = ""] = lines;
  const hasHeading = first.message === "" && head?.structured === false && !isFrame(second);
  let event = first;
  let further = lines.slice(1);
  const json = line === "{" ? jsonObject(lines.join("\n")) : undefined;
  if (json !== undefined) return jsonHead(json, settings, known).event;
  const jul = JUL_LEVEL.exec(second);
  const heading = jul === null ? undefined : julHeading(line);
  if (jul !== null && heading !== undefined) {
    event = { ...heading, level: levelWord(jul[1] as string)?.level, message: second.slice(jul[0].length) };
    further = further.slice(1);
  } else if (hasHeading) {
    // The message is under the prefix, as in .NET.
    [event.message = "", ...further] = withoutMargin(further);
  } else if (GO_PANIC.test(line)) event = draftOf(line);

  const listed = isLogLine && further.length > 0 ? listedFields(further) : undefined;
  if (listed !== undefined) {
    addPrintedFields(event, listed);
    return event;
  }
  const logged = isLogLine || event.level !== undefined;
  const body = [event.message, ...further];
  // A template may print the fields after the stack, on the line of its last frame.
  const last = body.at(-1) as string;
  if (logged && body.length > 1 && /^\s+at /.test(last)) body[body.length - 1] = takeTrailingFields(event, last, true);
  const stack = event.thrown === undefined ? findStack(body) : undefined;
  // Under a heading, frames with no error's name show where the call was made.
  if (stack === undefined || (stack.nameless && hasHeading)) {
    event.message = readMessage(event, body.join("\n").trimEnd(), logged);
    return event;
  }
  const { before, after, error, level } = stack;
  event.thrown = error;
  // The name of an error's class is only a guess at the level.
  const isGuess = event.level === undefined || (line.endsWith(body[0] as string) && line.trimStart() === body[0]);
  if (isGuess) event.level = level;
  const text = [readMessage(event, before, logged), readMessage(event, after, logged)].filter((part) => part !== "");
  event.message = text.join(" ") || error.message || error.name;
  return event;
}

/** The lines without the indentation that they share, so that a caret stays under its source. */
function withoutMargin([first = "", ...rest]: readonly string[]): string[] {
  const widthOf = (line: string): number => /^ {2,}/.exec(line)?.[0].length ?? 0;
  const own = widthOf(first);
  const shared = rest.reduce((least, line) => Math.min(least, widthOf(line) || least), own);
  return [first.slice(own), ...rest.map((line) => (widthOf(line) > 0 ? line.slice(shared) : line))];
}

/** Moves what follows a message into fields. */
function readMessage(event: Draft, text: string, isLogLine: boolean): string {
  let message = text;
  // Nest and debug end a line with the time since their last.
  const elapsed = isLogLine && /[smhd]$/.test(text.slice(-1)) ? / (\+\d+(?:ms|[smhd]))$/.exec(text.slice(-20)) : null;
  if (elapsed !== null && (event.requested || event.fields?.pid !== undefined)) {
    message = text.slice(0, -elapsed[0].length);
    addField(event, "elapsed", elapsed[1]);
  }
  message = takeTrailingFields(event, message, isLogLine);
  // rich writes the place at the right edge.
  const column = isLogLine && message.includes(".py:") ? message.lastIndexOf("   ") : -1;
  if (column > 0 && /^[\w-]+\.py:\d+$/.test(message.slice(column + 3))) {
    addField(event, "caller", message.slice(column + 3));
    return message.slice(0, column).trimEnd();
  }
  // structlog pads the message, and then writes the logger's name.
  const name =
    isLogLine && event.name === undefined && message.endsWith("]")
      ? / {2}\[([\w.]+)\]$/.exec(message.slice(-200))
      : null;
  if (name === null) return message;
  event.name = name[1];
  return message.slice(0, -name[0].length).trimEnd();
}

/** The name that the line gave otherwise is kept as the field `name`. */
function takeLoggerField(event: Draft, path: string): void {
  const { fields } = event;
  if (fields === undefined) return;
  const isOwn = Object.hasOwn(fields, path);
  const name = isOwn
    ? fields[path]
    : path.split(".").reduce<unknown>((value, key) => (isObject(value) ? value[key] : undefined), fields);
  if (typeof name !== "string" || name === "") return;
  if (isOwn) delete fields[path];
  if (event.name !== undefined && event.name !== name) addField(event, "name", event.name);
  event.name = name;
}
