import { Level } from "@logweave/core";
import { levelWord } from "../event/levels.ts";
import { textAt } from "../event/sticky.ts";
import { JUL_LEVEL, julHeading } from "../prefix/fixed-layouts.ts";
import * as shapes from "../stacks/shapes.ts";
import type { Head } from "./first-line.ts";
import { continuesException } from "./python-message.ts";

/**
 * What an event's lines so far are in the middle of.
 * - `header`: an error's name and message, whose frames may follow.
 * - `crash`: Node's report, after the caret.
 * - `traceback`: Python's frames, which end with the exception's own line.
 * - `raised`: after that line, where the message may go on.
 * - `source`: a compiler's message, with the lines of source that it quotes.
 * - `ended`: after a line that nothing can follow.
 */
export type State =
  "text" | "header" | "crash" | "frames" | "traceback" | "goroutine" | "panic" | "box" | "raised" | "source" | "ended";

/** The lines that are known to be one event. */
export interface Block {
  readonly head: Head | undefined;
  readonly lines: string[];
  /** The launcher's tag on its first line, or the name of a coloured `debug` line. */
  readonly tag: string | undefined;
  /** Its first line without that tag. */
  readonly first: string;
  /** Blank lines between it and the block before. */
  readonly gap: number;
  state: State;
  characters: number;
}

/** Lines that start at the margin, and still belong to the trace above them. */
const IN_TRACE = /^(?:Caused by(?: \(\d+\))?:|Stack trace:$|Next [\w\\]+:|\[cause\]:|\.\.\. \d+ | ?--- End of | ---> )/;
const IN_DATABASE_ERROR = /^(?:\[SQL: |\[parameters: |\(Background on this error|DETAIL: |HINT: |LINE \d+: )/;
/** What PostgreSQL adds to a message, on lines of their own. */
export const DATABASE_DETAIL: RegExp = /^(?:(?:DETAIL|HINT|CONTEXT|STATEMENT|QUERY|LOCATION): {2}|LINE \d+: )/;
const IN_GOROUTINE = /^(?:[\w./*()[\]{}·-]+\(.*\)$|created by |exit status \d+$|\[signal |\.\.\.\d+ frames|panic: )/;
const IN_PANIC = /^(?:note: |stack backtrace:$)/;
const SOURCE_PLACE = /^ {1,8}(?:--> \S+:\d+|\S{1,400}:\d+:\d+:$)/;
const IN_SOURCE = /^(?:[ \d]{1,8} [|=+~-]|\.\.\.|help: |note: | +(?:-->|:::) )/;
const AFTER_ANY =
  /^(?:\(Use `\S+ --trace-|Stack trace:$|Stack \(most recent call last\):$|Require stack:$|error stack:$|-+ Native stack trace -+$)/;
/** A function's name alone on a line, as zap prints it above the place. */
const GO_FUNCTION = /^[\w./-]{1,200}\.[\w.*()[\]]{1,200}$/;
/** npm and pnpm name a script on one line, and its command on the next. */
const SCRIPT_BANNER = /^> (?:\S{1,300}@\S{0,100} [\w:.-]{1,100}(?: \S.*)?|[\w:.-]{1,100})$/;
const CAPITALS = /[A-Z]{3,9}(?= )/y;
const FAILURE = /\b(?:fail|error\b|exception|could not|cannot|unable|retry)/i;

/** The state of a block that starts with this line. */
export function stateAtStart(line: string, head: Head | undefined): State {
  if (head?.structured) return "text";
  const message = head?.event.message ?? line;
  if (shapes.TRACEBACK.test(message) || shapes.PYTHON_SOURCE.test(line)) return "traceback";
  if (shapes.HEADER.test(message) || shapes.RUBY_CRASH.test(line)) return "header";
  if (shapes.GO_PANIC.test(line) || shapes.GOROUTINE.test(line)) return "goroutine";
  if (shapes.RUST_PANIC.test(line)) return "panic";
  return /^\s*[┌╭╔]/.test(line) ? "box" : "text";
}

/** The state of a block after this line has joined it. */
export function stateAfter({ state }: Block, line: string): State {
  if (shapes.TRACEBACK.test(line)) return line.startsWith(" ") ? "frames" : "traceback";
  if (state === "traceback") return /^[\s>│╰]/.test(line) ? state : "raised";
  if (shapes.NODE_VERSION.test(line)) return "ended";
  if (line === "error stack:") return "frames";
  if (state === "goroutine" || shapes.GOROUTINE.test(line)) return "goroutine";
  if (state === "panic") return state;
  if (shapes.isFrame(line)) return "frames";
  if (state === "text" && SOURCE_PLACE.test(line)) return "source";
  if (line.startsWith("Caused by:")) return "header";
  return state === "box" && /^\s*[└╰╚]/.test(line) ? "text" : state;
}

/** Whether the line is surely part of the block, whatever it would mean alone. `gap` counts blank lines before it. */
export function surelyContinues(block: Block, line: string, gap: number): boolean {
  const { state, lines } = block;
  const first = line.charCodeAt(0);
  if ((first <= 35 && shapes.isFrame(line)) || AFTER_ANY.test(line)) return true;
  if (gap === 0 && shapes.isRubyFrame(line)) return true;
  if (first <= 62 && quotesSource(block, line, gap)) return true;
  switch (state) {
    case "traceback":
      return /^(?:[\s│╰]|> File)/.test(line) || shapes.PYTHON_EXCEPTION.test(line);
    case "goroutine":
      return first === 9 || shapes.GOROUTINE.test(line) || (gap === 0 && IN_GOROUTINE.test(line.slice(0, 2000)));
    case "panic":
      return gap === 0 && (IN_PANIC.test(line) || (lines.length === 1 && block.first.endsWith(":")));
    case "box":
      return /^\s*[│├└╰║╟╠╚]/.test(line);
    case "crash":
      return shapes.NODE_VERSION.test(line) || lines.length <= 3 || shapes.HEADER.test(line);
    case "raised":
      if (shapes.TRACEBACK.test(line)) return shapes.PYTHON_CHAIN.test(lines.at(-1) as string);
      return IN_DATABASE_ERROR.test(line);
    case "source":
      return gap === 0 ? IN_SOURCE.test(line) : gap === 1 && SOURCE_PLACE.test(line);
    case "frames":
      return (
        shapes.isFrame(line) || IN_TRACE.test(line) || shapes.NODE_VERSION.test(line) || /^\s+\[cause\]:/.test(line)
      );
    default:
      if (state === "header" && line.startsWith(" ---> ")) return true;
      if (DATABASE_DETAIL.test(line)) return gap === 0 && (block.head?.event.level?.value ?? 0) >= Level.WARNING.value;
      if (gap === 0 && isReport(block) && continuesReport(lines, line)) return true;
      if (SOURCE_PLACE.test(line)) return gap <= 1 && block.head !== undefined;
      if (shapes.TRACEBACK.test(line)) return gap === 0 && invitesTrace(block, true);
      if (shapes.GOROUTINE.test(line)) return block.head !== undefined;
      if (shapes.TSLOG_HEADER.test(line)) return invitesTrace(block, false);
      return lines.length === 1 && gap === 0 && JUL_LEVEL.test(line) && julHeading(block.first) !== undefined;
  }
}

/** Quoted source belongs to the problem above it. Elsewhere such a line may be the row of a table. */
function quotesSource({ state, head }: Block, line: string, gap: number): boolean {
  const isProblem = state === "frames" || (gap <= 1 && (head?.event.level?.value ?? 0) >= Level.WARNING.value);
  return isProblem && shapes.QUOTED_SOURCE.test(line);
}

/** Whether the line continues the block by its layout: it is indented further, or it closes a bracket. */
export function looksContinued(block: Block, line: string, gap: number): boolean {
  const { lines, state } = block;
  if (state === "crash") return true;
  if (shapes.PYTHON_SOURCE.test(line)) return gap === 0 && invitesTrace(block, true);
  if (state === "raised" && continuesException(lines, line, gap)) return true;
  if (gap > 0 && !(gap === 1 && line.startsWith("  ") && hasParagraphs(block))) return false;
  const first = line.charCodeAt(0);
  if (first === 9) return !block.first.startsWith("\t");
  if (first === 32)
    return (
      indentOf(line) >= indentOf(block.first) + (block.first.startsWith(" ") ? 1 : 2) ||
      (lines.length > 1 && /^ +[}\])],?$/.test(line))
    );
  if (/^[}\])]/.test(line)) return lines.length > 1 || /[{[(]$/.test(block.first.slice(-1));
  if (line.startsWith("> ")) return lines.length === 1 && SCRIPT_BANNER.test(block.first);
  const previous = lines.at(-1) as string;
  if (line.startsWith("- ")) return previous === "Require stack:" || (lines.length > 2 && previous.startsWith("- "));
  return (line === "{" || line === "[") && previous.endsWith(":");
}

/** Whether a blank line need not end the block: it has an indented heading, or quotes source in a paragraph of its own. */
const hasParagraphs = ({ state, first, lines }: Block): boolean =>
  state === "source" ? lines[1] === "" : state === "text" && first.startsWith("  ");

/** Whether the block starts with the heading of an Erlang report. */
export const isReport = ({ head, first }: Block): boolean => head?.event.message === "" && first.endsWith(" ===");

/** Under the heading of an Erlang report come its message, the terms that a colon announces, and lines with stars. */
function continuesReport(lines: readonly string[], line: string): boolean {
  if (/^=[A-Z]+ REPORT=/.test(line)) return false;
  return lines.length === 1 || line.startsWith("** ") || (lines.at(-1) as string).endsWith(":");
}

/** Whether an indented line has a level right under that of the block, as when a logger leaves out a repeated time. */
export function hasAlignedLevel({ head, first }: Block, line: string): boolean {
  if (head?.event.level === undefined) return false;
  const column = indentOf(line);
  const isLevelIn = (text: string): boolean => levelWord(textAt(CAPITALS, text, column) ?? "") !== undefined;
  return column > 0 && isLevelIn(line) && isLevelIn(first) && column < first.length - head.event.message.length;
}

/** Whether the block is an object or list that has been opened and not closed, so that an indented line is its member. */
export function isOpen({ lines, first }: Block): boolean {
  return /[{[(,+]/.test((lines.at(-1) as string).slice(-1)) && (lines.length > 1 || /[{[(]/.test(first.slice(-1)));
}

const indentOf = (line: string): number => line.length - line.trimStart().length;

/** Whether a trace that follows this block is its own, and not an event of its own. */
export function invitesTrace({ head, state, lines }: Block, evenPlain: boolean): boolean {
  if (state !== "text" && state !== "header") return false;
  const level = head?.event.level ?? (JUL_LEVEL.test(lines[1] ?? "") ? Level.WARNING : undefined);
  const last = lines.at(-1) as string;
  if (level !== undefined && level.value >= Level.WARNING.value) return !/^\(node:\d+\) /.test(lines[0] as string);
  return last.endsWith(":") || ((evenPlain || head !== undefined) && FAILURE.test(last.slice(0, 1000)));
}

/** Whether later lines could show that this block belongs with the one before it, or with those after it. */
export function mayStartTrace({ state, first, lines, head }: Block): boolean {
  if (state === "header") return true;
  if (head !== undefined || lines.length > 2) return false;
  return shapes.CRASH_PLACE.test(first) || shapes.LOOSE_HEADER.test(first) || GO_FUNCTION.test(first);
}

/** Whether the block is an error that has no trace yet, or a trace that lacks its end. */
export function expectsMore({ state, head }: Block): boolean {
  if (state === "traceback" || state === "crash") return true;
  const isError = head !== undefined && (head.event.level?.value ?? 0) >= Level.SEVERE.value;
  return isError && (state === "text" || state === "header");
}
