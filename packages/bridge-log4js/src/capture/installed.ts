import { type Hooks, type Inlet, patch } from "@logweave/core/bridge";
import { kindOf } from "../library/appenders.ts";
import { hasStandIns, watchConfiguration } from "../library/configure.ts";
import { levelOf } from "../library/levels.ts";
import type { Appender, Copy, Log4js, Log4jsLevel, Log4jsLogger, LoggingEvent } from "../library/shapes.ts";
import { dispatch, print } from "./dispatch.ts";
import { emit, nameOf } from "./record.ts";
import type { Settings } from "./settings.ts";

/** Set in an event's `cluster`, the one part that a worker can add to: it has made the record already. */
const RECORDED = "logweave";

/** Hooks a copy of log4js whose inner modules are known. */
export function hookCopy(hooks: Hooks<Settings>, copy: Copy, log4js: Log4js): void {
  const { categories, clustering } = copy;
  const appendersOf = categories.appendersForCategory;
  const printOnly = (event: LoggingEvent): void => {
    if (clustering.isMaster() || hasStandIns(copy)) print(copy, appendersOf(event.categoryName), event);
  };
  const capture = (inlet: Inlet<Settings>, event: LoggingEvent, dry: boolean, written = !dry): void => {
    const blind = !clustering.isMaster() && !hasStandIns(copy);
    const outcome = blind ? { event, line: undefined } : dispatch(copy, appendersOf(event.categoryName), event, dry);
    if (outcome) emit(inlet, outcome.event, outcome.line, { logger: copy.logger, event, written, print: printOnly });
  };

  // Every event that is about to be appended comes by here, also one from a cluster worker or a TCP client.
  const append = (event: LoggingEvent): void => {
    const inlet = hooks.inlet() as Inlet<Settings>;
    const { exclusive } = inlet.options;
    if (event.cluster?.[RECORDED] === undefined) capture(inlet, event, exclusive);
    else if (!exclusive) {
      delete event.cluster[RECORDED];
      dispatch(copy, appendersOf(event.categoryName), event, false);
    }
  };
  const instead: Appender[] = [append];
  const undos = [
    patch(
      categories,
      "appendersForCategory",
      (original) => (name: string) => (hooks.inlet() ? instead : original(name)),
    ),
    patch(clustering, "send", (send) => (event: LoggingEvent) => {
      const inlet = hooks.inlet();
      if (inlet === undefined) return send(event);
      if (isOnlyForTree(inlet, copy, event)) return capture(inlet, event, true);
      if (clustering.isMaster()) return send(event);
      const { exclusive } = inlet.options;
      capture(inlet, event, true, !exclusive);
      if (!exclusive) send(markedAsRecorded(event));
    }),
    patch(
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
          if (inlet.options.exclusive || (clustering.isMaster() && appendersOf(this.category).every(isConsole)))
            return false;
          return isEnabled.call(this, given);
        },
    ),
    // Applications exit in its callback: by then the sink must have written its records too.
    patch(log4js, "shutdown", (shutdown) => (callback?: (error?: unknown) => void) => {
      const flushed = hooks.inlet()?.flush();
      if (!flushed || typeof callback !== "function") return shutdown(callback);
      return shutdown((error: unknown) => void flushed.then(() => callback(error)));
    }),
    watchConfiguration(copy, () => hooks.current() !== undefined),
  ];
  for (const undo of undos) hooks.onUnbind(undo);
}

const isConsole = (appender: Appender): boolean => typeof appender !== "function" || kindOf(appender) === "console";

/** Whether the event is below log4js's own threshold, and was made only because a level in the tree asks for it. */
function isOnlyForTree(inlet: Inlet<Settings>, { categories }: Copy, event: LoggingEvent): boolean {
  if (inlet.override(nameOf(event.categoryName)) === undefined || event.pid !== process.pid) return false;
  return event.level.level < categories.getLevelForCategory(event.categoryName).level;
}

/** `send` replaces `cluster` just before it serialises the event, so the mark goes in at that moment. */
function markedAsRecorded(event: LoggingEvent): LoggingEvent {
  const undo = patch(event, "serialise", (serialise) => () => {
    undo();
    event.cluster = { ...event.cluster, [RECORDED]: true };
    return serialise.call(event);
  });
  return event;
}
