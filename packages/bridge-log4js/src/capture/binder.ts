import type { Binder, LevelLike, Sink } from "@logweave/core";
import { type BinderOptions, binder, checkOptions, type Hooks, patch } from "@logweave/core/bridge";
import { watchLog4js } from "../library/copies.ts";
import { log4jsLevels } from "../library/levels.ts";
import { isLog4js, isLogger, type Log4js, type Log4jsLogger } from "../library/types.ts";
import { hookBundled } from "./bundled.ts";
import { watchFileStreams } from "./earlier-appenders.ts";
import { hookCopy } from "./installed.ts";
import type { Settings } from "./record.ts";

/** Options of {@link log4jsBinder}. `include` takes the log4js module, or any logger of it. */
export interface Log4jsOptions extends BinderOptions {}

/** Captures every log4js category from `level` up, into the sink or else the Logger tree. It does not load log4js. */
export function log4jsBinder(level?: LevelLike | null, sink?: Sink | null, options: Log4jsOptions = {}): Binder {
  const checked = checkOptions("log4jsBinder", options, ["exclusive", "levels", "include", "whole", "loggerField"], {
    accepts: (item) => isLog4js(item) || isLogger(item),
    description: "the log4js module or one of its loggers",
  });
  const settings = { ...checked, levels: log4jsLevels("log4jsBinder", checked.levels) };
  return binder({ source: "log4js", install }, level, sink, settings);
}

function install(hooks: Hooks<Settings>): void {
  /** Modules, and the prototypes of their loggers. */
  const hooked = new WeakSet<object>();
  watchFileStreams(hooks);
  hooks.onUnbind(
    watchLog4js((copy, log4js) => {
      if (hooked.has(copy.logger)) return;
      hooked.add(copy.logger).add(log4js);
      hookCopy(hooks, copy, log4js);
    }),
  );
  const addLogger = (logger: Log4jsLogger): void => {
    const prototype: Log4jsLogger = Object.getPrototypeOf(logger);
    if (hooked.has(prototype)) return;
    hooked.add(prototype);
    hooks.onUnbind(hookBundled(hooks, prototype));
  };
  hooks.onInclude((item) => {
    if (!isLog4js(item)) addLogger(item as Log4jsLogger);
    else if (!hooked.has(item)) whenConfigured(hooks, item, addLogger);
  });
}

/** Asking for a logger would configure a log4js that is not configured yet, so that is left to the application. */
function whenConfigured(hooks: Hooks<Settings>, log4js: Log4js, found: (logger: Log4jsLogger) => void): void {
  const { getLogger } = log4js;
  if (log4js.isConfigured?.()) found(getLogger());
  for (const key of ["configure", "getLogger"] as const) {
    const thenFind =
      (original: (...values: unknown[]) => unknown) =>
      (...values: unknown[]) => {
        const result = original(...values);
        if (hooks.current() !== undefined) found(getLogger());
        return result;
      };
    hooks.onUnbind(patch(log4js, key, thenFind as never));
  }
}
