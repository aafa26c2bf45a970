import { type Hooks, type Inlet, patch, uncaptured } from "@logweave/core/bridge";
import { levelOf } from "../library/levels.ts";
import type { Appender, Copy, Log4js, Log4jsLevel, Log4jsLogger, LoggingEvent } from "../library/types.ts";
import { marked, takeMark } from "./cluster.ts";
import { standInsFor, watchConfiguration } from "./configure.ts";
import { dispatchToEarlierAppenders } from "./earlier-appenders.ts";
import { emit, nameOf, type OnOutput, type Settings } from "./record.ts";
import { dispatchWrapped, wrapperOf } from "./wrappers.ts";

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

  /** Runs the appenders. Without an inlet, the event has its record already. */
  const dispatch = (inlet: Inlet<Settings> | undefined, appenders: Appender[], event: LoggingEvent, write: boolean) => {
    const onlyForTree = inlet !== undefined && !write && isOnlyForTree(inlet, copy, event);
    const written = !onlyForTree && !inlet?.options.exclusive;
    const toConsoles = (back: LoggingEvent): void => dispatchWrapped(appenders, back, "consoles");
    const arrived: OnOutput = (output, print = toConsoles) => {
      if (inlet !== undefined) emit(inlet, output, { logger, event, written, print, onlyForTree });
    };
    if (appenders.every(wrapperOf)) dispatchWrapped(appenders, event, write ? "others" : "none", arrived);
    else dispatchToEarlierAppenders(copy, appenders, event, write, arrived);
  };

  // Every event that is about to be appended comes by here, also one from a cluster worker or a TCP client.
  const append = (event: LoggingEvent): void => {
    const inlet = hooks.inlet() as Inlet<Settings>;
    const appenders = appendersOf(event.categoryName);
    const mark = takeMark(event);
    if (mark === "outward") for (const appender of appenders) uncaptured(() => appender(event));
    else dispatch(mark === "recorded" ? undefined : inlet, appenders, event, !inlet.options.exclusive);
  };
  // log4js only calls `forEach` on the list, and whoever else asks for it finds the real appenders.
  const forEach = (run: (appender: Appender) => void): void => run(append);
  const listed = (find: AppendersOf) => (name: string) =>
    hooks.inlet() ? Object.defineProperty([...find(name)], "forEach", { value: forEach }) : find(name);

  const send = (original: Copy["clustering"]["send"]) => (event: LoggingEvent) => {
    const inlet = hooks.inlet();
    const isPrimary = clustering.isMaster();
    if (inlet === undefined) return original(isPrimary || !hooks.current() ? event : marked(event, "outward"));
    const onlyForTree = isOnlyForTree(inlet, copy, event);
    if (isPrimary && !onlyForTree) return original(event);
    // A worker makes its own records if it can, since the primary may not be bound, or not even load log4js.
    const appenders = isPrimary ? appendersOf(event.categoryName) : standInsFor(appendersOf(event.categoryName));
    if (appenders !== undefined) dispatch(inlet, appenders, event, false);
    if (onlyForTree) return;
    if (appenders === undefined) original(event);
    else if (!inlet.options.exclusive) original(marked(event, "recorded"));
  };
  return [patch(categories, "appendersForCategory", listed), patch(clustering, "send", send)];
}

/** Whether the event is below log4js's own threshold, and was made only because a level in the tree asks for it. */
function isOnlyForTree(inlet: Inlet<Settings>, { categories }: Copy, event: LoggingEvent): boolean {
  if (inlet.options.loggerField === undefined && inlet.override(nameOf(event.categoryName)) === undefined) return false;
  return event.pid === process.pid && event.level.level < categories.getLevelForCategory(event.categoryName).level;
}

/** Every logging call asks this first, and so does an application that guards one with `isDebugEnabled()`. */
function hookIsLevelEnabled(hooks: Hooks<Settings>, copy: Copy, appendersOf: AppendersOf): () => void {
  const hasOnlyConsoles = (category: string): boolean =>
    appendersOf(category).every((appender) => wrapperOf(appender)?.isConsole);
  return patch(
    copy.logger,
    "isLevelEnabled",
    (isEnabled) =>
      function (this: Log4jsLogger, given: Log4jsLevel | string): boolean {
        const inlet = hooks.inlet();
        if (inlet === undefined) return isEnabled.call(this, given);
        const { levels, loggerField, exclusive } = inlet.options;
        // With `loggerField`, any call may name any logger.
        const least = loggerField ? inlet.lowestOverride() : inlet.override(nameOf(this.category))?.value;
        const level = least === undefined ? undefined : copy.levels.getLevel(given);
        if (least === undefined || level === undefined) return isEnabled.call(this, given);
        if (levelOf(levels, level).value >= least) return true;
        // The tree has turned it off, but the files keep their own threshold.
        const isOff = !loggerField && (exclusive || hasOnlyConsoles(this.category));
        return !isOff && isEnabled.call(this, given);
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
