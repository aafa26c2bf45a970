import { type Hooks, patch } from "@logweave/core/bridge";
import type { Log4jsLevel, Log4jsLogger, LoggingEvent } from "../library/types.ts";
import { printedBy, reprint } from "./earlier-appenders.ts";
import { emit, type Settings } from "./record.ts";

/** Hooks a copy of which only the prototype of its loggers can be reached. What it prints is what is captured. */
export function hookBundled(hooks: Hooks<Settings>, prototype: Log4jsLogger): () => void {
  return patch(
    prototype,
    "_log",
    (log) =>
      function (this: Log4jsLogger, level: Log4jsLevel, data: unknown[]): void {
        const inlet = hooks.inlet();
        // log4js finds the caller by counting frames, and this frame is where it expects its own to be.
        const undo = this.useCallStack ? locateFrom(this, new Error(), data) : undefined;
        const event: LoggingEvent = { categoryName: this.category, level, data, context: this.context };
        try {
          if (inlet === undefined) {
            log.call(this, level, data);
            return;
          }
          const printed = printedBy(() => log.call(this, level, data));
          if (printed === undefined) return;
          const origin = { logger: prototype, event, written: true, print: reprint(event, printed) };
          emit(inlet, { event, line: printed.text }, origin);
        } finally {
          undo?.();
        }
      },
  );
}

function locateFrom(logger: Log4jsLogger, here: Error, data: unknown[]): () => void {
  return patch(logger, "parseCallStack", (parse) => (error: Error, skip: number) => {
    return parse.call(logger, data.includes(error) ? error : here, skip);
  });
}
