import type { LogRecord } from "../record/log-record.ts";

const PRINTED = new Set<unknown>(["stdout", "stderr", "console"]);
/** The rounds after which a line is taken to be in a loop, and the most letters that a round may add at its start. */
const MAX_ROUNDS = 4;
const MAX_HEAD = 200;
const MAX_HEADS = 100;
const EXAMINED = 4000;
/** Escapes, colours, times and punctuation differ from round to round. */
const UNSTEADY = /\\+(?:u\w{4}|[nrt])|\[[\d;]*m|\P{L}/gu;
const REPEATED_HEAD = new RegExp(`^(.{3,${MAX_HEAD}}?)\\1+`);

/**
 * Tells when a printed line is a sink's own output, come back from a timer or stream that no context leads to. Each
 * round puts the layout's head, such as the level, before the line once more. A line counts only if lines with each
 * lesser number of that head came before it.
 */
export function echoDetector(): (record: LogRecord) => boolean {
  const rounds = new Map<string, number>();
  return ({ source, content }) => {
    if (!PRINTED.has(source) || typeof content !== "string") return false;
    const [heads, head] = REPEATED_HEAD.exec(content.slice(0, EXAMINED).replace(UNSTEADY, "")) ?? [];
    // One letter over and over is padding, or a progress bar.
    if (heads === undefined || head === undefined || new Set(head).size === 1) return false;
    const count = heads.length / head.length;
    if (count > (rounds.get(head) ?? 1) + 1) return false;
    if (count >= MAX_ROUNDS) return true;
    if (rounds.size >= MAX_HEADS) rounds.clear();
    rounds.set(head, Math.max(count, rounds.get(head) ?? 0));
    return false;
  };
}
