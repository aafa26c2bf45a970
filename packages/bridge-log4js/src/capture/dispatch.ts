import { isConsole, isForeignDestination, kindOf } from "../library/appenders.ts";
import { type Arrival, type Audience, pass } from "../library/passage.ts";
import type { Appender, Copy, LoggingEvent } from "../library/shapes.ts";

/**
 * Runs the appenders, as only they know what their filters and layouts do, and tells how the event came out unless it
 * was filtered out. The record takes the place of the console's line, so that one counts first.
 */
export function dispatch(
  copy: Copy,
  appenders: Appender[],
  event: LoggingEvent,
  audience: Audience,
  arrived?: (arrival: Arrival) => void,
): void {
  let printed: Arrival | undefined;
  let written: Arrival | undefined;
  let stopped: "by level" | "by content" | undefined;
  try {
    for (const appender of appenders) {
      if (typeof appender !== "function") continue;
      if (audience === "none" && printed !== undefined) break;
      const destination = isForeignDestination(copy, appender);
      const passage = destination && audience !== "files" ? undefined : pass(copy, appender, event, audience);
      printed ??= passage?.printed;
      written ??= passage?.written ?? (destination ? { event } : undefined);
      if (destination || passage?.printed || passage?.written) continue;
      const kind = kindOf(appender);
      if (kind === "levelFilter") stopped ??= "by level";
      else if (kind !== "file") stopped = "by content";
    }
  } finally {
    // Also if an appender has thrown, since those before it would have printed.
    const arrival = arrived && (printed ?? (written && asOnConsole(copy, written, stopped)));
    if (arrival) arrived(arrival);
  }
}

/** Only a file took the event. The filter that stopped it may be the console's, whose layout may mask it. */
function asOnConsole(copy: Copy, written: Arrival, stopped: string | undefined): Arrival | undefined {
  const console = stopped && [...copy.appenders.values()].find(isConsole);
  if (!console) return written;
  return stopped === "by level" ? pass(copy, console, written.event, "none").printed : undefined;
}
