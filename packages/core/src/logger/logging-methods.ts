import type { Sink } from "../delivery/sink.ts";
import { reasonOf, reportDropped, warn } from "../process/faults.ts";
import { activeCall } from "../record/caller.ts";
import { mergeFields } from "../record/fields.ts";
import { isLevel, Level, type LevelLike, thresholdOf } from "../record/level.ts";
import { isRecord, type LogRecord, type RecordOptions, type ResourceBundle } from "../record/log-record.ts";
import { mainEntry } from "../record/main-entry.ts";
import { bindLevelMethods } from "./bound-methods.ts";
import { recordOf, unwrapped } from "./call.ts";
import type { ChildSettings } from "./child.ts";
import { LoggerNode, minLevelWith } from "./logger-node.ts";

const NODE = Symbol.for("logweave.node");

/** The node of a logger, of any copy of this package; undefined for anything else. */
export function nodeOf(logger: LoggingMethods): LoggerNode {
  return (logger as unknown as { [NODE]: LoggerNode } | undefined)?.[NODE] as LoggerNode;
}

/** What a logger has as a child; undefined if it is none. */
export let childOf: (logger: LoggingMethods) => ChildSettings | undefined;
/** Gives a child a level for itself alone. */
export let setChildLevel: (child: LoggingMethods, level: Level) => void;

/** The options of a call of `log` with a level. It has none, but having an object makes its pattern Java's. */
const JAVA_CALL: RecordOptions = {};

/**
 * The half of Logger that logs. None of these methods throws. After the message, a plain object becomes the record's
 * fields, an Error its `thrown`, and anything else its parameters. A function as the message is called only if needed.
 * The level methods, such as `info`, also fill in `%s` and its kin, and work when taken off their logger.
 */
export abstract class LoggingMethods implements Sink {
  readonly #node: LoggerNode;
  readonly #child: ChildSettings | undefined;
  /** Decides which calls are wanted: the node, unless this is a child with a level of its own. */
  #levels: Pick<LoggerNode, "wants">;

  static {
    childOf = (logger) => logger.#child;
    setChildLevel = (child, level) => {
      (child.#child as ChildSettings).level = level;
      const [node, threshold] = [child.#node, thresholdOf(level)];
      child.#levels = { wants: (value) => value >= minLevelWith(node.tree, threshold) };
    };
    Object.defineProperty(LoggingMethods.prototype, NODE, {
      get(this: LoggingMethods) {
        return #node in this ? this.#node : undefined;
      },
    });
  }

  constructor(name: string | null, child?: ChildSettings) {
    this.#node = child?.node ?? new LoggerNode(name, this);
    this.#child = child;
    this.#levels = this.#node;
    if (child?.level) setChildLevel(this, child.level);
    bindLevelMethods(this, new.target.prototype);
    if (this.log !== LoggingMethods.prototype.log) overloadLog(this);
  }

  /** Whether a record of this level would go anywhere. */
  isLoggable(level: LevelLike): boolean {
    return this.#levels.wants(levelOf(level).value);
  }

  /** Every logging method ends here. A subclass's `log` is called with records alone, and sees each one once. */
  log(record: LogRecord): void;
  /** Logs a message at a level. (The type admits a record only so that an override may take nothing else.) */
  log(level: LevelLike | LogRecord, message: unknown, ...details: unknown[]): void;
  log(first: LogRecord | LevelLike, ...rest: unknown[]): void {
    if (isRecord(first)) this.#publish(first);
    else {
      // Code that takes this for a console calls log("text"), with no level.
      const level = rest.length > 0 ? knownLevel(first) : undefined;
      if (!level) this.#levels.wants(800) && this.#emit(undefined, Level.INFO, first, ...rest);
      else if (this.#levels.wants(level.value)) this.#emit(rest.length > 1 ? JAVA_CALL : undefined, level, ...rest);
    }
  }

  /** Like `log`, naming the calling class and method. */
  logp(level: LevelLike, sourceClass: string, sourceMethod: string, message: unknown, ...details: unknown[]): void {
    if (this.isLoggable(level)) this.#emit({ sourceClass, sourceMethod }, levelOf(level), message, ...details);
  }

  /** Like `logp`, translating the message by the given resource bundle rather than the logger's. */
  logrb(
    level: LevelLike,
    sourceClass: string,
    sourceMethod: string,
    bundle: string | ResourceBundle | null,
    message: unknown,
    ...details: unknown[]
  ): void;
  /** Like `log`, translating the message by the given resource bundle rather than the logger's. */
  logrb(level: LevelLike, bundle: ResourceBundle, message: unknown, ...details: unknown[]): void;
  logrb(level: LevelLike, ...rest: unknown[]): void {
    if (!this.isLoggable(level)) return;
    const named = typeof rest[0] !== "object" || rest[0] === null;
    const [sourceClass, sourceMethod] = (named ? rest.splice(0, 2) : []) as string[];
    const resourceBundle = bundleOf(rest.shift() as string | ResourceBundle | null);
    this.#emit({ sourceClass, sourceMethod, resourceBundle }, levelOf(level), ...rest);
  }

  /** Logs "ENTRY" at FINER, with a parameter or an array of them. */
  entering(sourceClass: string, sourceMethod: string, ...given: unknown[]): void {
    if (!this.#levels.wants(400)) return;
    const parameters = given.length > 0 ? unwrapped(given) : undefined;
    const pattern = `ENTRY${parameters?.map((_, index) => ` {${index}}`).join("") ?? ""}`;
    this.#emit({ sourceClass, sourceMethod, parameters }, Level.FINER, pattern);
  }

  /** Logs "RETURN" at FINER, with the result if one is given. */
  exiting(sourceClass: string, sourceMethod: string, ...result: [] | [unknown]): void {
    if (!this.#levels.wants(400)) return;
    const parameters = result.length > 0 ? result : undefined;
    this.#emit({ sourceClass, sourceMethod, parameters }, Level.FINER, parameters ? "RETURN {0}" : "RETURN");
  }

  /** Logs "THROW" at FINER. */
  throwing(sourceClass: string, sourceMethod: string, thrown: unknown): void {
    if (this.#levels.wants(400)) this.#emit({ sourceClass, sourceMethod, thrown }, Level.FINER, "THROW");
  }

  // The level values are literals, and the arguments are only ever spread, so that a disabled call allocates nothing.

  /** Logs at FATAL: the application cannot go on. */
  fatal(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(1100)) this.#emit(undefined, Level.FATAL, message, ...details);
  }

  /** Logs at SEVERE: a serious failure. */
  severe(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(1000)) this.#emit(undefined, Level.SEVERE, message, ...details);
  }

  /** Logs at WARNING: a possible problem. */
  warning(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(900)) this.#emit(undefined, Level.WARNING, message, ...details);
  }

  /** Logs at INFO: what is of interest in normal running. */
  info(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(800)) this.#emit(undefined, Level.INFO, message, ...details);
  }

  /** Logs at CONFIG: how the program is set up. */
  config(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(700)) this.#emit(undefined, Level.CONFIG, message, ...details);
  }

  /** Logs at FINE: broad tracing. */
  fine(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(500)) this.#emit(undefined, Level.FINE, message, ...details);
  }

  /** Logs at FINER: detailed tracing. */
  finer(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(400)) this.#emit(undefined, Level.FINER, message, ...details);
  }

  /** Logs at FINEST: the most detailed tracing. */
  finest(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(300)) this.#emit(undefined, Level.FINEST, message, ...details);
  }

  /** The same as `severe`. */
  error(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(1000)) this.#emit(undefined, Level.SEVERE, message, ...details);
  }

  /** The same as `warning`. */
  warn(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(900)) this.#emit(undefined, Level.WARNING, message, ...details);
  }

  /** The same as `fine`. */
  debug(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(500)) this.#emit(undefined, Level.FINE, message, ...details);
  }

  /** The same as `finest`. */
  trace(message?: unknown, ...details: unknown[]): void {
    if (this.#levels.wants(300)) this.#emit(undefined, Level.FINEST, message, ...details);
  }

  /** Logs nothing. pino has this method, so code written for pino may ask for it. */
  silent(..._ignored: unknown[]): void {}

  #emit(given: RecordOptions | undefined, level: Level, message?: unknown, ...details: unknown[]): void {
    const node = this.#node;
    const { sequence, entry } = activeCall;
    try {
      if (!given && node.resolve().fastPath?.take(this.#child, level, message, details)) return;
      const record = recordOf(node, this.#child, given, level, message, details);
      activeCall.sequence = record.sequenceNumber;
      activeCall.entry = this.#emit;
      this.#handOver(record);
    } catch (error) {
      reportDropped(`logger "${node.name}"`, error);
    } finally {
      activeCall.sequence = sequence;
      activeCall.entry = entry;
    }
  }

  /** Passes a record to the logger in the tree, whose `log` a subclass may override. */
  #handOver(record: LogRecord): void {
    const node = this.#node;
    const level = this.#child?.level;
    if (!level) node.logger.log(record);
    else if ((record.level ?? Level.INFO).value < thresholdOf(level)) node.publish(record, false);
    else {
      node.admitted = record;
      node.logger.log(record);
      node.admitted = undefined;
    }
  }

  #publish(record: LogRecord): void {
    const node = this.#node;
    if (this.#child) {
      this.#handOver(record.with({ fields: mergeFields(this.#child.fields, record.fields ?? {}) }));
      return;
    }
    const { level = Level.INFO, millis, loggerName } = record;
    const admitted = node.admitted?.sequenceNumber === record.sequenceNumber;
    if (!node.wants(level.value) && !admitted) return;
    const complete =
      record.level !== undefined && millis !== undefined && (loggerName !== undefined || node.name === null);
    node.publish(
      complete
        ? record
        : record.with({ level, millis: millis ?? Date.now(), loggerName: loggerName ?? node.name ?? undefined }),
      admitted || level.value >= node.threshold,
    );
  }
}

/** Java overloads `log`; here an override replaces all of its forms. This keeps the forms that take a level from it. */
function overloadLog(logger: LoggingMethods): void {
  function log(this: LoggingMethods, ...all: unknown[]): void {
    const owner = isRecord(all[0]) ? Object.getPrototypeOf(logger) : LoggingMethods.prototype;
    Reflect.apply(owner.log, this, all);
  }
  Object.defineProperty(logger, "log", { value: log, writable: true, configurable: true });
}

function knownLevel(level: unknown): Level | undefined {
  try {
    return isLevel(level) ? level : Level.parse(level as string);
  } catch {
    return undefined;
  }
}

/** A wrong level must not cost the record, so it is reported and read as INFO. */
function levelOf(level: LevelLike): Level {
  const known = knownLevel(level);
  if (!known) warn(`"${reasonOf(level)}" is not a level; INFO is used instead`);
  return known ?? Level.INFO;
}

/** Throws if there is no such resource bundle. */
export function bundleNamed(name: string): ResourceBundle {
  const { getBundle } = mainEntry();
  if (!getBundle) throw new Error('Resource bundles need import "@logweave/core"');
  return getBundle(name);
}

/** As in Java, a missing bundle leaves the message untranslated. */
function bundleOf(bundle: string | ResourceBundle | null): ResourceBundle | undefined {
  try {
    return typeof bundle === "string" ? bundleNamed(bundle) : (bundle ?? undefined);
  } catch (error) {
    warn(reasonOf(error));
    return undefined;
  }
}
