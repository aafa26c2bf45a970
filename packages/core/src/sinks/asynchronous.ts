import { currentDeferredDelivery, type DeferredDelivery, runDeferredDelivery } from "../delivery/deferred-delivery.ts";
import { deliver, isSink, requireSink, type Sink } from "../delivery/sink.ts";
import { requireChoice, requireInteger, requireOptions } from "../options/options.ts";
import { redactedSnapshot } from "../process/active-redaction.ts";
import { atExit, byEndOfTurn } from "../process/exit.ts";
import { reportDropped } from "../process/faults.ts";
import type { LogRecord } from "../record/log-record.ts";
import { type Call, currentCall, insideCall } from "../record/open-calls.ts";

/** Deferred records, each logged while the last was rendered, after which logging is taken to be calling itself. */
const MAX_GENERATIONS = 16;
const POLICIES = ["drain", "drop-newest", "drop-oldest"] as const;

/** Options of {@link asynchronous}. */
export interface AsynchronousOptions {
  /** Records that may wait; 10,000 by default. */
  readonly capacity?: number;
  /** With "drain", the default, the call that finds the queue full delivers it, and nothing is lost. */
  readonly whenFull?: (typeof POLICIES)[number];
}

interface Entry extends DeferredDelivery {
  readonly record: LogRecord;
  /** The decorated call that the record was logged in, as it was then. */
  readonly call: Call | undefined;
  next: Entry | undefined;
}

/** Queues each record and returns. The queue is delivered in order by the end of the turn, on flush, and at exit. */
export function asynchronous(sink: Sink): Sink;
export function asynchronous(options: AsynchronousOptions, sink: Sink): Sink;
export function asynchronous(first: AsynchronousOptions | Sink, second?: Sink): Sink {
  if (isSink(first) && second !== undefined) throw new TypeError("asynchronous takes its options first, then the sink");
  const sink = requireSink(second ?? (first as Sink), "asynchronous");
  const options = second === undefined ? {} : (first as AsynchronousOptions);
  const { capacity = 10_000, whenFull = "drain" } = requireOptions(options, "asynchronous", ["capacity", "whenFull"]);
  requireInteger(capacity, "The capacity of asynchronous", 1);
  requireChoice(whenFull, "The whenFull of asynchronous", POLICIES);
  let oldest: Entry | undefined;
  let newest: Entry | undefined;
  let size = 0;
  let draining = false;
  let cancelAtExit: (() => void) | undefined;

  const take = (): Entry => {
    const entry = oldest as Entry;
    oldest = entry.next;
    if (--size === 0) newest = undefined;
    return entry;
  };

  const drain = (): void => {
    if (draining) return;
    draining = true;
    try {
      while (size > 0) {
        const entry = take();
        runDeferredDelivery(entry, () => insideCall(entry.call, () => deliver(sink, entry.record)));
      }
    } finally {
      draining = false;
    }
    cancelAtExit?.();
    cancelAtExit = undefined;
  };

  return {
    log(record) {
      const generation = (currentDeferredDelivery()?.generation ?? 0) + 1;
      if (generation > MAX_GENERATIONS) return reportDropped("asynchronous", "logging called itself without end");
      if (size >= capacity && whenFull === "drain") drain();
      if (size >= capacity) {
        reportDropped("asynchronous", `the queue of ${capacity} records is full`);
        if (whenFull !== "drop-oldest") return;
        take();
      }
      const call = currentCall();
      const entry: Entry = { record: redactedSnapshot(record), generation, call: call && { ...call }, next: undefined };
      if (newest === undefined) oldest = entry;
      else newest.next = entry;
      newest = entry;
      size++;
      cancelAtExit ??= atExit(drain);
      byEndOfTurn(drain);
    },
    flush() {
      drain();
      return sink.flush?.();
    },
    close() {
      drain();
      return sink.close?.();
    },
  };
}
