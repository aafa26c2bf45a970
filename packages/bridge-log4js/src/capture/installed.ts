import { type Hooks, type Inlet, patch } from "@logweave/core/bridge";
import { uncaptured } from "@logweave/core/internal";
import { isConsole } from "../library/appenders.ts";
import { hasStandIns, watchConfiguration } from "../library/configure.ts";
import { levelOf } from "../library/levels.ts";
import type { Audience } from "../library/passage.ts";
import type { Appender, Copy, Log4js, Log4jsLevel, Log4jsLogger, LoggingEvent } from "../library/shapes.ts";
import { marked, takeMark } from "./cluster.ts";
import { dispatch } from "./dispatch.ts";
import { emit, nameOf } from "./record.ts";
import type { Settings } from "./settings.ts";

type AppendersOf = (category: string) => Appender[];

/** Hooks a copy of log4js whose inner modules are known. */
export function hookCopy(hooks: Hooks<Settings>, copy: Copy, log4js: Log4js): void {
  const appendersOf = copy.categories.appendersForCategory;
  const undos = [
    ...hookEvents(hooks, copy, appendersOf),
    hookIsLevelEnabled(hooks, copy, appendersOf),
    hookShutdown(hooks, log4js),
    watchConfiguration(copy, () => hooks.current() !== undefined),
  ];
  for (const undo of undos) hooks.onUnbind(undo);
}

function hookEvents(hooks: Hooks<Settings>, copy: Copy, appendersOf: AppendersOf): (() => void)[] {
  const { categories, clustering, logger } = copy;
  const hasAppenders = (): boolean => clustering.isMaster() || hasStandIns(copy);
  const print = (event: LoggingEvent): void => {
    if (hasAppenders()) dispatch(copy, appendersOf(event.categoryName), event, "console");
  };
  const capture = (inlet: Inlet<Settings>, event: LoggingEvent, audience: Audience, written: boolean): void => {
    const origin = { logger, event, written, print };
    if (!hasAppenders()) emit(inlet, { event }, origin);
    else dispatch(copy, appendersOf(event.categoryName), event, audience, (arrival) => emit(inlet, arrival, origin));
  };

  // Every event that is about to be appended comes by here, also one from a cluster worker or a TCP client.
  const append = (event: LoggingEvent): void => {
    const inlet = hooks.inlet() as Inlet<Settings>;
    const { exclusive } = inlet.options;
    const mark = takeMark(event);
    if (mark === undefined) capture(inlet, event, exclusive ? "none" : "files", !exclusive);
    else if (mark === "outward") for (const one of appendersOf(event.categoryName)) uncaptured(() => one(event));
    else if (!exclusive) dispatch(copy, appendersOf(event.categoryName), event, "files");
  };
  const instead: Appender[] = [append];

  const send = (original: Copy["clustering"]["send"]) => (event: LoggingEvent) => {
    const inlet = hooks.inlet();
    if (inlet !== undefined && isOnlyForTree(inlet, copy, event)) return capture(inlet, event, "none", false);
    if (hooks.current() === undefined || clustering.isMaster()) return original(event);
    if (inlet === undefined) return original(marked(event, "outward"));
    // A worker makes its own records, since the primary may not be bound, or not even load log4js.
    const { exclusive } = inlet.options;
    capture(inlet, event, "none", !exclusive);
    if (!exclusive) original(marked(event, "recorded"));
  };
  return [
    patch(categories, "appendersForCategory", (find) => (name: string) => (hooks.inlet() ? instead : find(name))),
    patch(clustering, "send", send),
  ];
}

/** Whether the event is below log4js's own threshold, and was made only because a level in the tree asks for it. */
function isOnlyForTree(inlet: Inlet<Settings>, { categories }: Copy, event: LoggingEvent): boolean {
  if (inlet.override(nameOf(event.categoryName)) === undefined || event.pid !== process.pid) return false;
  return event.level.level < categories.getLevelForCategory(event.categoryName).level;
}

/** Every logging call asks this first, and so does an application that guards one with `isDebugEnabled()`. */
function hookIsLevelEnabled(hooks: Hooks<Settings>, copy: Copy, appendersOf: AppendersOf): () => void {
  const hasFiles = (category: string): boolean =>
    !(copy.clustering.isMaster() || hasStandIns(copy)) || !appendersOf(category).every(isConsole);
  return patch(
    copy.logger,
    "isLevelEnabled",
    (isEnabled) =>
      function (this: Log4jsLogger, given: Log4jsLevel | string): boolean {
        const inlet = hooks.inlet();
        const override = inlet?.override(nameOf(this.category));
        const level = override && copy.levels.getLevel(given);
        if (!inlet || !override || !level) return isEnabled.call(this, given);
        if (levelOf(inlet.options.levels, level).value >= override.value) return true;
        // The tree has turned it off, but the files keep their own threshold.
        return !inlet.options.exclusive && hasFiles(this.category) && isEnabled.call(this, given);
      },
  );
}

/** Applications exit in its callback: by then the sink must have written its records too. */
function hookShutdown(hooks: Hooks<Settings>, log4js: Log4js): () => void {
  return patch(log4js, "shutdown", (shutdown) => (callback?: (error?: unknown) => void) => {
    const flushed = hooks.inlet()?.flush();
    if (!flushed || typeof callback !== "function") return shutdown(callback);
    return shutdown((error: unknown) => void flushed.then(() => callback(error)));
  });
}
