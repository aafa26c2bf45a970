import { type Hooks, patch, withheldOutput } from "@logweave/core/bridge";
import type { Log4jsLevel, Log4jsLogger, LoggingEvent } from "../library/shapes.ts";
import { emit } from "./record.ts";
import type { Settings } from "./settings.ts";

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
        let line: string | undefined;
        try {
          if (inlet === undefined) log.call(this, level, data);
          else line = withheldOutput(() => log.call(this, level, data));
        } finally {
          undo?.();
        }
        if (inlet === undefined || line === undefined) return;
        const event: LoggingEvent = { categoryName: this.category, level, data, context: this.context };
        const print = (): void => void process.stdout.write(line);
        emit(inlet, event, line, { logger: prototype, event, written: true, print });
      },
  );
}

function locateFrom(logger: Log4jsLogger, here: Error, data: unknown[]): () => void {
  return patch(logger, "parseCallStack", (parse) => (error: Error, skip: number) => {
    return parse.call(logger, data.includes(error) ? error : here, skip);
  });
}
