import type { Binder, Level, LevelLike, Sink } from "@logweave/core";
import {
  type BinderOptions,
  binder,
  checkOptions,
  type Hooks,
  levelMap,
  warn,
  watchCopies,
} from "@logweave/core/bridge";
import { isFactory, isInstance, looksLikeDebug, unwrapped } from "../library/types.ts";
import { hookLines } from "./lines.ts";
import type { Settings } from "./record.ts";
import { hookSwitches, type Switches } from "./switches.ts";

/** The options of {@link debugBinder}. debug's one level is named "debug". `include` takes debug or its instances. */
export interface DebugOptions extends Omit<BinderOptions, "loggerField"> {}

/** Captures every copy of debug, into the sink or else the Logger tree. It does not load debug. */
export function debugBinder(level?: LevelLike | null, sink?: Sink | null, options: DebugOptions = {}): Binder {
  const checked = checkOptions("debugBinder", options, ["exclusive", "levels", "include", "whole"], {
    accepts: (item) => looksLikeDebug(unwrapped(item)) || isInstance(item),
    description: "debug itself or one of its instances",
  });
  return binder({ source: "debug", install }, level, sink, {
    ...checked,
    // An instance is driven through a copy of debug, so copies come first.
    include: checked.include?.toSorted((a, b) => Number(isInstance(a)) - Number(isInstance(b))),
    level: levelMap("debugBinder", { debug: "FINE" }, options.levels).get("debug") as Level,
  });
}

function install(hooks: Hooks<Settings>): void {
  const copies = new Map<unknown, Switches>();
  const hook = (factory: unknown, where: string, justLoaded: boolean): void => {
    if (!looksLikeDebug(factory) || copies.has(factory)) return;
    if (isFactory(factory)) {
      const switches = hookSwitches(factory, hooks);
      copies.set(factory, switches);
      hookLines(factory, hooks, switches.forced, justLoaded);
    } else warn(`${where} is not captured: this version is not one that the bridge knows`);
  };
  hooks.onUnbind(watchCopies("src/node.js", hook));
  hooks.onInclude((item) => {
    // An instance does not say which copy made it, but all copies give the same answers about the tree.
    if (isInstance(item)) copies.values().next().value?.adopt(item);
    else hook(unwrapped(item), "an included copy of debug", false);
  });
}
