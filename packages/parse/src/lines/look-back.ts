import * as shapes from "../stacks/shapes.ts";
import { type Block, expectsMore, invitesTrace, isOpen, mayStartTrace } from "./continuation.ts";

/** If this line shows that the last held blocks are one event with it, the index of the first of them. Otherwise -1. */
export function eventStart(held: readonly Block[], line: string): number {
  const last = held.at(-1) as Block;
  if (shapes.PYTHON_CHAIN.test(line)) return held.findLastIndex((block) => block.state === "raised");
  // Frames and carets start with a space, a tab, # or ^.
  if (line.charCodeAt(0) > 35 && !line.startsWith("^")) return -1;
  if (last.state !== "text" && last.state !== "header") return -1;
  if (isPartOfMessage(held.at(-2), last, line)) return held.length - 2;
  if (shapes.CARET.test(line)) {
    return held.findLastIndex((block, index) => index >= held.length - 2 && shapes.CRASH_PLACE.test(block.first));
  }
  if (shapes.isGoPlace(line)) return held.length > 1 && last.head === undefined ? held.length - 2 : held.length - 1;
  return shapes.isFrame(line) ? traceStart(held) : -1;
}

/** A plain line right after a Python exception is part of its message if it has details below it, as pydantic's have. */
function isPartOfMessage(before: Block | undefined, last: Block, line: string): boolean {
  if (before?.state !== "raised" || last.head !== undefined || last.gap > 0 || isOpen(last)) return false;
  return /^ {2,}\S/.test(line) && !shapes.isFrame(line) && !shapes.isPythonFrame(line);
}

/** The index of the held block that starts the event whose first frame has arrived. */
function traceStart(held: readonly Block[]): number {
  const last = held.at(-1) as Block;
  if (last.state === "text" && shapes.INLINE_HEADER.test(last.first.slice(0, 2000))) return held.length - 1;
  let start = held.findLastIndex((block) => block.state === "header");
  // Without an error's name, the lines since a logged error are its message.
  if (start < 0 && last.head === undefined && !mayStartTrace(last)) start = held.findLastIndex(expectsMore);
  if (start < 0) start = held.length - 1;
  const [before, header] = [held[start - 1], held[start] as Block];
  if (before === undefined || header.gap > 0 || (header.tag !== undefined && header.tag !== before.tag)) return start;
  // A trace with no prefix of its own belongs to the line that reports the failure.
  const isBare = header.head === undefined || header.head.event.message === header.first.trimStart();
  const isUncaught =
    /^(?:Exception in thread|Unhandled|Uncaught)/.test(header.first) || shapes.RUBY_CRASH.test(header.first);
  const isReported = invitesTrace(before, false) && !isOtherError(before, header);
  return isBare && !isUncaught && mayStartTrace(header) && isReported ? start - 1 : start;
}

/** Whether the block is just the first line of a different error. */
function isOtherError(block: Block, header: Block): boolean {
  return block.head?.event.message === block.first && block.state === "header" && block.first !== header.first;
}
