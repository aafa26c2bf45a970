import { Level } from "@logweave/core";
import { rebuildError } from "@logweave/core/bridge";
import { put } from "../event/event.ts";
import { objectAt } from "../structured/literal.ts";
import * as shapes from "./shapes.ts";

/** A stack trace found in an event's lines. */
export interface FoundStack {
  /** The text before the trace. */
  readonly before: string;
  /** The text after the trace. */
  readonly after: string;
  readonly error: Error;
  /** The text has frames, but names no error. */
  readonly nameless?: boolean;
  /** The level of an event that has no other: FATAL where the trace says that the program has crashed. */
  readonly level: Level | undefined;
}

const MAX_CAUSES = 16;
/** Characters of a line in which an error's name is looked for. */
const MAX_SEARCH = 2000;

/** Finds the stack trace in an event's lines, the first of which is the message. */
export function findStack(lines: readonly string[], depth = 0): FoundStack | undefined {
  if (lines.length < 2) return undefined;
  return pythonStack(lines) ?? otherStack(lines) ?? framedStack(lines, depth);
}

/** The error of a text that is a stack trace. The error's stack is the whole text. */
export function errorInStack(text: string): Error | undefined {
  const error = text.includes("\n") ? findStack(text.split(/\r?\n/))?.error : undefined;
  return error === undefined ? undefined : rebuildError({ name: error.name, message: error.message, stack: text });
}

const joined = (lines: readonly string[], start: number, end?: number): string =>
  lines.slice(start, end).join("\n").trimEnd();

function found(lines: readonly string[], start: number, name: string, message: string, level: Level): FoundStack {
  const error = rebuildError({ name, message, stack: joined(lines, start) });
  return { before: joined(lines, 0, start), after: "", error, level };
}

function pythonStack(lines: readonly string[]): FoundStack | undefined {
  const start = shapes.PYTHON_SOURCE.test(lines[0] as string)
    ? 0
    : lines.findIndex((line) => shapes.TRACEBACK.test(line));
  if (start < 0) return undefined;
  // Of chained exceptions the last is the one that was raised. A group's own comes before its members.
  const isGroup = lines[start]?.startsWith("  +");
  const from = isGroup
    ? start
    : Math.max(
        start,
        lines.findLastIndex((line) => shapes.isPythonFrame(line) || line.startsWith("╰")),
      );
  const at = lines.findIndex((line, index) => index > from && shapes.PYTHON_EXCEPTION.test(line));
  const [head = "", name = "Error"] = shapes.PYTHON_EXCEPTION.exec(lines[at] ?? "") ?? [];
  const message = at < 0 ? "" : joined(lines, at, isGroup ? at + 1 : undefined).slice(head.length);
  return found(lines, start, name, message, Level.SEVERE);
}

/** The traces of Rust, Ruby, tslog and Go, each of which has a first line of its own kind. */
function otherStack(lines: readonly string[]): FoundStack | undefined {
  const [first = "", second = ""] = lines;
  if (shapes.RUST_PANIC.test(first))
    return found(lines, 0, "panic", first.endsWith(":") ? second : first, Level.SEVERE);
  const ruby = first.length <= MAX_SEARCH ? shapes.RUBY_HEADER.exec(first) : null;
  if (ruby !== null && (shapes.RUBY_CRASH.test(first) || shapes.isRubyFrame(second)))
    return found(lines, 0, ruby[2] as string, ruby[1] as string, Level.SEVERE);
  const row = lines.indexOf("error stack:") - 1;
  const tslog = row < 0 ? null : shapes.TSLOG_HEADER.exec(` ${lines[row]?.trimStart()}`);
  if (tslog !== null) return found(lines, row, tslog[1] as string, tslog.input.slice(tslog[0].length), Level.SEVERE);
  const panic = shapes.GO_PANIC.exec(first);
  if (panic !== null && lines.some((line) => shapes.GOROUTINE.test(line))) {
    return found(lines, 0, panic[1] as string, first.slice(panic[0].length), Level.FATAL);
  }
  const place = lines.findIndex(shapes.isGoPlace);
  if (place < 1) return undefined;
  const start = shapes.GOROUTINE.test(lines[place - 2] ?? "") ? place - 2 : place - 1;
  return found(lines, start, "Error", start === 0 ? "" : (first.split("\t")[0] as string), Level.SEVERE);
}

/** A trace in the manner of JavaScript and Java: the error's name and message, and then one call on each line. */
function framedStack(all: readonly string[], depth: number): FoundStack | undefined {
  const crashed = shapes.NODE_VERSION.test(all.at(-1) ?? "");
  const lines = crashed ? all.slice(0, -1) : all;
  const caret = shapes.CRASH_PLACE.test(lines[0] ?? "")
    ? lines.slice(0, 4).findIndex((line) => shapes.CARET.test(line))
    : -1;
  const firstFrame = lines.findIndex((line, index) => index > Math.max(caret, 0) && shapes.isFrame(line));
  if (firstFrame < 0) {
    if (!crashed) return undefined;
    // What was thrown is no Error.
    const thrown = lines.slice(caret + 1).filter((line) => !line.startsWith("(Use `node "));
    return found(all, 0, "Error", thrown.join("\n").trim(), Level.FATAL);
  }
  const { row, column } = headerPlace(lines, caret + 1, firstFrame);
  const text = joined(lines, row).slice(column);
  const title = joined(lines, row, firstFrame).slice(column);
  const header = row === firstFrame ? null : headerOf(title);
  const parts: Record<string, unknown> = { name: header?.name, code: header?.code };
  let before =
    column > 0 ? joined([...lines.slice(0, row), lines[row]?.slice(0, column) ?? ""], 0) : joined(lines, 0, row);
  parts.message = header === null ? before : title.slice(header.length).replace(/\nStack trace:$/, "");
  const { stack, after } = splitProperties(text, lines, parts, depth);
  // Node too puts the source line in front of a stack, and a crash's last line stays with it.
  const source = caret > 0 ? `${before}\n\n` : "";
  if (caret > 0)
    before =
      header === null
        ? before
            .split("\n")
            .slice(caret + 1)
            .join("\n")
            .trim()
        : "";
  if (caret > 0 && header === null) parts.message = before;
  parts.stack = source + stack + (crashed ? `\n\n${all.at(-1)}` : "");
  const isCrash = crashed || /^(?:Unhandled|PHP Fatal|Exception in thread "main")/.test(title);
  const level = isCrash ? Level.FATAL : header?.name === "Trace" ? undefined : Level.SEVERE;
  return {
    before,
    after,
    error: rebuildError(parts),
    nameless: header === null,
    level: /Warning$/.test(header?.name ?? "") ? Level.WARNING : level,
  };
}

function headerOf(title: string): { name: string; code: string | undefined; length: number } | null {
  const line = title.split("\n", 1)[0] as string;
  const strict = shapes.HEADER.exec(line);
  if (strict !== null) return { name: strict[2] as string, code: strict[3], length: strict[0].length };
  const loose = shapes.LOOSE_HEADER.exec(line);
  return loose === null ? null : { name: loose[1] as string, code: loose[2], length: loose[0].length };
}

/** Where the error's name stands. Without one, the trace starts at its first frame. */
function headerPlace(lines: readonly string[], from: number, firstFrame: number): { row: number; column: number } {
  const rowOf = (matches: (line: string) => boolean, start: number): number =>
    lines.findIndex((line, index) => index >= start && index < firstFrame && matches(line));
  // A logger may print the error's first line as its message, and then the whole stack.
  let row = rowOf((line) => shapes.HEADER.test(line), Math.max(from, lines[0] === lines[1] ? 1 : 0));
  if (row >= 0) return { row, column: 0 };
  const inline = from === 0 ? shapes.INLINE_HEADER.exec(lines[0]?.slice(0, MAX_SEARCH) ?? "") : null;
  if (inline !== null) return { row: 0, column: inline.index };
  // An indented `Key: value` is a detail of the line above it.
  const isLoose = (line: string): boolean => !line.startsWith("  ") && shapes.LOOSE_HEADER.test(line);
  row = rowOf(isLoose, Math.max(from, 1));
  if (row < 0) row = rowOf(isLoose, from);
  return { row: row < 0 ? firstFrame : row, column: 0 };
}

/** Moves the properties that Node prints in braces after the last frame into `parts`. */
function splitProperties(
  text: string,
  lines: readonly string[],
  parts: Record<string, unknown>,
  depth: number,
): { stack: string; after: string } {
  const opening = lines.find((line) => line.endsWith(" {") && (shapes.isFrame(line) || /^[ >]*\d* \|/.test(line)));
  const start = opening === undefined ? -1 : text.indexOf(`${opening}\n`);
  const brace = start + (opening?.length ?? 0) - 1;
  const object = start < 0 ? undefined : objectAt(text, brace);
  if (object === undefined) return { stack: text, after: "" };
  const nested = (value: unknown): unknown => {
    if (typeof value !== "string" || depth >= MAX_CAUSES) return value;
    // Each level of nesting is indented by two more spaces.
    const inner = findStack(
      value.split("\n").map((line) => line.replace(/^ {2}(?: {2}(?= {4}at ))?/, "")),
      depth + 1,
    );
    return inner?.before === "" && inner.after === "" ? inner.error : value;
  };
  for (const [key, value] of Object.entries(object.value)) {
    const isTaken = key === "stack" || ((key === "message" || key === "name") && value !== parts[key]);
    put(parts, isTaken ? `_${key}` : key, Array.isArray(value) ? value.map(nested) : nested(value));
  }
  return { stack: text.slice(0, brace).trimEnd(), after: text.slice(object.end).trim() };
}
