import { requireSink, type Sink } from "../delivery/sink.ts";
import { warn } from "../process/faults.ts";
import { isPlainObject } from "../record/fields.ts";
import { type Decorator, decorator } from "./decorator.ts";
import { originalOf } from "./originals.ts";

const SINK_KEYS: readonly PropertyKey[] = ["log", "flush", "close"];
/** Whatever else they are, these were given as sinks. */
const injected = new WeakSet<object>();

/** Whether the value is a sink and nothing more. `console`, `Math` and a Logger have a `log` too, and other uses. */
export function isBareSink(value: unknown): boolean {
  if (injected.has(value as object)) return true;
  if (!isPlainObject(value) || typeof Object.getOwnPropertyDescriptor(value, "log")?.value !== "function") return false;
  return Reflect.ownKeys(value).every((key) => SINK_KEYS.includes(key));
}

/** Puts the sink into every field of the object that holds one, such as `noSink()`. The object itself is returned. */
export function injecting(sink: Sink): Decorator {
  injected.add(requireSink(sink, "injecting"));
  return decorator((target) => {
    const owner = originalOf(target);
    for (const key of Reflect.ownKeys(owner)) {
      if (!isBareSink(Object.getOwnPropertyDescriptor(owner, key)?.value)) continue;
      if (!Reflect.defineProperty(owner, key, { value: sink })) warn(`injecting: the field ${String(key)} is frozen`);
    }
    return target;
  });
}
