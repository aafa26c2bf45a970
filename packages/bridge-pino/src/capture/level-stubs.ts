import { shared } from "@logweave/core/bridge";
import type { Pino } from "../library/types.ts";

type Method = (this: Pino, ...args: unknown[]) => void;

/**
 * A disabled pino method is an empty function. A stub takes its place, and asks the tree on each call: no list of
 * loggers is needed, children inherit it, and a method that was bound earlier follows a change of level.
 */
export interface LevelStubs {
  /** Set only while some name in the tree has a level. Otherwise a stub returns at once. */
  ask: ((logger: Pino, label: string, args: unknown[]) => void) | undefined;
  /** Puts stubs in place of the empty methods of this logger and its ancestors. */
  install(logger: Pino): void;
}

/** Stubs outlive a binding, doing nothing, and work again for the next. So there is one set for each copy of pino. */
export function levelStubsOf(prototype: Pino): LevelStubs {
  const all = shared("pino.gates", () => new WeakMap<Pino, LevelStubs>());
  const byLabel = new Map<string, Method>();
  const stubFor = (label: string): Method => {
    const stub =
      byLabel.get(label) ??
      function (this: Pino, ...args: unknown[]): void {
        if (stubs.ask !== undefined) stubs.ask(this, label, args);
      };
    byLabel.set(label, stub);
    return stub;
  };
  const stubs: LevelStubs = all.get(prototype) ?? {
    ask: undefined,
    install(logger) {
      // `silent` is the same empty function. The chain ends at the prototype, which has none.
      for (let owner = logger; owner.silent !== undefined; owner = Object.getPrototypeOf(owner)) {
        for (const label in owner.levels.values) {
          // A logger has all of its methods from its parent, or none.
          if (!Object.hasOwn(owner, label)) break;
          if (owner[label] === owner.silent) Reflect.set(owner, label, stubFor(label));
        }
      }
    },
  };
  all.set(prototype, stubs);
  return stubs;
}
