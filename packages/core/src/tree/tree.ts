import type { Sink } from "../delivery/sink.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { shared } from "../process/shared.ts";
import type { LogRecord } from "../record/log-record.ts";
import { mainEntry } from "../record/main-entry.ts";

/** What the tree needs to know of a named logger. */
export interface Named {
  readonly name: string | null;
}

/** A sink that hears every logger. Without a threshold it follows the loggers' levels. */
export interface Tap {
  readonly sink: Sink;
  readonly threshold: number | undefined;
}

/** The namespace of loggers, and the settings that apply to all of them. One for all copies of this package. */
export class Tree {
  /** Rises with every change. A logger's cached settings hold while it stays the same. */
  epoch = 0;
  /** Whether the root's level was chosen, rather than being the default INFO. Only a chosen one applies to bridges. */
  rootLevelChosen = false;
  /** Until the application configures logging, a record that finds no handler goes to stderr. */
  configured = false;
  /** Whether the configuration named by the environment has been looked for. */
  started = false;
  /** Held so that, as in Java, it always exists. */
  globalLogger: Sink | undefined;
  taps: readonly Tap[] = [];
  /** The keys of the present configuration. */
  properties: Map<string, string> = new Map();
  /** Applied to every record before any handler or tap sees it. */
  transform: ((record: LogRecord) => LogRecord) | undefined;
  /** Whether a record may go to the handlers. Taps with a level of their own hear it either way. */
  throttle: ((record: LogRecord) => boolean) | undefined;
  /** Runs once, before the next record is published. A bridge that holds a record back uses it to keep the order. */
  beforeNextRecord: (() => void) | undefined;
  /** The censor for a name that `transform` takes for a secret's. For values that become text before it sees them. */
  censorOf: ((name: string) => string | undefined) | undefined;
  /** Throws when the configuration is locked against the caller. */
  checkAccess: () => void = () => {};
  /** The LogManager, once there is one; a subclass may change how loggers are found and added. */
  manager: { getLogger(name: string): unknown; addLogger(logger: never): boolean } | undefined;
  /** Gives a newly registered logger what the present configuration holds for it. */
  onAdd: ((node: Named) => void) | undefined;
  /** The registered nodes whose parent is set, rather than found by name. */
  readonly adopted: Set<Named> = new Set();
  /** Called after each change, or batch of changes. */
  readonly listeners: Set<() => void> = new Set();

  readonly #nodes = new Map<string, WeakRef<Named>>();
  readonly #kept = new Set<Named>();
  readonly #collected = new FinalizationRegistry<string>((name) => {
    if (!this.find(name)) this.#nodes.delete(name);
  });
  #batches = 0;

  find(name: string): Named | undefined {
    return this.#nodes.get(name)?.deref();
  }

  /** Enters a node under its name, weakly. False if the name is taken. */
  add(node: Named): boolean {
    if (node.name === null || this.find(node.name)) return false;
    this.#nodes.set(node.name, new WeakRef(node));
    this.#collected.register(node, node.name);
    this.onAdd?.(node);
    return true;
  }

  /** Keeps a node from being collected, or stops doing so. */
  keep(node: Named, kept: boolean): void {
    if (kept) this.#kept.add(node);
    else this.#kept.delete(node);
  }

  /** The nodes that have settings of their own, and the root. */
  kept(): Named[] {
    return [...this.#kept];
  }

  names(): string[] {
    return [...this.#nodes.keys()].filter((name) => this.find(name));
  }

  changed(): void {
    this.epoch++;
    if (this.#batches > 0) return;
    for (const listener of this.listeners) {
      try {
        listener();
      } catch (error) {
        warn(`a listener for levels failed: ${reasonOf(error)}`);
      }
    }
  }

  /** Makes several changes, and tells the listeners once. */
  batch<T>(change: () => T): T {
    this.#batches++;
    try {
      return change();
    } finally {
      this.#batches--;
      this.changed();
    }
  }
}

let cached: Tree | undefined;

export function tree(): Tree {
  cached ??= shared("tree", () => new Tree());
  return cached;
}

/** Reads the configuration that the environment names, unless that is done or the main entry is not loaded. */
export function startUp(state: Tree): void {
  const action = state.started ? undefined : mainEntry().startUp;
  if (!action) return;
  state.started = true;
  action();
}
