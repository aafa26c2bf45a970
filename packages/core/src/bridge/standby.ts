import type { Sink } from "../delivery/sink.ts";
import { reportDropped } from "../process/faults.ts";
import type { LogRecord } from "../record/log-record.ts";
import { type SinkStandby, standbyOf } from "../sinks/standby.ts";

/** Keeps events that a bridge holds back from being lost to a hang. */
export interface Standby {
  /**
   * `emit` calls `inlet.emit` for each held event, which now delivers nothing. If `withdraw` does not follow within the
   * wait, another thread writes those records to the console and files. Call `withdraw` before you call this again.
   */
  hold(emit: () => void): void;
  /** True if the records were written. They have then reached all other sinks too, and must not be emitted again. */
  withdraw(): boolean;
}

/** A record that `Inlet.emit` would have delivered. */
export interface HeldRecord {
  /** The record as the sinks would get it, and those of them that would. */
  readonly record: LogRecord;
  readonly sinks: readonly Sink[];
  deliver(): void;
}

/** `collect` runs an action, and gives what it emitted. */
export function standby(waitMillis: number, collect: (emit: () => void) => HeldRecord[]): Standby {
  const places = new WeakMap<Sink["log"], SinkStandby | undefined>();
  let held: HeldRecord[] = [];
  let filled: SinkStandby[] = [];
  return {
    hold(emit) {
      held = collect(emit);
      for (const sink of new Set(held.flatMap(({ sinks }) => sinks))) {
        if (!places.has(sink.log)) places.set(sink.log, standbyOf(sink, waitMillis));
        const place = places.get(sink.log);
        if (place === undefined) continue;
        filled.push(place);
        place.fill(held.filter(({ sinks }) => sinks.includes(sink)).map(({ record }) => record));
      }
    },
    withdraw() {
      if (held.length === 0) return false;
      const [records, isWritten] = [held, filled.map((place) => place.withdraw()).includes(true)];
      [held, filled] = [[], []];
      for (const record of isWritten ? records : []) {
        try {
          record.deliver();
        } catch (error) {
          reportDropped("a bridge", error);
        }
      }
      return isWritten;
    },
  };
}
