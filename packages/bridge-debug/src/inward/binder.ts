import type { Binder, Level, LevelLike, Sink } from "@logweave/core";
import { binder, type Hooks, levelMap, watchCopies } from "@logweave/core/bridge";
import { requireInclude, warn } from "@logweave/core/internal";
import { type Factory, isFactory, isInstance, looksLikeDebug, unwrapped } from "../library/insides.ts";
import { hookLines, type Settings } from "./lines.ts";
import { hookSwitches, type Switches } from "./switches.ts";

/** The options of {@link debugBinder}. */
export interface DebugOptions {
  /** Also stop the `log` functions that the application has given debug. */
  readonly exclusive?: boolean;
  /** debug has one level, named "debug": `{ debug: "FINER" }` moves it from FINE. */
  readonly levels?: Readonly<Record<string, LevelLike>>;
  /** debug itself, for a bundled copy; and instances of debug 2 made before `bind()` that the tree is to drive. */
  readonly include?: readonly unknown[];
}

/** Captures every copy of debug, into the sink or else the Logger tree. It does not load debug. */
export function debugBinder(level?: LevelLike | null, sink?: Sink | null, options: DebugOptions = {}): Binder {
  const isDebug = (item: unknown): boolean => looksLikeDebug(unwrapped(item)) || isInstance(item);
  return binder({ source: "debug", install }, level, sink, {
    include: requireInclude("debugBinder", options, isDebug, "debug itself or one of its instances"),
    exclusive: options.exclusive === true,
    level: levelMap("debugBinder", { debug: "FINE" }, options.levels).get("debug") as Level,
  });
}

function install(hooks: Hooks<Settings>): void {
  const copies = new Map<Factory, Switches>();
  const hook = (factory: unknown, where: string): void => {
    if (!looksLikeDebug(factory) || copies.has(factory as Factory)) return;
    if (!isFactory(factory)) {
      warn(`${where} is not captured: its insides are not as expected`);
      return;
    }
    const switches = hookSwitches(factory, hooks);
    copies.set(factory, switches);
    hookLines(factory, hooks, switches.forced);
  };
  hooks.onUnbind(watchCopies("src/node.js", hook));

  const include = (): void => {
    const items = hooks.current()?.options.include ?? [];
    for (const item of items) hook(unwrapped(item), "an included copy of debug");
    // An instance does not say which copy made it, but all copies give the same answers about the tree.
    const [switches] = copies.values();
    for (const item of items) if (isInstance(item)) switches?.adopt(item);
  };
  include();
  hooks.onChange(include);
}
