import { activeConfiguration } from "../config/active-configuration.ts";
import { finishAll } from "../delivery/compose.ts";
import { rememberOrigin } from "../delivery/origins.ts";
import { deliver, type Sink, uncaptured } from "../delivery/sink.ts";
import { Logger, startedTree } from "../logger/logger.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import { nodeOf } from "../logger/logging-methods.ts";
import { loggerNameOf } from "../logger/names.ts";
import { redactText } from "../process/active-redaction.ts";
import { reportDropped } from "../process/faults.ts";
import { preview } from "../process/preview.ts";
import { Level, thresholdOf } from "../record/level.ts";
import { LogRecord, type RecordOptions } from "../record/log-record.ts";
import { printableArguments } from "./printable-arguments.ts";
import { redactPrinted } from "./redact-printed.ts";
import { type HeldRecord, type Standby, standby } from "./standby.ts";

const MAX_CACHED_NAMES = 5000;

/** The parts of a captured event beside its level and content. */
export interface Captured extends Omit<RecordOptions, "source" | "loggerName" | "parameters" | "resourceBundle"> {
  /** The library's name for its logger. `:` is read as `.`; without a name the record goes to the source's logger. */
  readonly name?: string;
  /** Replaces the bridge's source, as "stderr" does in the bridge that also captures stdout. */
  readonly source?: string;
  /** The library was switched on for this name from outside, as by DEBUG. That counts as a level set on the name. */
  readonly requested?: boolean;
  /** Handed to the library's outward sink with the record, so that it can skip what the library has written itself. */
  readonly origin?: unknown;
}

/** Where a bridge hands in what it captures: it applies the levels, makes the record, and delivers it. */
export class Inlet<Options = unknown> {
  readonly options: Options;
  readonly #source: string;
  readonly #floor: number;
  readonly #sink: Sink | undefined;
  readonly #nodes = new Map<string, LoggerNode>();
  #lowest: { readonly epoch: number; readonly value: number } | undefined;
  /** While a standby is being filled, records go here in place of their sinks. */
  #held: HeldRecord[] | undefined;

  constructor(source: string, floor: Level | undefined, sink: Sink | undefined, options: Options) {
    this.options = options;
    this.#source = source;
    this.#floor = thresholdOf(floor ?? Level.ALL);
    this.#sink = sink;
    if (sink === undefined) startedTree();
  }

  /** The level set on the name, or on an ancestor below the root. It overrides the library's threshold both ways. */
  override(name?: string): Level | undefined {
    return this.#sink === undefined ? this.#node(name || this.#source).override : undefined;
  }

  /** The least value among all overrides, or Infinity. No name has a lower level turned on, whatever it is. */
  lowestOverride(): number {
    if (this.#sink !== undefined) return Number.POSITIVE_INFINITY;
    const { epoch } = startedTree();
    if (this.#lowest?.epoch !== epoch) this.#lowest = { epoch, value: this.#findLowestOverride() };
    return this.#lowest.value;
  }

  #findLowestOverride(): number {
    const levels = [
      ...(startedTree().kept() as LoggerNode[]).map(({ name, settings }) => name && settings.level),
      // A configured logger is not made until it is asked for.
      ...Array.from(activeConfiguration().grants, ([name, { level }]) => name && level),
    ];
    return levels.reduce((least, level) => (level ? Math.min(least, thresholdOf(level)) : least), Infinity);
  }

  /** Takes an event that the library's threshold, or an override, has let through. Never throws. */
  emit(level: Level, content: unknown, captured: Captured = {}): void {
    const { name, source = this.#source } = captured;
    try {
      if (this.#sink !== undefined) {
        if (level.value < this.#floor) return;
        const sink = this.#sink;
        const record = this.#record(level, content, captured, name ? loggerNameOf(name) : undefined);
        if (this.#held === undefined) deliver(sink, record);
        else this.#held.push({ record, sinks: [sink], deliver: () => deliver(sink, record) });
        return;
      }
      const node = this.#node(name || source);
      const shown = level.value >= this.#threshold(node, captured.requested === true);
      if (!shown && node.tree.taps.length === 0) return;
      const record = this.#record(level, content, captured, node.name as string);
      if (this.#held === undefined) publish(node, record, shown);
      else this.#held.push(heldInTree(node, record, shown));
    } catch (error) {
      reportDropped(`the ${source} bridge`, error);
    }
  }

  /** A new standby, for events that the bridge holds back for up to this long. */
  standby(waitMillis: number): Standby {
    return standby(waitMillis, (emit) => {
      const held: HeldRecord[] = [];
      this.#held = held;
      try {
        preview(emit);
      } finally {
        this.#held = undefined;
      }
      return held;
    });
  }

  /**
   * Values that are about to become text, as the arguments of `util.format` do, with the redaction in force applied and
   * with requests, responses and sockets summarised. A value that needs neither is left as it is.
   */
  redact(values: readonly unknown[]): readonly unknown[] {
    return printableArguments(values, this.#sink);
  }

  /** The text with the configuration's redaction applied, for a bridge that prints it without making a record. */
  redactText(text: string): string {
    return redactText(text);
  }

  /** Text that a template made of these values, without those of them that the redaction in force removes. */
  redactPrinted(text: string, values: unknown): string {
    return redactPrinted(text, values, this.#sink);
  }

  /** Flushes what this name's records reach, for a library's own flush or shutdown. Never throws or rejects. */
  flush(name?: string): void | Promise<void> {
    const sink = this.#sink ?? this.#node(name || this.#source).logger;
    return uncaptured(() => finishAll([sink], "flush"));
  }

  #record(level: Level, content: unknown, captured: Captured, loggerName: string | undefined): LogRecord {
    const record = recordOf(level, content, captured, captured.source ?? this.#source, loggerName);
    if (captured.origin !== undefined) rememberOrigin(this.#source, record, captured.origin);
    return record;
  }

  #threshold(node: LoggerNode, requested: boolean): number {
    if (requested && node.settings.level === null) {
      return node.override && node.threshold < this.#floor ? node.threshold : this.#floor;
    }
    if (node.override !== undefined) return node.threshold;
    return node.tree.rootLevelChosen ? Math.max(node.threshold, this.#floor) : this.#floor;
  }

  #node(name: string): LoggerNode {
    let node = this.#nodes.get(name);
    if (node === undefined) {
      if (this.#nodes.size >= MAX_CACHED_NAMES) this.#nodes.clear();
      node = nodeOf(Logger.getLogger(loggerNameOf(name)));
      this.#nodes.set(name, node);
    }
    return node.resolve();
  }
}

function publish(node: LoggerNode, record: LogRecord, shown: boolean): void {
  if (shown) {
    node.admitted = record;
    node.logger.log(record);
    node.admitted = undefined;
  } else node.publish(record, false);
}

/** A logger's filter, or its own `log`, is the application's code. It must not run twice, nor be passed by. */
function heldInTree(node: LoggerNode, record: LogRecord, shown: boolean): HeldRecord {
  const isPlain = node.settings.filter === null && Object.getPrototypeOf(node.logger).log === node.logger.log;
  return {
    record: node.tree.transform?.(record) ?? record,
    sinks: shown && isPlain ? node.sinks : [],
    deliver: () => publish(node, record, shown),
  };
}

/** Gives an inlet that an older copy of this package made the methods that it lacks, so that our hooks can use it. */
export function completeInlet(inlet: Partial<Inlet> | undefined): void {
  if (inlet === undefined || inlet.redact !== undefined) return;
  inlet.redact = (values) => printableArguments(values, undefined);
  inlet.redactText = redactText;
  inlet.redactPrinted = (text, values) => redactPrinted(text, values, undefined);
}

/** Spelled out rather than spread: every bridge then hands the constructor the same shape, which keeps it fast. */
function recordOf(level: Level, content: unknown, captured: Captured, source: string, loggerName?: string): LogRecord {
  const { millis, fields, thrown, attributes, sourceClass, sourceMethod, sourceFile, sourceLine } = captured;
  return new LogRecord(level, content, {
    loggerName,
    source,
    millis,
    fields,
    thrown,
    attributes,
    sourceClass,
    sourceMethod,
    sourceFile,
    sourceLine,
  });
}
