type LevelMethods = Record<
  | "fatal"
  | "severe"
  | "warning"
  | "info"
  | "config"
  | "fine"
  | "finer"
  | "finest"
  | "error"
  | "warn"
  | "debug"
  | "trace",
  (...args: unknown[]) => void
>;

/**
 * Gives a logger level methods that work without it, as in `promise.catch(log.error)`. Each looks up the class's method
 * when it is called, so overrides and spies on a prototype apply. They are written out, not made in a loop, so that the
 * engine optimises each by itself and a disabled call stays free.
 */
export function bindLevelMethods(logger: LevelMethods, prototype: LevelMethods): void {
  logger.fatal = (...args) => prototype.fatal.apply(logger, args);
  logger.severe = (...args) => prototype.severe.apply(logger, args);
  logger.warning = (...args) => prototype.warning.apply(logger, args);
  logger.info = (...args) => prototype.info.apply(logger, args);
  logger.config = (...args) => prototype.config.apply(logger, args);
  logger.fine = (...args) => prototype.fine.apply(logger, args);
  logger.finer = (...args) => prototype.finer.apply(logger, args);
  logger.finest = (...args) => prototype.finest.apply(logger, args);
  logger.error = (...args) => prototype.error.apply(logger, args);
  logger.warn = (...args) => prototype.warn.apply(logger, args);
  logger.debug = (...args) => prototype.debug.apply(logger, args);
  logger.trace = (...args) => prototype.trace.apply(logger, args);
}
