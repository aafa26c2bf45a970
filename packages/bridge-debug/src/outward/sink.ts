import { Level, type Sink } from "@logweave/core";
import { outwardSink } from "@logweave/core/bridge";
import { continued, reasonOf, showValue } from "@logweave/core/internal";
import type { Written } from "../inward/lines.ts";
import { type Factory, type Instance, isFactory, OUTWARD, unwrapped } from "../library/insides.ts";

const MAX_INSTANCES = 5000;

/**
 * Writes each record to the debug namespace of its logger, with `.` read as `:`, if DEBUG turns that on.
 * It uses the installed debug unless it is given one.
 */
export function debugSink(debug: (namespace: string) => unknown = installed()): Sink {
  const factory = unwrapped(debug);
  if (!isFactory(factory)) throw new TypeError("debugSink takes debug itself, or nothing");
  const instances = new Map<string, Instance>();
  const instanceOf = (name: string): Instance => {
    let instance = instances.get(name);
    if (instance === undefined) {
      if (instances.size >= MAX_INSTANCES) instances.clear();
      instance = factory(name.replaceAll(".", ":"));
      instance[OUTWARD] = true;
      instances.set(name, instance);
    }
    return instance;
  };
  return outwardSink<Written>("debug", ({ record, level, text, fields = {}, thrown, origin }) => {
    const instance = instanceOf(record.loggerName || record.source || "logweave");
    if (!instance.enabled || origin?.detail.log === factory.log) return;
    const parts = level.value === Level.FINE.value || record.source === "debug" ? [text] : [level.name, text];
    for (const [key, value] of Object.entries(fields)) parts.push(`${key}=${showValue(value)}`);
    instance("%s", continued(thrown === undefined ? parts.join(" ") : `${parts.join(" ")}\n${showValue(thrown)}`));
  });
}

/** Beside this package, as its peer, or else where the application is. */
function installed(): Factory {
  const { createRequire } = process.getBuiltinModule("node:module");
  let failure: unknown;
  for (const from of [import.meta.url, process.argv[1], `${process.cwd()}/`]) {
    try {
      return createRequire(from as string)("debug");
    } catch (error) {
      failure ??= error;
    }
  }
  throw new Error(`debugSink needs the package debug: install it, or pass it in (${reasonOf(failure).split("\n")[0]})`);
}
