import { host } from "../process/host.ts";
import type { LogRecord } from "../record/log-record.ts";
import { uncaptured } from "./sink.ts";

// One loop has no call stack or async context to tell it by: a destination queues a sink's lines, a timer that was
// running already prints them, and they are captured again. Each round wraps the line in the destination's format
// once more, so the line grows until it meets this limit.

const MAX_PRINTED_LENGTH = 1_000_000;

/** Why {@link printIfOversized} kept a record from a sink. */
export const OVERSIZED = "cut a loop, or met a printed line of over 1,000,000 characters: it is printed as it is";

/** Prints a captured line that is too long to be handed to a logging library. Returns whether it did. */
export function printIfOversized({ source, content }: LogRecord): boolean {
  if (typeof content !== "string" || content.length <= MAX_PRINTED_LENGTH) return false;
  if (source !== "stdout" && source !== "stderr" && source !== "console") return false;
  uncaptured(() => host()?.[source === "stderr" ? "stderr" : "stdout"].write(`${content}\n`));
  return true;
}
