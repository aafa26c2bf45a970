import { type Hooks, patch, shared } from "@logweave/core/bridge";
import type { Factory, Instance } from "../library/types.ts";
import type { Settings } from "./record.ts";

const MAX_CACHED_NAMES = 5000;

/** Lets the tree turn on the namespaces of one copy of debug. DEBUG and the copy's own lists are never touched. */
export interface Switches {
  /** Whether the instance is on only because the tree wants it. */
  forced(instance: Instance): boolean;
  /** Lets the tree drive an instance that was made before `bind()`. */
  adopt(instance: Instance): void;
}

/** An adopted instance has here what its `enabled` would be without the tree. */
const SWITCH = Symbol.for("logweave.debug.switch");
type Adopted = Instance & { [SWITCH]?: { own: unknown } };

let revision = 0;

/** Hooks the copy's switching, until unbinding. */
export function hookSwitches(factory: Factory, hooks: Hooks<Settings>): Switches {
  /** Whether any name in the tree is set low enough. While none is, a disabled call costs one test more. */
  let driving = false;
  const answers = new Map<string, boolean>();
  const wanted = (namespace: string): boolean => {
    if (!driving) return false;
    let answer = answers.get(namespace);
    if (answer === undefined) {
      const inlet = hooks.current();
      answer =
        inlet !== undefined && (inlet.override(String(namespace))?.value ?? Infinity) <= inlet.options.level.value;
      if (answers.size >= MAX_CACHED_NAMES) answers.clear();
      answers.set(namespace, answer);
    }
    return answer;
  };

  // Adopted instances outlive a binding, and follow the next one through this object.
  const drivers = shared("debug.drivers", () => new WeakMap<Factory, object>());
  const driver = Object.assign(drivers.get(factory) ?? {}, { wanted });
  drivers.set(factory, driver);

  const { enabled } = factory;
  /** While debug sets its instances' own state, it must get its own answer. */
  let enabling = false;
  /** The application's list, while `namespaces` carries a mark. */
  let unmarked: { namespaces: string | undefined } | undefined;
  /** From 4.3 on, instances cache `enabled` until `namespaces` changes, so it gets a skip that matches nothing. */
  const refresh = (): void => {
    if (!("namespaces" in factory)) return;
    if (driving) {
      unmarked ??= { namespaces: factory.namespaces };
      factory.namespaces = `${unmarked.namespaces ?? ""},-logweave#${revision++}`;
    } else if (unmarked !== undefined) {
      factory.namespaces = unmarked.namespaces;
      unmarked = undefined;
    }
  };
  const follow = (): void => {
    const inlet = hooks.current();
    driving = inlet !== undefined && inlet.lowestOverride() <= inlet.options.level.value;
    answers.clear();
    refresh();
  };

  /** Before 4.2, `enabled` is a plain property, set when the instance is made. It becomes an accessor. */
  const adopt = (instance: Adopted, own = instance.enabled): void => {
    if (!Object.getOwnPropertyDescriptor(instance, "enabled")?.configurable) return;
    const state = { own };
    const { namespace } = instance;
    Object.defineProperty(instance, SWITCH, { value: state });
    Object.defineProperty(instance, "enabled", {
      configurable: false,
      enumerable: true,
      get: () => state.own || driver.wanted(namespace) || state.own,
      set(value) {
        state.own = value;
      },
    });
  };

  const undos = [
    patch(factory, "enabled", () => (name: string) => enabled.call(factory, name) || (!enabling && wanted(name))),
    patch(factory, "enable", (enable) => (given: unknown) => {
      enabling = true;
      try {
        enable.call(factory, unmarked !== undefined && given === factory.namespaces ? unmarked.namespaces : given);
      } finally {
        enabling = false;
      }
      unmarked = undefined;
      refresh();
    }),
    patch(factory, "init", (init) => (instance: Instance) => {
      init?.call(factory, instance);
      if (hooks.current() && !("namespaces" in factory)) adopt(instance, enabled.call(factory, instance.namespace));
    }),
  ];
  for (const instance of factory.instances ?? []) adopt(instance);
  follow();
  hooks.onChange(follow);
  for (const undo of [...undos, follow]) hooks.onUnbind(undo);
  return {
    adopt: (instance) => adopt(instance),
    forced(instance: Adopted) {
      if (!wanted(instance.namespace)) return false;
      return !(instance[SWITCH] ? instance[SWITCH].own : enabled.call(factory, instance.namespace));
    },
  };
}
