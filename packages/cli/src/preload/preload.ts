import { debugBinder } from "@logweave/bridge-debug";
import { log4jsBinder } from "@logweave/bridge-log4js";
import { pinoBinder } from "@logweave/bridge-pino";
import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
import { winstonBinder } from "@logweave/bridge-winston";
import { shared } from "@logweave/core/internal";
import { complain, USAGE } from "../options/complain.ts";
import { readSettings, type Settings } from "../options/settings.ts";
import { announceStdout } from "./descendants.ts";
import { endWithReader, flushBeforeKill } from "./endings.ts";
import { startExtras } from "./extras.ts";
import { captureProcessEvents } from "./process-events.ts";
import { configureTree } from "./stream.ts";

/** Merges all that this thread logs, as the LOGWEAVE_* variables say. A wrong one ends the process with status 2. */
export function preload(): void {
  const state = shared("preload", () => ({ done: false }));
  if (state.done) return;
  state.done = true;
  try {
    start(readSettings(process.env));
  } catch (error) {
    complain(error);
    process.exit(USAGE);
  }
}

function start(settings: Settings): void {
  const { isMainThread } = process.getBuiltinModule("node:worker_threads");
  const { exclusive, stdio, out, config } = settings;
  configureTree(settings);
  startExtras(settings, isMainThread);
  for (const binder of [pinoBinder, winstonBinder, log4jsBinder, debugBinder])
    binder(undefined, undefined, { exclusive }).bind();
  if (stdio) for (const binder of [stdioBinder(), consoleBinder()]) binder.bind();
  // A worker's uncaught error is its parent's to handle.
  if (!isMainThread) return;
  captureProcessEvents({ replaceReport: stdio && out === undefined && config === undefined });
  announceStdout();
  flushBeforeKill();
  if (stdio && out === undefined) endWithReader();
}
