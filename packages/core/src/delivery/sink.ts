import { reportDropped } from "../process/faults.ts";
import { shared } from "../process/shared.ts";
import { asRecord, type LogRecord } from "../record/log-record.ts";

/** Where records go. */
export interface Sink {
  /** Takes one record. Render it during the call, since the application may change its values later. */
  log(record: LogRecord): void;
  /** Writes out what is held back. */
  flush?(): void | Promise<void>;
  /** Flushes, then frees what the sink holds. */
  close?(): void | Promise<void>;
}

/** Deliveries inside one another after which logging is taken to be calling itself without end. */
const MAX_NESTING = 32;

let state: { depth: number; runaway: boolean } | undefined;

function delivery(): { depth: number; runaway: boolean } {
  state ??= shared("delivery", () => ({ depth: 0, runaway: false }));
  return state;
}

/** Whether a sink is at work. Bridges let through what is logged meanwhile, which is what prevents loops. */
export function isDelivering(): boolean {
  return delivery().depth > 0;
}

/** Runs an action of a sink's own, such as a deferred write, whose output bridges must not capture. */
export function uncaptured<T>(action: () => T): T {
  const current = delivery();
  current.depth++;
  try {
    return action();
  } finally {
    current.depth--;
  }
}

/** Hands a record to a sink. Never throws: a sink that fails, or calls itself without end, has its loss reported. */
export function deliver(sink: Sink, record: LogRecord): void {
  const current = delivery();
  if (current.depth === 0) current.runaway = false;
  // Once found out, a runaway stays cut off until the outermost call returns: one that branches would never finish.
  else if (current.runaway || current.depth >= MAX_NESTING) {
    current.runaway = true;
    if (current.depth > 1) {
      reportDropped("a sink", "logging called itself without end");
      return;
    }
  }
  current.depth++;
  try {
    // An async `log` that rejects would otherwise end the process.
    const result: unknown = sink.log(record);
    if (result instanceof Promise) result.catch((error) => reportDropped("a sink", error));
  } catch (error) {
    reportDropped("a sink", error);
  } finally {
    current.depth--;
  }
}

/** A sink with its own `log` that passes `flush` and `close` on to the one it wraps. */
export function wrap(sink: Sink, log: (record: LogRecord) => void): Sink {
  // As a destination does, it takes any other value for a record's content.
  return {
    log: (given) => log(asRecord(given)),
    flush: () => sink.flush?.(),
    close: () => sink.close?.(),
  };
}

export function isSink(value: unknown): value is Sink {
  return typeof (value as Sink | undefined)?.log === "function";
}

/** Checks an argument at set-up. */
export function requireSink(sink: Sink, caller: string): Sink {
  if (isSink(sink)) return sink;
  throw new TypeError(`${caller} needs a sink: an object with a log(record) method, such as consoleSink()`);
}
