import { Level, Logger, LogManager } from "@logweave/core";
import { reasonOf, tree } from "@logweave/core/internal";
import { MAX_LISTED, type Reply, type Request, type Row } from "./protocol.ts";

/** Carries out one request. Never throws. */
export function answer(line: string): Reply {
  let changes: [name: string, level: Level | null][];
  try {
    changes = (JSON.parse(line) as Request).set.map(([name, level]) => {
      if (typeof name !== "string") throw new TypeError("a logger's name must be a string");
      return [name, level === null ? null : Level.parse(level)];
    });
  } catch (error) {
    return { error: reasonOf(error), usage: true };
  }
  try {
    const bean = LogManager.getLoggingMXBean();
    if (changes.length > 0) {
      LogManager.getLogManager().checkAccess();
      // Unlike the bean, this makes a missing logger: it may be an ancestor, or one that has not logged yet.
      tree().batch(() => {
        for (const [name, level] of changes) Logger.getLogger(name).setLevel(level);
      });
    }
    const names = changes.length > 0 ? [...new Set(changes.map(([name]) => name))] : bean.getLoggerNames().sort();
    return { loggers: names.slice(0, MAX_LISTED).map(rowOf), omitted: Math.max(names.length - MAX_LISTED, 0) };
  } catch (error) {
    return { error: reasonOf(error), usage: false };
  }
}

function rowOf(name: string): Row {
  const logger = Logger.getLogger(name);
  return { name, level: logger.getEffectiveLevel().name, inherited: logger.getLevel() === null };
}
