import { finishAll } from "../delivery/compose.ts";
import { requireSink, type Sink } from "../delivery/sink.ts";
import type { Fields } from "../record/fields.ts";
import { type Filter, requireFilter } from "../record/filter.ts";
import { Level, type LevelLike } from "../record/level.ts";
import type { ResourceBundle } from "../record/log-record.ts";
import { mainEntry } from "../record/main-entry.ts";
import { startUp, type Tree, tree } from "../tree/tree.ts";
import { type ChildOptions, type ChildSettings, childSettings } from "./child.ts";
import { javaScriptName, parseJavaScriptLevel } from "./level-names.ts";
import type { LoggerNode, Settings } from "./logger-node.ts";
import { bundleNamed, childOf, LoggingMethods, nodeOf, setChildLevel } from "./logging-methods.ts";

/** Set by `child` for the one constructor call that follows, so that the constructor keeps Java's signature. */
let nextChild: ChildSettings | undefined;

/** A named source of records. Names form a tree by their dots, and levels and handlers are inherited down it. */
export class Logger extends LoggingMethods {
  static readonly GLOBAL_LOGGER_NAME = "global";

  /** For subclasses; otherwise use `getLogger`. A named instance has no parent until `LogManager.addLogger` takes it. */
  protected constructor(name: string | null, resourceBundleName?: string | null) {
    super(name ?? null, nextChild);
    nextChild = undefined;
    if (name !== "") startedTree();
    if (typeof resourceBundleName === "string") nodeOf(this).configure({ bundle: bundleNamed(resourceBundleName) });
  }

  /** The logger of this name, made if need be; "" is the root. A logger keeps the first resource bundle it is given. */
  static getLogger(name: string, resourceBundleName?: string | null): Logger {
    if (typeof name !== "string") throw new TypeError(`A logger's name must be a string, not ${typeof name}`);
    const state = startedTree();
    const find = (): Logger | undefined =>
      (state.manager ? state.manager.getLogger(name) : (state.find(name) as LoggerNode | undefined)?.logger) as Logger;
    let logger = find();
    if (!logger) {
      logger = new Logger(name);
      const added = state.manager ? state.manager.addLogger(logger as never) : nodeOf(logger).register();
      if (!added) logger = find() ?? logger;
    }
    if (resourceBundleName !== undefined && logger.getResourceBundleName() !== resourceBundleName) {
      refuseSecondBundle(logger, resourceBundleName);
      nodeOf(logger).configure({ bundle: bundleNamed(resourceBundleName as string) });
    }
    return logger;
  }

  /** A logger outside the namespace, below the root. Its settings are exempt from the LogManager's lock. */
  static getAnonymousLogger(resourceBundleName?: string | null): Logger {
    return new Logger(null, resourceBundleName);
  }

  /** The logger named "global", for casual use. */
  static getGlobal(): Logger {
    return Logger.getLogger(Logger.GLOBAL_LOGGER_NAME);
  }

  /** The same as `getGlobal()`. */
  static get global(): Logger {
    return Logger.getGlobal();
  }

  /** This logger, with the same name and settings, adding these fields to each record. A call's own fields win. */
  child(fields: Fields, options?: ChildOptions): Logger {
    const node = nodeOf(this);
    nextChild = childSettings(node, childOf(this), fields, options);
    return new Logger(node.name);
  }

  /**
   * The level in force, under the name that JavaScript's loggers use, such as "debug" or "silent". Setting it is
   * `setLevel`, except on a child, which gets a level for itself alone.
   */
  get level(): string {
    return javaScriptName(childOf(this)?.level ?? this.getEffectiveLevel());
  }

  set level(level: LevelLike) {
    if (mainEntry().keepAsOwnLevel?.(this as never, level)) return;
    const parsed = parseJavaScriptLevel(level);
    const child = childOf(this);
    if (!child) this.setLevel(parsed);
    else {
      child.node.tree.checkAccess();
      setChildLevel(this, parsed);
    }
  }

  /** Null for an anonymous logger. */
  getName(): string | null {
    return nodeOf(this).name;
  }

  /** The logger's own level; null when it is inherited. */
  getLevel(): Level | null {
    return nodeOf(this).settings.level;
  }

  /** The level in force: the logger's own, or its nearest ancestor's. */
  getEffectiveLevel(): Level {
    return nodeOf(this).resolve().effectiveLevel;
  }

  /** Null makes the logger inherit its level. */
  setLevel(level: LevelLike | null): void {
    this.#configure({ level: level === null ? null : Level.parse(level) });
  }

  /** Adds a Handler, or any other sink. */
  addHandler(handler: Sink): void {
    this.#configure({ handlers: [...this.getHandlers(), requireSink(handler, "addHandler")] });
  }

  /** Removes a handler, without closing it. */
  removeHandler(handler: Sink): void {
    const handlers = this.getHandlers();
    const index = handlers.indexOf(handler);
    this.#configure({ handlers: handlers.filter((_, at) => at !== index) });
  }

  /** A copy of the logger's own handlers, without those that it inherits. */
  getHandlers(): Sink[] {
    return [...nodeOf(this).settings.handlers];
  }

  /** This logger's filter, or null if there is none. */
  getFilter(): Filter | null {
    return nodeOf(this).settings.filter;
  }

  /** The filter sees this logger's own records, not those of its descendants. */
  setFilter(filter: Filter | null): void {
    this.#configure({ filter: requireFilter(filter, "setFilter") });
  }

  /** Whether records also go to the ancestors' handlers. */
  getUseParentHandlers(): boolean {
    return nodeOf(this).settings.useParentHandlers;
  }

  /** With false, records stop at this logger's handlers. */
  setUseParentHandlers(use: boolean): void {
    if (typeof use !== "boolean") throw new TypeError("setUseParentHandlers needs true or false");
    this.#configure({ useParentHandlers: use });
  }

  /** The nearest existing ancestor; null for the root. */
  getParent(): Logger | null {
    return (nodeOf(this).parent()?.logger as Logger | undefined) ?? null;
  }

  /** Holds until a logger is registered between this one and its ancestors by name. Refuses a circle. */
  setParent(parent: Logger): void {
    const node = nodeOf(parent);
    if (!node) throw new TypeError("setParent needs a Logger");
    if (nodeOf(this).isAbove(node)) throw new RangeError(`Logger "${this.getName()}" cannot be its own ancestor`);
    this.#configure({ parent: node });
  }

  /** The logger's own bundle; null when it is inherited. */
  getResourceBundle(): ResourceBundle | null {
    return nodeOf(this).settings.bundle;
  }

  /** The name of this logger's resource bundle, or null if there is none. */
  getResourceBundleName(): string | null {
    return this.getResourceBundle()?.name ?? null;
  }

  /** Throws a RangeError if the logger already has a bundle of another name. */
  setResourceBundle(bundle: ResourceBundle): void {
    if (typeof bundle?.getString !== "function") throw new TypeError("setResourceBundle needs a resource bundle");
    refuseSecondBundle(this, bundle.name);
    this.#configure({ bundle });
  }

  /** Flushes every handler and tap that this logger's records reach. */
  flush(): void | Promise<void> {
    const node = nodeOf(this).resolve();
    return finishAll([...node.sinks, ...node.tree.taps.map(({ sink }) => sink)], "flush");
  }

  override toString(): string {
    return this.getName() === null ? "Logger (anonymous)" : `Logger "${this.getName()}"`;
  }

  /** A logger among a record's fields is written as its `toString()`, not as its methods. */
  toJSON(): string {
    return `${this}`;
  }

  #configure(changes: Partial<Settings>): void {
    const node = nodeOf(this);
    startUp(node.tree);
    if (node.name !== null) node.tree.checkAccess();
    node.configure(changes);
  }
}

class RootLogger extends Logger {
  constructor() {
    super("");
    const node = nodeOf(this);
    node.register();
    node.configure({ level: Level.INFO });
    node.tree.rootLevelChosen = false;
  }
}

function refuseSecondBundle(logger: Logger, name: string | null): void {
  const present = logger.getResourceBundleName();
  if (present === null || present === name) return;
  throw new RangeError(
    `Logger "${logger.getName()}" already has the resource bundle ${present}, so it cannot take ${name}`,
  );
}

/** The tree, with its root, and configured as the environment asks. */
export function startedTree(): Tree {
  const state = tree();
  if (state.started) return state;
  const isNew = state.find("") === undefined;
  if (isNew) new RootLogger();
  startUp(state);
  if (isNew) state.globalLogger = Logger.getGlobal();
  return state;
}
