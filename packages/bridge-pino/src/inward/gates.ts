import type { Pino } from "../library/insides.ts";

type Method = (this: Pino, ...args: unknown[]) => void;

/**
 * A disabled pino method is an empty function. A gate takes its place, and asks the tree on each call: no list of
 * loggers is needed, children inherit it, and a method bound earlier follows a change of level.
 */
export interface Gates {
  /** Set only while some name in the tree has a level. Otherwise a gate returns at once. */
  ask: ((logger: Pino, label: string, args: unknown[]) => void) | undefined;
  /** Puts gates in place of the empty methods of this logger and its ancestors. */
  install(logger: Pino): void;
}

/** Gates outlive a binding, doing nothing, and work again for the next. So there is one set for each copy of pino. */
export function createGates(): Gates {
  const byLabel = new Map<string, Method>();
  const gateFor = (label: string): Method => {
    const gate =
      byLabel.get(label) ??
      function (this: Pino, ...args: unknown[]): void {
        if (gates.ask !== undefined) gates.ask(this, label, args);
      };
    byLabel.set(label, gate);
    return gate;
  };
  const gates: Gates = {
    ask: undefined,
    install(logger) {
      // `silent` is the same empty function. The chain ends at the prototype, which has none.
      for (let owner = logger; owner.silent !== undefined; owner = Object.getPrototypeOf(owner)) {
        for (const label in owner.levels.values) {
          // A logger has all of its methods from its parent, or none.
          if (!Object.hasOwn(owner, label)) break;
          if (owner[label] === owner.silent) Reflect.set(owner, label, gateFor(label));
        }
      }
    },
  };
  return gates;
}
