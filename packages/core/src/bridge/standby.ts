import type { Sink } from "../delivery/sink.ts";
import { reportDropped } from "../process/faults.ts";
import type { LogRecord } from "../record/log-record.ts";
import { type RecordSlot, standbyOf } from "../sinks/standby-slots.ts";

/** Keeps events that a bridge holds back from being lost to a hang. */
export interface Standby {
  /**
   * Runs `emit`, and keeps the records of its calls of `inlet.emit` in place of delivering them. If `withdraw` does not
   * follow within the wait, another thread writes them to the console and files. Call `withdraw` before the next `hold`.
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
  const slots = new WeakMap<Sink["log"], RecordSlot | undefined>();
  let held: HeldRecord[] = [];
  let filled: RecordSlot[] = [];
  return {
    hold(emit) {
      held = collect(emit);
      for (const sink of new Set(held.flatMap(({ sinks }) => sinks))) {
        if (!slots.has(sink.log)) slots.set(sink.log, standbyOf(sink, waitMillis));
        const slot = slots.get(sink.log);
        if (slot === undefined) continue;
        filled.push(slot);
        slot.fill(held.filter(({ sinks }) => sinks.includes(sink)).map(({ record }) => record));
      }
    },
    withdraw() {
      if (held.length === 0) return false;
      const [records, isWritten] = [held, filled.map((slot) => slot.withdraw()).includes(true)];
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
