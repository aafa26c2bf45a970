import type { Sink } from "../delivery/sink.ts";
import { Logger } from "../logger/logger.ts";
import { nodeOf } from "../logger/logging-methods.ts";
import type { Binding } from "../process/binding.ts";
import { Level } from "../record/level.ts";
import type { BridgeSubject, LibraryCall, LibrarySetup } from "./bridge-subject.ts";
import { mark, marksIn } from "./conformance.ts";
import { watchPrinted } from "./printed.ts";
import { type RecordingSink, recordingSink } from "./recording-sink.ts";

let trials = 0;

/** The surroundings of one check of a bridge. `end` undoes all that the check did to the process. */
export class BridgeTrial {
  readonly subject: BridgeSubject;
  readonly levels: readonly Level[];
  readonly lowest: Level;
  readonly sink: RecordingSink = recordingSink();
  /** The first part of every logger's name, which no other trial shares. */
  readonly prefix: string = `logweavekit${trials++}`;
  readonly #printed = watchPrinted();
  readonly #undos: (() => void)[] = [];

  constructor(subject: BridgeSubject) {
    this.subject = subject;
    this.levels = subject.levels ?? [Level.FINE, Level.INFO, Level.SEVERE];
    this.lowest = this.levels[0] ?? Level.INFO;
  }

  has(feature: NonNullable<BridgeSubject["lacks"]>[number]): boolean {
    return !this.subject.lacks?.includes(feature);
  }

  /** `sink` is the trial's by default, and null stands for the tree. */
  bind(level?: Level, sink: Sink | null = this.sink): Binding {
    const bound = this.subject.binder(level, sink ?? undefined).bind();
    this.#undos.push(() => bound.unbind());
    return bound;
  }

  /** A logger of the library, called with a label rather than a message. */
  library(setup: Partial<LibrarySetup> = {}): (label: string, call?: Partial<LibraryCall>) => void {
    const log = this.subject.createLogger({ name: `${this.prefix}:part`, threshold: this.lowest, ...setup });
    return (label, call) => log({ level: this.lowest, message: mark(label), ...call });
  }

  /** A logger of the tree, whose settings are put back at the end. */
  logger(name: string): Logger {
    const node = nodeOf(Logger.getLogger(name));
    const { settings, tree } = node;
    const { rootLevelChosen } = tree;
    this.#undos.push(() =>
      tree.batch(() => {
        node.configure(settings);
        tree.rootLevelChosen = rootLevelChosen;
      }),
    );
    return node.logger as Logger;
  }

  /** The labels that have reached the trial's sink since the last call. */
  async recorded(): Promise<string[]> {
    await turns();
    const labels = this.sink.messages().map((text) => marksIn(text)[0] ?? text);
    this.sink.clear();
    return labels;
  }

  /** The labels that have reached stdout or stderr since the last call. */
  async printed(): Promise<string[]> {
    await turns();
    return this.#printed.labels.splice(0);
  }

  async end(): Promise<void> {
    try {
      for (const undo of this.#undos.reverse()) undo();
      await turns();
    } finally {
      this.#printed.stop();
    }
  }
}

/** Lets a library's streams finish. */
export async function turns(): Promise<void> {
  for (let turn = 0; turn < 5; turn++) await new Promise((next) => setImmediate(next));
}
