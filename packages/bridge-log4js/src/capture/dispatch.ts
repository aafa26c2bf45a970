import { kindOf, mayWrap, seemsToPrint } from "../library/appenders.ts";
import { type Passage, pass } from "../library/passage.ts";
import type { Appender, Copy, LoggingEvent } from "../library/shapes.ts";

/** How an event came out of a category's appenders: as a line, or as it reached one that has no layout. */
export interface Outcome {
  readonly event: LoggingEvent;
  readonly line: string | undefined;
}

/**
 * Runs the appenders with their printing held back, as only they know what their filters and layouts do. Gives
 * undefined if the event was filtered out. The record takes the place of the console's line, so that counts first.
 */
export function dispatch(copy: Copy, appenders: Appender[], event: LoggingEvent, dry: boolean): Outcome | undefined {
  const syncFiles = hasSyncFiles(copy);
  let printed: string | undefined;
  let other: Passage | undefined;
  let stopped: "levelFilter" | "filter" | undefined;
  for (const appender of appenders) {
    if (typeof appender !== "function") continue;
    if (dry && printed !== undefined) break;
    const kind = kindOf(appender);
    const destination = kind === "foreign" && !mayWrap(copy, appender);
    const passage = dry && destination && !seemsToPrint(appender) ? { dry } : pass(appender, event, dry, syncFiles);
    printed ??= passage.printed;
    if (passage.written !== undefined || passage.reached !== undefined) other ??= passage;
    else if (destination) other ??= { dry, reached: event };
    else if (passage.printed === undefined && kind !== "file")
      stopped = kind === "levelFilter" ? (stopped ?? kind) : "filter";
  }
  if (printed !== undefined) return { event, line: printed };
  if (other === undefined) return undefined;
  // Only a file took it. The filter that stopped it may be the console's, and the console's layout may mask it.
  const console =
    stopped && [...copy.appenders.values()].find((one) => typeof one === "function" && kindOf(one) === "console");
  if (!console) return { event: other.reached ?? event, line: other.written };
  return stopped === "filter" ? undefined : { event, line: pass(console, event, true, false).printed };
}

/** Lets the appenders print an event, and keeps it from the files and the network. */
export function print(copy: Copy, appenders: Appender[], event: LoggingEvent): void {
  for (const appender of appenders) {
    if (typeof appender !== "function") continue;
    if (kindOf(appender) === "foreign" && !mayWrap(copy, appender) && !seemsToPrint(appender)) continue;
    pass(appender, event, true, hasSyncFiles(copy), true);
  }
}

function hasSyncFiles({ appenders }: Copy): boolean {
  for (const appender of appenders.values()) {
    if (typeof appender === "function" && kindOf(appender) === "syncFile") return true;
  }
  return false;
}
