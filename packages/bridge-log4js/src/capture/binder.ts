import type { Binder, LevelLike, Sink } from "@logweave/core";
import { type Bridge, binder } from "@logweave/core/bridge";
import { requireInclude } from "@logweave/core/internal";
import { watchLog4js } from "../library/copies.ts";
import { log4jsLevels } from "../library/levels.ts";
import { watchFiles } from "../library/passage.ts";
import { isLog4js, isLogger, type Log4jsLogger } from "../library/shapes.ts";
import { hookBundled } from "./bundled.ts";
import { hookCopy } from "./installed.ts";
import type { Settings } from "./settings.ts";

/** Options of {@link log4jsBinder}. */
export interface Log4jsOptions {
  /** Stop log4js's files and network appenders too, and not only its consoles. */
  readonly exclusive?: boolean;
  /** Level names of log4js's, each with the level that it stands for, such as `{ AUDIT: "WARNING" }`. */
  readonly levels?: Readonly<Record<string, LevelLike>>;
  /** Copies that cannot be found by their path, as in a bundle: the log4js module, or any logger of it. */
  readonly include?: readonly unknown[];
}

const bridge: Bridge<Settings> = {
  source: "log4js",
  install(hooks) {
    const hooked = new WeakSet<object>();
    watchFiles(hooks.onUnbind);
    hooks.onUnbind(
      watchLog4js((copy, log4js) => {
        if (hooked.has(copy.logger)) return;
        hooked.add(copy.logger).add(log4js);
        hookCopy(hooks, copy, log4js);
      }),
    );
    const hookIncluded = (): void => {
      for (const value of hooks.current()?.options.include ?? []) {
        if (hooked.has(value as object)) continue;
        const prototype: Log4jsLogger = Object.getPrototypeOf(isLog4js(value) ? value.getLogger() : value);
        if (!hooked.has(prototype)) hooks.onUnbind(hookBundled(hooks, prototype));
        hooked.add(prototype).add(value as object);
      }
    };
    hookIncluded();
    hooks.onChange(hookIncluded);
  },
};

/** Captures every log4js category from `level` up, into the sink or else the Logger tree. It does not load log4js. */
export function log4jsBinder(level?: LevelLike | null, sink?: Sink | null, options: Log4jsOptions = {}): Binder {
  const accepts = (value: unknown): boolean => isLog4js(value) || isLogger(value);
  const include = requireInclude("log4jsBinder", options, accepts, "the log4js module or one of its loggers");
  const { exclusive, levels } = options;
  const settings = { exclusive: exclusive === true, levels: log4jsLevels("log4jsBinder", levels), include };
  return binder(bridge, level, sink, settings);
}
