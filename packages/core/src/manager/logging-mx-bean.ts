import type { Logger } from "../logger/logger.ts";
import type { LevelLike } from "../record/level.ts";

/** The levels of the registered loggers, by name alone, for tools that manage a running process. */
export interface LoggingMXBean {
  /** The names of the loggers that exist. */
  getLoggerNames(): string[];
  /** The name of the logger's own level; "" if it inherits one, and null if there is no such logger. */
  getLoggerLevel(name: string): string | null;
  /** Null makes the logger inherit. Throws a RangeError if there is no such logger or level. */
  setLoggerLevel(name: string, level: LevelLike | null): void;
  /** "" for the root itself and for its children; null if there is no such logger. */
  getParentLoggerName(name: string): string | null;
}

interface Namespace {
  getLogger(name: string): Logger | null;
  getLoggerNames(): string[];
}

export function loggingMXBean(namespace: () => Namespace): LoggingMXBean {
  return {
    getLoggerNames: () => namespace().getLoggerNames(),
    getLoggerLevel(name) {
      const logger = namespace().getLogger(name);
      return logger && (logger.getLevel()?.name ?? "");
    },
    setLoggerLevel(name, level) {
      const logger = namespace().getLogger(name);
      if (!logger) throw new RangeError(`Logger "${name}" does not exist`);
      logger.setLevel(level);
    },
    getParentLoggerName(name) {
      const logger = namespace().getLogger(name);
      return logger && (logger.getParent()?.getName() ?? "");
    },
  };
}
