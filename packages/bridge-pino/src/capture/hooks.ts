import { type Hooks, isStandardStream, patch, reportDropped, warn } from "@logweave/core/bridge";
import { enabledMethods, findSlot, type Pino, slotsOf, type Write } from "../library/types.ts";
import { type Call, capture, isOverridden, type Settings } from "./call.ts";
import { canSkipJson } from "./direct-line.ts";
import { levelStubsOf } from "./level-stubs.ts";
import { cacheOf } from "./logger-cache.ts";
import { Collector } from "./written-line.ts";

/** Hooks the prototype that all loggers of one copy of pino share. Returns a way to prepare an earlier logger. */
export function hookPrototype(prototype: Pino, hooks: Hooks<Settings>, sample: Pino): (logger: Pino) => void {
  const slots = slotsOf(sample);
  if (slots === undefined || findSlot(prototype, "write") === undefined || typeof prototype.child !== "function") {
    warn(`pino ${prototype.version} is not captured: this version is not one that the bridge knows`);
    return () => {};
  }
  const stubs = levelStubsOf(prototype);
  const write: Write = prototype[slots.write];
  const maySkipLine = canSkipJson(prototype.version);
  const prepare = (logger: Pino): Call["cache"] => cacheOf(logger, slots, stubs);

  /** Whether the tree wants a level that the logger has turned off. `object` is the call's first argument. */
  const isWanted = (logger: Pino | undefined, label: string, object?: unknown): logger is Pino => {
    const inlet = hooks.inlet();
    const number = logger?.levels?.values[label];
    if (inlet === undefined || logger === undefined || number === undefined || number === Infinity) return false;
    const level = inlet.options.levelOf(logger.levels, number);
    if (level.value < inlet.lowestOverride()) return false;
    const { name, bindings } = prepare(logger);
    const key = inlet.options.loggerField;
    const named = key && (Object.getOwnPropertyDescriptor(object ?? 0, key)?.value ?? bindings?.[key]);
    return isOverridden(inlet, typeof named === "string" && named !== "" ? named : name, level);
  };
  const methods = new WeakMap<object, ReturnType<typeof enabledMethods>>();
  let forcing: { logger: Pino; number: number | undefined } | undefined;
  const force = (logger: Pino, label: string, args: unknown[]): void => {
    const outer = forcing;
    try {
      if (!isWanted(logger, label, args[0])) return;
      forcing = { logger, number: logger.levels.values[label] };
      // Loggers that share their levels have one root, and so the same hooks.
      const enabled = methods.get(logger.levels) ?? enabledMethods(logger, slots);
      methods.set(logger.levels, enabled);
      enabled[label]?.apply(logger, args);
    } catch (error) {
      // The application has this call turned off, and does not expect it to throw.
      reportDropped("the pino bridge", error);
    } finally {
      forcing = outer;
    }
  };
  const followTree = (): void => {
    stubs.ask = (hooks.current()?.lowestOverride() ?? Infinity) === Infinity ? undefined : force;
  };
  followTree();
  hooks.onChange(followTree);
  hooks.onUnbind(followTree);

  const hookedWrite: Write = function (object, message, number) {
    const destination = this[slots.stream];
    const inlet = hooks.inlet();
    if (destination instanceof Collector) destination.aside(() => hookedWrite.call(this, object, message, number));
    else if (inlet !== undefined) {
      const forced = forcing !== undefined && forcing.logger === this && forcing.number === number;
      const call = { logger: this, slots, write, cache: prepare(this), object, message, number, forced };
      capture(inlet, call, maySkipLine());
    } else if (hooks.isIntercepting() && isStandardStream(destination.fd)) {
      // Another library's destination forwards to pino, and that library's bridge is making the record.
      const { text } = Collector.collect({ logger: this, slots, write, object, message, number });
      if (text !== undefined) process.stdout.write(text);
    } else write.call(this, object, message, number);
  };
  hooks.onUnbind(patch(prototype, slots.write, () => hookedWrite));

  /** Replaces a method that takes at most two arguments. */
  const wrap = (
    key: string | symbol,
    wrapper: (logger: Pino, original: Pino[string], a: never, b: never) => unknown,
  ) => {
    const original = prototype[key];
    function replacement(this: Pino, a: never, b: never): unknown {
      return hooks.current() === undefined ? original.call(this, a, b) : wrapper(this, original, a, b);
    }
    if (typeof original === "function") hooks.onUnbind(patch(prototype, key, () => replacement));
  };
  wrap(slots.setLevel, (logger, setLevel, level) => {
    setLevel.call(logger, level);
    stubs.install(logger);
  });
  wrap("child", (logger, child, bindings, options) => prepare(logger) && child.call(logger, bindings, options));
  wrap("isLevelEnabled", (logger, isEnabled, label) => isEnabled.call(logger, label) || isWanted(logger, label));
  wrap("flush", (logger, flush, done: unknown) => {
    const flushing = hooks.inlet()?.flush(prepare(logger).name);
    if (!flushing || typeof done !== "function") return flush.call(logger, done);
    return flush.call(logger, (...results: unknown[]) => flushing.then(() => process.nextTick(done, ...results)));
  });
  return prepare;
}
