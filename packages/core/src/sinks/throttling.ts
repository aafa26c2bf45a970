import { deliver, requireSink, type Sink } from "../delivery/sink.ts";
import { MAX_TIMER_MILLIS, requireInteger, requireOptions } from "../options/options.ts";
import { atExit, isExiting } from "../process/exit.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { Level } from "../record/level.ts";
import { LogRecord } from "../record/log-record.ts";
import { counted } from "../text/counted.ts";

/** Keys with an allowance of their own in one period. Further ones share one, which keeps memory bounded. */
const MAX_KEYS = 1000;

/** Options of {@link throttling}. */
export interface ThrottlingOptions {
  /** Records that pass in each period. */
  readonly limit: number;
  /** The period; 1,000 by default. */
  readonly millis?: number;
  /** Gives each kind of record its own allowance, such as `(record) => record.loggerName`. */
  readonly key?: (record: LogRecord) => unknown;
}

/**
 * Passes on at most `limit` records in a period. When the period ends, on `flush()` and at exit, one WARNING says how
 * many it held back, also in its field `heldBack`. Up to 1,000 keys in a period have an allowance of their own, and
 * further keys share one.
 */
export function throttling(options: ThrottlingOptions, sink: Sink): Sink {
  const { limit, millis = 1000, key } = requireOptions(options, "throttling", ["limit", "millis", "key"]);
  requireInteger(limit, "The limit of throttling", 1);
  requireInteger(millis, "The period of throttling", 1, MAX_TIMER_MILLIS);
  if (key !== undefined && typeof key !== "function") throw new TypeError("The key of throttling must be a function");
  requireSink(sink, "throttling");
  const passed = new Map<unknown, number>();
  let start = Number.NEGATIVE_INFINITY;
  let heldBack = 0;
  let cancel: (() => void) | undefined;

  const report = (): void => {
    cancel?.();
    cancel = undefined;
    if (heldBack === 0) return;
    const text = `throttling held back ${counted(heldBack, "record")}`;
    const summary = new LogRecord(Level.WARNING, text).with({ loggerName: "logweave", fields: { heldBack } });
    heldBack = 0;
    deliver(sink, summary);
  };

  const reportLater = (delay: number): (() => void) => {
    const timer = setTimeout(report, delay);
    timer.unref?.();
    const cancelAtExit = atExit(report);
    return () => {
      clearTimeout(timer);
      cancelAtExit();
    };
  };

  const kindOf = (record: LogRecord): unknown => {
    try {
      const kind = key?.(record);
      return passed.size < MAX_KEYS || passed.has(kind) ? kind : undefined;
    } catch (error) {
      warn(`the key of throttling failed: ${reasonOf(error)}`);
      return undefined;
    }
  };

  return {
    log(record) {
      const now = Date.now();
      // A clock that is set back starts a period too.
      if (now - start >= millis || now < start) {
        start = now;
        passed.clear();
        report();
      }
      const kind = kindOf(record);
      const count = passed.get(kind) ?? 0;
      if (count < limit) {
        passed.set(kind, count + 1);
        return sink.log(record);
      }
      heldBack++;
      if (isExiting()) report();
      else cancel ??= reportLater(start + millis - now);
    },
    flush() {
      report();
      return sink.flush?.();
    },
    close() {
      report();
      return sink.close?.();
    },
  };
}
