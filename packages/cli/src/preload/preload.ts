import { debugBinder } from "@logweave/bridge-debug";
import { log4jsBinder } from "@logweave/bridge-log4js";
import { pinoBinder } from "@logweave/bridge-pino";
import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
import { winstonBinder } from "@logweave/bridge-winston";
import { reasonOf, shared, warn } from "@logweave/core/internal";
import { complain, USAGE } from "../options/complain.ts";
import { readSettings, type Settings } from "../options/settings.ts";
import { announceToDescendants } from "./descendants.ts";
import { endWithReader, flushBeforeKill } from "./endings.ts";
import { extrasOf } from "./extras.ts";
import { captureProcessEvents } from "./process-events.ts";
import { configureTree } from "./stream.ts";

/**
 * Merges all that this thread logs, as the LOGWEAVE_* variables say. What cannot be set up ends the process with status
 * 2, except in a descendant: the application is running by then, so it goes on without that part, after a warning.
 */
export function preload({ descendant }: { readonly descendant: boolean }): void {
  const state = shared("preload", () => ({ done: false }));
  if (state.done) return;
  state.done = true;
  const attempt = (step: () => unknown): void => {
    try {
      step();
    } catch (error) {
      if (!descendant) {
        complain(error);
        process.exit(USAGE);
      }
      warn(`${reasonOf(error)} (a worker or child goes on without it)`);
    }
  };
  announceToDescendants();
  attempt(() => start(readSettings(process.env), attempt));
}

function start(settings: Settings, attempt: (step: () => unknown) => void): void {
  const { isMainThread } = process.getBuiltinModule("node:worker_threads");
  const { exclusive, stdio, out, config } = settings;
  configureTree(settings);
  for (const extra of extrasOf(settings, isMainThread)) attempt(extra);
  for (const binder of [pinoBinder, winstonBinder, log4jsBinder, debugBinder])
    binder(undefined, undefined, { exclusive }).bind();
  if (stdio) for (const binder of [stdioBinder(), consoleBinder()]) binder.bind();
  // A worker's uncaught error is its parent's to handle.
  captureProcessEvents({ uncaught: isMainThread, replaceReport: stdio && out === undefined && config === undefined });
  if (!isMainThread) return;
  flushBeforeKill();
  if (stdio && out === undefined) endWithReader();
}
