import type { Binder, LevelLike, Sink } from "@logweave/core";
import { type BinderOptions, binder, checkOptions, type Hooks, watchCopies } from "@logweave/core/bridge";
import { levelTranslator } from "../library/levels.ts";
import { findSlot, type Pino } from "../library/types.ts";
import type { Settings } from "./call.ts";
import { hookPrototype } from "./hooks.ts";
import { watchPretty } from "./pretty.ts";
import { watchTransports } from "./transports.ts";

/** The options of {@link pinoBinder}. `include` takes pino itself, or its loggers. */
export interface PinoOptions extends BinderOptions {}

/** Captures every copy of pino, from `level` up, into the sink or else the Logger tree. It does not load pino. */
export function pinoBinder(level?: LevelLike | null, sink?: Sink | null, options: PinoOptions = {}): Binder {
  const checked = checkOptions("pinoBinder", options, ["exclusive", "levels", "include", "whole", "loggerField"], {
    accepts: (item) => factoryOf(item) !== undefined || findSlot(item, "write") !== undefined,
    description: "pino itself or a pino logger",
  });
  const levelOf = levelTranslator("pinoBinder", options.levels);
  return binder({ source: "pino", install }, level, sink, { ...checked, levelOf });
}

type Factory = (options: object, destination: object) => Pino;

/** The function `pino`, from itself or its module. */
function factoryOf(item: unknown): Factory | undefined {
  const factory = typeof item === "function" ? item : (item as { default?: unknown } | undefined)?.default;
  return typeof factory === "function" && "multistream" in factory ? (factory as unknown as Factory) : undefined;
}

function install(hooks: Hooks<Settings>): void {
  const copies = new Map<Pino, (logger: Pino) => void>();
  const add = (item: unknown): void => {
    // pino does not export the prototype that its loggers share, so a spare logger leads to it.
    const logger = factoryOf(item)?.({}, { write() {} }) ?? (item as Pino);
    const prototype = findSlot(logger, "setLevel")?.owner ?? logger;
    const prepare = copies.get(prototype) ?? hookPrototype(prototype, hooks, logger);
    copies.set(prototype, prepare);
    prepare(logger);
  };
  hooks.onUnbind(watchCopies("pino.js", (exports) => factoryOf(exports) && add(exports)));
  hooks.onUnbind(watchCopies("thread-stream/index.js", (exports) => hooks.onUnbind(watchTransports(exports))));
  hooks.onUnbind(watchCopies("pino-pretty/lib/pretty.js", (exports) => hooks.onUnbind(watchPretty(exports))));
  hooks.onInclude(add);
}
