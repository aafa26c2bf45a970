import { type Hooks, patch } from "@logweave/core/bridge";
import { type Passage, withhold } from "../library/passage.ts";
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
        const event: LoggingEvent = { categoryName: this.category, level, data, context: this.context };
        const passage: Passage = { event, audience: "files" };
        try {
          if (inlet === undefined) log.call(this, level, data);
          else withhold(passage, () => log.call(this, level, data), event);
        } finally {
          undo?.();
        }
        const { printed } = passage;
        if (inlet === undefined || printed === undefined) return;
        // Its consoles cannot be reached without its files, so a record that comes back is printed from here.
        const print = (back: LoggingEvent): void => {
          if (back === event) process.stdout.write(printed.line?.() ?? "");
          else console.log(...back.data);
        };
        emit(inlet, printed, { logger: prototype, event, written: true, print });
      },
  );
}

function locateFrom(logger: Log4jsLogger, here: Error, data: unknown[]): () => void {
  return patch(logger, "parseCallStack", (parse) => (error: Error, skip: number) => {
    return parse.call(logger, data.includes(error) ? error : here, skip);
  });
}
