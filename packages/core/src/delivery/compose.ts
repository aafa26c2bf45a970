import { reasonOf, warn } from "../process/faults.ts";
import { deliver, requireSink, type Sink } from "./sink.ts";

/** Sends each record to every sink. One that fails is reported, and does not starve the others. */
export function composeSinks(...sinks: Sink[]): Sink {
  for (const sink of sinks) requireSink(sink, "compose");
  return {
    log(record) {
      for (const sink of sinks) deliver(sink, record);
    },
    flush: () => finishAll(sinks, "flush"),
    close: () => finishAll(sinks, "close"),
  };
}

/** Flushes or closes every sink, reporting those that fail. A promise is returned only if one of them gave one. */
export function finishAll(sinks: Iterable<Sink>, action: "flush" | "close"): void | Promise<void> {
  const report = (error: unknown): void => warn(`a sink failed to ${action}: ${reasonOf(error)}`);
  const waits: Promise<void>[] = [];
  for (const sink of sinks) {
    try {
      const result = sink[action]?.();
      if (typeof result?.then === "function") waits.push(result.then(undefined, report));
    } catch (error) {
      report(error);
    }
  }
  return waits.length > 0 ? Promise.all(waits).then(() => {}) : undefined;
}
