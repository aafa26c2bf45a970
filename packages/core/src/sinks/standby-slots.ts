// A bridge may have to hold an event back, such as a line without its end. If the thread then hangs, no timer ends the
// wait. So the event is rendered in advance, and the writer thread writes that line unless the bridge comes back in time.
import type { Sink } from "../delivery/sink.ts";
import type { Destination } from "../output/destination.ts";
import { shared } from "../process/shared.ts";
import type { LogRecord } from "../record/log-record.ts";
import type { Renderer } from "../render/renderer.ts";
import { entryText } from "./entry-text.ts";

/** A slot for records that a sink has not been given yet. */
export interface RecordSlot {
  fill(records: readonly LogRecord[]): void;
  /** Empties the slot. True if its records have been written, and the sink will skip them when they come. */
  withdraw(): boolean;
}

type Maker = (waitMillis: number) => RecordSlot | undefined;

const makers = (): WeakMap<Sink["log"], Maker> => shared("standbys", () => new WeakMap());

/** A new slot, if the sink writes straight to a descriptor. A sink whose `log` was replaced has none: it may mask. */
export function standbyOf(sink: Sink, waitMillis: number): RecordSlot | undefined {
  return makers().get(sink.log)?.(waitMillis);
}

/** Gives a wrapper the slots of the sink inside it. The wrapper must pass on every record as it is. */
export function withStandbyOf(inner: Sink, wrapper: Sink): Sink {
  makers().set(wrapper.log, (waitMillis) => standbyOf(inner, waitMillis));
  return wrapper;
}

/** Gives a sink slots in its destination. `written` gains the sequence numbers of the records that it must skip. */
export function registerStandby(
  sink: Sink,
  destination: Destination,
  renderer: Renderer<string>,
  written: Set<number>,
): void {
  if (destination.standby === undefined) return;
  makers().set(sink.log, (waitMillis) => {
    const slot = destination.standby?.(waitMillis);
    let filled: readonly LogRecord[] = [];
    return (
      slot && {
        fill(records) {
          filled = records;
          slot.fill(records.map((record) => entryText(renderer, record, destination)).join(""));
        },
        withdraw() {
          if (!slot.withdraw()) return false;
          for (const { sequenceNumber } of filled) written.add(sequenceNumber);
          return true;
        },
      }
    );
  });
}
