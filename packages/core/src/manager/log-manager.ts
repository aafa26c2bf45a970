import { activeConfiguration, type ConfigurationListener } from "../config/active-configuration.ts";
import { apply, resetAll } from "../config/apply.ts";
import type { ConfigurationSource } from "../config/configuration.ts";
import { startFor } from "../config/configure.ts";
import { bytesOf, isStream, planOf } from "../config/source.ts";
import { type Logger, startedTree } from "../logger/logger.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import { nodeOf } from "../logger/logging-methods.ts";
import { shared } from "../process/shared.ts";
import { type ConfigurationKey, presentRights, takeLock } from "../tree/lock.ts";
import { tree } from "../tree/tree.ts";
import { type LoggingMXBean, loggingMXBean } from "./logging-mx-bean.ts";

/** Keeps the namespace of loggers and the configuration. LOGWEAVE_MANAGER can name a module with a subclass. */
export class LogManager {
  /** The bean's name in Java. Nothing is registered under it here: `logweave level` is the bean's client. */
  static readonly LOGGING_MXBEAN_NAME = "java.util.logging:type=Logging";

  protected constructor() {}

  /** The one manager of this thread. */
  static getLogManager(): LogManager {
    const loggers = startedTree();
    loggers.manager ??= new LogManager();
    return loggers.manager as LogManager;
  }

  /** Reads and sets levels by the names of loggers. */
  static getLoggingMXBean(): LoggingMXBean {
    return shared("bean", () => loggingMXBean(LogManager.getLogManager));
  }

  /** Registers a named logger, and gives it its configuration. False if the name is taken. */
  addLogger(logger: Logger): boolean {
    const node = nodeOf(logger);
    if (typeof node?.name !== "string") throw new TypeError("addLogger needs a Logger with a name");
    return node.register();
  }

  /** The logger of this name, if there is one. One without settings that nothing refers to may have been collected. */
  getLogger(name: string): Logger | null {
    if (typeof name !== "string") throw new TypeError(`A logger's name must be a string, not ${typeof name}`);
    return ((tree().find(name) as LoggerNode | undefined)?.logger as Logger | undefined) ?? null;
  }

  /** The names of the loggers that exist. */
  getLoggerNames(): string[] {
    return tree().names();
  }

  /** The value of a key of the configuration in force. */
  getProperty(name: string): string | null {
    return tree().properties.get(name) ?? null;
  }

  /**
   * Resets, then applies a configuration: by default the file in LOGWEAVE_CONFIG, if any. As in Java, a bad value in
   * properties is reported and skipped. What cannot be read at all throws a ConfigurationError, and changes nothing.
   */
  readConfiguration(source?: ConfigurationSource): void;
  /**
   * The same for a stream of bytes or text, once it has ended. The promise rejects if it cannot be read.
   * (The types are this wide so that a subclass may override the first form alone.)
   */
  readConfiguration(source?: ConfigurationSource | AsyncIterable<Uint8Array | string>): void | Promise<void>;
  readConfiguration(source?: ConfigurationSource | AsyncIterable<Uint8Array | string>): void | Promise<void> {
    if (isStream(source)) {
      this.checkAccess();
      const withRights = presentRights();
      return bytesOf(source).then((bytes) => withRights(() => this.readConfiguration(bytes)));
    }
    const chosen = source === undefined ? process.env.LOGWEAVE_CONFIG || {} : source;
    startFor(chosen);
    this.checkAccess();
    const plan = planOf(chosen, source !== undefined);
    apply(plan, { tolerates: () => true, reset: true });
  }

  /** Removes and closes the handlers of all named loggers, clears their levels, and sets the root's to INFO. */
  reset(): void | Promise<void> {
    this.checkAccess();
    return resetAll();
  }

  /** The listener is called after each configuration is applied. */
  addPropertyChangeListener(listener: ConfigurationListener): void {
    if (typeof listener !== "function" && typeof listener?.propertyChange !== "function") {
      throw new TypeError("addPropertyChangeListener needs a function, or an object with propertyChange()");
    }
    this.checkAccess();
    activeConfiguration().listeners.add(listener);
  }

  /** Does nothing for a listener that was never added. */
  removePropertyChangeListener(listener: ConfigurationListener | null): void {
    this.checkAccess();
    if (listener !== null) activeConfiguration().listeners.delete(listener);
  }

  /** Throws a SecurityError if the configuration is locked and the caller is not inside the key's `use`. */
  checkAccess(): void {
    tree().checkAccess();
  }

  /** From now on, only code inside the key's `use` changes named loggers, handlers or the configuration. */
  lock(): ConfigurationKey {
    return takeLock();
  }
}
