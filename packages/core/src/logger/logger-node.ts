import { deliver, type Sink } from "../delivery/sink.ts";
import { reportDropped } from "../process/faults.ts";
import { type Filter, passes } from "../record/filter.ts";
import { Level, thresholdOf } from "../record/level.ts";
import type { LogRecord, ResourceBundle } from "../record/log-record.ts";
import { mainEntry } from "../record/main-entry.ts";
import type { FastPath } from "../record/plain-call.ts";
import { startUp, type Tree, tree } from "../tree/tree.ts";
import { isLastResort, lastResort } from "./last-resort.ts";
import { parentName, twinName } from "./names.ts";

/** What can be set on a logger. */
export interface Settings {
  level: Level | null;
  handlers: readonly Sink[];
  filter: Filter | null;
  useParentHandlers: boolean;
  /** Replaces the parent by name. */
  parent: LoggerNode | null;
  bundle: ResourceBundle | null;
}

const DEFAULTS: Readonly<Settings> = {
  level: null,
  handlers: [],
  filter: null,
  useParentHandlers: true,
  parent: null,
  bundle: null,
};

/**
 * A logger's place in the tree: its own settings, and those it inherits, cached. Parents are found by name and
 * know nothing of their children, so making or collecting an untouched logger changes nothing for any other.
 */
export class LoggerNode {
  readonly tree: Tree = tree();
  readonly name: string | null;
  /** The Logger that stands for this node. */
  readonly logger: Sink;
  settings: Readonly<Settings> = DEFAULTS;
  /** A record that has already passed a level of its own: that of a bridged library, or of a child logger. */
  admitted: LogRecord | undefined;
  /** Of "a" and "a.", which share a place, the JDK makes the later one the parent of the loggers below. */
  successor: LoggerNode | undefined;

  // The rest holds after resolve().
  epoch = -1;
  /** The least level value that reaches the handlers. */
  threshold = 0;
  /** The least level value that anyone wants, taps included. */
  minLevel = 0;
  effectiveLevel: Level = Level.INFO;
  /** The level set on this logger, or on its nearest ancestor below the root. */
  override: Level | undefined;
  bundle: ResourceBundle | undefined;
  sinks: readonly Sink[] = DEFAULTS.handlers;
  declare fastPath: FastPath | undefined;

  constructor(name: string | null, logger: Sink) {
    this.name = name;
    this.logger = logger;
  }

  /** Whether a record of this level value would go anywhere. This is all that a disabled call costs. */
  wants(value: number): boolean {
    return value >= this.resolve().minLevel;
  }

  /** Null for the root and, as in Java, for a named logger that is neither registered nor given a parent. */
  parent(): LoggerNode | null {
    if (this.settings.parent || this.name === "") return this.settings.parent;
    return this.name === null || this.tree.find(this.name) === this ? this.nextAbove() : null;
  }

  /** Whether this is the other, or one of its ancestors. */
  isAbove(other: LoggerNode | null): boolean {
    return other !== null && (other === this || this.isAbove(other.parent()));
  }

  /** The nearest registered ancestor by name. */
  nextAbove(): LoggerNode | null {
    for (let name = parentName(this.name ?? ""); ; name = parentName(name)) {
      const found = this.#find(name) ?? this.#find(twinName(name));
      if (found || name === "") return found?.successor ?? found ?? null;
    }
  }

  #find(name: string | undefined): LoggerNode | undefined {
    return name === undefined ? undefined : (this.tree.find(name) as LoggerNode | undefined);
  }

  /**
   * Enters the namespace; false if the name is taken. As in Java, its place there decides its parent, and makes it the
   * parent of the loggers next below, whatever `setParent` has said.
   */
  register(): boolean {
    const { tree } = this;
    if (!tree.add(this)) return false;
    this.successor = undefined;
    if (this.settings.parent) this.configure({ parent: null });
    const twin = this.#find(twinName(this.name as string));
    if (twin) {
      twin.successor = this;
      twin.configure({ parent: twin.parent() });
    }
    for (const other of tree.adopted as Set<LoggerNode>) {
      if (!other.successor && other.nextAbove() === this) other.configure({ parent: null });
    }
    // An earlier `setParent` may have put its parent below it.
    if (tree.adopted.size > 0 && this.isAbove(this.parent())) this.configure({ parent: this.#find("") });
    // What it was set to, or had worked out, before now took no account of its place.
    if (this.#keepIfConfigured() || this.epoch >= 0) tree.changed();
    return true;
  }

  /** Changes settings, without any check of access. */
  configure(changes: Partial<Settings>): void {
    const settings = { ...this.settings, ...changes };
    this.settings = settings;
    if (this.name === "") {
      if ("level" in changes) this.tree.rootLevelChosen = settings.level !== null;
      if (settings.handlers.length > 0) this.tree.configured = true;
    }
    this.#keepIfConfigured();
    this.tree.changed();
  }

  /** A registered logger with settings of its own must outlive the application's references to it. True if it is one. */
  #keepIfConfigured(): boolean {
    if (this.name === null || this.tree.find(this.name) !== this) return false;
    const { handlers, useParentHandlers, level, filter, parent, bundle } = this.settings;
    const touched = handlers.length > 0 || !useParentHandlers || (level ?? filter ?? parent ?? bundle) !== null;
    this.tree.keep(this, touched || this.name === "");
    if (parent === null) this.tree.adopted.delete(this);
    else this.tree.adopted.add(this);
    return touched;
  }

  /** Brings the inherited settings up to date. */
  resolve(): this {
    if (this.epoch !== this.tree.epoch) this.#inherit();
    return this;
  }

  #inherit(): void {
    // The main entry may have been loaded since this logger was made.
    startUp(this.tree);
    const { level, handlers, useParentHandlers, bundle } = this.settings;
    const parent = this.parent()?.resolve();
    this.effectiveLevel = level ?? parent?.effectiveLevel ?? Level.INFO;
    this.override = this.name === "" ? undefined : (level ?? parent?.override);
    this.threshold = thresholdOf(this.effectiveLevel);
    this.minLevel = minLevelWith(this.tree, this.threshold);
    this.bundle = bundle ?? parent?.bundle;
    const inherited = (useParentHandlers && (parent ? parent.sinks : lastResort(this.tree))) || DEFAULTS.handlers;
    const own = handlers.length > 0;
    this.sinks = own ? [...handlers, ...inherited.filter((sink) => !isLastResort(sink))] : inherited;
    this.fastPath = mainEntry().fastPathFor?.(this as never);
    this.epoch = this.tree.epoch;
  }

  /** Passes a record through the filter to the taps and, if it is of a level that they hear, the handlers. */
  publish(given: LogRecord, forHandlers: boolean): void {
    const { transform, throttle, taps, beforeNextRecord } = this.tree;
    if (beforeNextRecord) {
      this.tree.beforeNextRecord = undefined;
      beforeNextRecord();
    }
    if (!passes(this.settings.filter, given)) return;
    let record = given;
    try {
      if (transform) record = transform(given);
    } catch (error) {
      // The transform is what removes secrets: without it the record must not go out.
      reportDropped("redaction", error);
      return;
    }
    const shown = forHandlers && (!throttle || throttle(record));
    for (const { sink, threshold } of taps) {
      if (threshold === undefined ? shown : (record.level ?? Level.INFO).value >= threshold) deliver(sink, record);
    }
    if (shown) for (const sink of this.resolve().sinks) deliver(sink, record);
  }
}

/** The least level value that anyone wants, if the handlers want this one. */
export function minLevelWith({ taps }: Tree, threshold: number): number {
  return taps.reduce((least, tap) => Math.min(least, tap.threshold ?? least), threshold);
}
