import { type Hooks, patch } from "@logweave/core/bridge";
import { isWithholding, reportDropped, shared, warn } from "@logweave/core/internal";
import { enabledMethods, findSlot, type Pino, type Slots, slotsOf } from "../library/insides.ts";
import { isStandard } from "../library/outlet.ts";
import { type Copy, capture, overridden, type Settings } from "./capture.ts";
import { DIRECT_VERSIONS } from "./direct.ts";
import { createGates, type Gates } from "./gates.ts";
import { knownProfile, makeProfile, type Profile } from "./profile.ts";
import { Collector } from "./written-line.ts";

/** Hooks the prototype that all loggers of one copy of pino share. Returns a way to introduce an earlier logger. */
export function hookCopy(prototype: Pino, hooks: Hooks<Settings>): (logger: Pino) => void {
  const writeSlot = findSlot(prototype, "write")?.slot;
  const setLevelSlot = findSlot(prototype, "setLevel")?.slot;
  const unknown = `pino ${prototype.version} is not captured: its insides are not as expected`;
  if (!writeSlot || !setLevelSlot || typeof prototype.child !== "function") {
    warn(unknown);
    return () => {};
  }
  const allGates = shared("pino.gates", () => new WeakMap<Pino, Gates>());
  const gates = allGates.get(prototype) ?? createGates();
  allGates.set(prototype, gates);

  const write: Copy["write"] = prototype[writeSlot];
  let copy: Copy | null | undefined;
  /** Most slots are on the loggers, so the copy is known only once one has been seen. */
  const copyOf = (logger: Pino): Copy | null => {
    if (copy !== undefined) return copy;
    const slots = slotsOf(logger);
    if (slots === undefined) warn(unknown);
    copy = slots ? { slots, write, maySkipLine: lineSkipping(prototype.version) } : null;
    return copy;
  };
  const profileOf = (logger: Pino, slots: Slots): Profile => {
    const known = knownProfile(logger, slots, hooks);
    if (known !== undefined) return known;
    gates.install(logger);
    return makeProfile(logger, slots, hooks);
  };
  const meet = (logger: Pino): Profile | undefined => {
    const slots = hooks.current() && copyOf(logger)?.slots;
    return slots && profileOf(logger, slots);
  };

  let lowest = Number.POSITIVE_INFINITY;
  /** Whether the tree wants a level that the logger has turned off. */
  const wanted = (logger: Pino | undefined, label: string): logger is Pino => {
    const inlet = hooks.inlet();
    const number = logger?.levels?.values[label];
    if (inlet === undefined || logger === undefined || number === undefined || number === Infinity) return false;
    const level = inlet.options.levelOf(logger.levels, number);
    if (level.value < lowest) return false;
    const profile = meet(logger);
    return profile !== undefined && overridden(inlet, profile.name, level);
  };
  const methods = new WeakMap<object, ReturnType<typeof enabledMethods>>();
  let forcing: { logger: Pino; number: number | undefined } | undefined;
  const ask: Gates["ask"] = (logger, label, args) => {
    if (!wanted(logger, label) || !copy) return;
    const outer = forcing;
    forcing = { logger, number: logger.levels.values[label] };
    try {
      // Loggers that share their levels have one root, and so the same hooks.
      const enabled = methods.get(logger.levels) ?? enabledMethods(logger, copy.slots);
      methods.set(logger.levels, enabled);
      enabled[label]?.apply(logger, args);
    } catch (error) {
      // The application has this call turned off, and does not expect it to throw.
      reportDropped("the pino bridge", error);
    } finally {
      forcing = outer;
    }
  };
  const follow = (): void => {
    lowest = hooks.current()?.lowestOverride() ?? Number.POSITIVE_INFINITY;
    gates.ask = lowest === Number.POSITIVE_INFINITY ? undefined : ask;
  };
  follow();
  hooks.onChange(follow);
  hooks.onUnbind(follow);

  function hookedWrite(this: Pino, object: unknown, message: unknown, number: number): void {
    const found = hooks.current() && copyOf(this);
    const destination = found && this[found.slots.stream];
    const inlet = hooks.inlet();
    if (destination instanceof Collector) destination.aside(() => hookedWrite.call(this, object, message, number));
    else if (found && inlet === undefined && isStandard(destination.fd) && isWithholding()) {
      // Another library's destination forwards to pino, and that library's bridge is making the record.
      const { text } = Collector.collect(this, found.slots.stream, write, object, message, number);
      if (text !== undefined) process.stdout.write(text);
    } else if (!found || inlet === undefined) write.call(this, object, message, number);
    else {
      const forced = forcing !== undefined && forcing.logger === this && forcing.number === number;
      capture(found, inlet, { logger: this, profile: profileOf(this, found.slots), object, message, number, forced });
    }
  }

  const replacements: Record<string | symbol, Parameters<typeof patch<Pino, string>>[2]> = {
    [writeSlot]: () => hookedWrite,
    [setLevelSlot]: (setLevel) =>
      function (this: Pino, level: unknown): void {
        setLevel.call(this, level);
        if (hooks.current()) gates.install(this);
      },
    child: (child) =>
      function (this: Pino, bindings: unknown, options: unknown): unknown {
        meet(this);
        return child.call(this, bindings, options);
      },
    isLevelEnabled: (isEnabled) =>
      function (this: Pino, label: string): boolean {
        return isEnabled.call(this, label) || (gates.ask !== undefined && wanted(this, label));
      },
    flush: (flush) =>
      function (this: Pino, done?: unknown): unknown {
        const flushing = hooks.inlet()?.flush(meet(this)?.name);
        if (!flushing || typeof done !== "function") return flush.call(this, done);
        return flush.call(
          this,
          (...results: unknown[]) => void flushing.then(() => process.nextTick(done, ...results)),
        );
      },
  };
  for (const key of Reflect.ownKeys(replacements)) {
    if (typeof prototype[key] === "function") hooks.onUnbind(patch(prototype, key, replacements[key] as never));
  }
  return meet;
}

/** Error trackers listen on pino's diagnostics channel, which fires only when pino makes a line. */
function lineSkipping(version: unknown): () => boolean {
  if (!DIRECT_VERSIONS.test(String(version))) return () => false;
  const { channel } = process.getBuiltinModule("node:diagnostics_channel");
  const [start, end] = [channel("tracing:pino_asJson:start"), channel("tracing:pino_asJson:end")];
  return () => !start.hasSubscribers && !end.hasSubscribers;
}
