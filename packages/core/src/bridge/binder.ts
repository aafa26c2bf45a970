import { isAsyncCaptureSuppressed } from "../delivery/async-capture.ts";
import { isIntercepting } from "../delivery/intercept-output.ts";
import { isDelivering, isSink, requireSink, type Sink } from "../delivery/sink.ts";
import { type Binder, binding } from "../process/binding.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { shared } from "../process/shared.ts";
import { isPlainObject } from "../record/fields.ts";
import { Level, type LevelLike } from "../record/level.ts";
import { tree } from "../tree/tree.ts";
import { completeInlet, Inlet } from "./inlet.ts";
import { BINDER_OPTIONS, type BinderOptions } from "./options.ts";

/** What a bridge's hooks work with. It lasts from the first `bind()` until the last binding is undone. */
export interface Hooks<Options> {
  /** Where to hand an event in. Undefined while unbound or while a sink is at work: the hook must then call through. */
  inlet(): Inlet<Options> | undefined;
  /** The binding in force, even while a sink is at work: for asking about levels and options. */
  current(): Inlet<Options> | undefined;
  /** Registers something to undo at unbinding, such as a patch. */
  onUnbind(undo: () => void): void;
  /** Calls back whenever levels in the tree, or the binding in force, have changed. */
  onChange(listener: () => void): void;
  /** Calls back once for each item in the option `include`, of this binding and of later ones. */
  onInclude(found: (item: unknown) => void): void;
  /** Runs the action once, just before the tree's next record: for a bridge that holds one back. The last one given wins. */
  beforeNextRecord(action: () => void): void;
  /** Whether `interceptOutput` is running. A library that prints by descriptor must then write to the stream instead. */
  isIntercepting(): boolean;
}

/** How to capture one library. */
export interface Bridge<Options> {
  /** The `source` of its records, and the logger of those without a name. */
  readonly source: string;
  /** Puts the hooks in place. Runs once, however often the bridge is bound. */
  install(hooks: Hooks<Options>): void;
}

interface Installation<Options> {
  readonly inlets: Inlet<Options>[];
  readonly undos: (() => void)[];
  readonly listeners: (() => void)[];
}

/**
 * The binder of a bridge. When it is bound several times, even through several copies of its package, the latest
 * binding gets the records, and undoing that one brings back the one before.
 */
export function binder<Options>(
  bridge: Bridge<Options>,
  level: LevelLike | null | undefined,
  sink: Sink | null | undefined,
  options: Options,
): Binder {
  const { source } = bridge;
  if (isSink(level)) throw new TypeError(`${source}Binder takes a level first: pass undefined, then the sink`);
  if (isOptions(level) || isOptions(sink)) {
    throw new TypeError(`${source}Binder takes its options third: pass undefined for a level or sink that is left out`);
  }
  const floor = level === undefined || level === null ? undefined : Level.parse(level);
  const target = sink === undefined || sink === null ? undefined : requireSink(sink, `${source}Binder`);
  const installations = (): Map<string, Installation<Options>> => shared("bridges", () => new Map());
  return {
    bind() {
      const inlet = new Inlet(source, floor, target, options);
      const present = installations().get(source);
      const installation = present ?? { inlets: [], undos: [], listeners: [] };
      const { inlets, undos, listeners } = installation;
      const bound = binding(() => {
        inlets.splice(inlets.indexOf(inlet), 1);
        if (inlets.length === 0) installations().delete(source);
        runAll(source, inlets.length === 0 ? undos.reverse() : listeners);
      });
      inlets.push(inlet);
      if (present) runAll(source, listeners);
      else {
        installations().set(source, installation);
        try {
          bridge.install(hooksOf(installation));
        } catch (error) {
          bound.unbind();
          throw error;
        }
      }
      return bound;
    },
  };
}

function isOptions(value: unknown): boolean {
  return isPlainObject(value) && !isSink(value) && BINDER_OPTIONS.some((key) => key in value);
}

function hooksOf<Options>({ inlets, undos, listeners }: Installation<Options>): Hooks<Options> {
  const current = (): Inlet<Options> | undefined => inlets[inlets.length - 1];
  listeners.push(() => completeInlet(current()));
  return {
    inlet: () => (isDelivering() || isAsyncCaptureSuppressed() ? undefined : current()),
    current,
    isIntercepting,
    onUnbind: (undo) => void undos.push(undo),
    onChange(listener) {
      listeners.push(listener);
      tree().listeners.add(listener);
      undos.push(() => tree().listeners.delete(listener));
    },
    beforeNextRecord(action) {
      tree().beforeNextRecord = action;
    },
    onInclude(found) {
      const seen = new Set<unknown>();
      const offer = (): void => {
        for (const item of (current()?.options as BinderOptions | undefined)?.include ?? []) {
          if (seen.has(item)) continue;
          seen.add(item);
          found(item);
        }
      };
      listeners.push(offer);
      offer();
    },
  };
}

function runAll(source: string, actions: readonly (() => void)[]): void {
  for (const action of actions) {
    try {
      action();
    } catch (error) {
      warn(`the ${source} bridge: ${reasonOf(error)}`);
    }
  }
}
