import { reportDropped } from "../process/faults.ts";
import { currentDeferredDelivery, type DeferredDelivery } from "./deferred-delivery.ts";
import { requireSink, type Sink, uncaptured, wrap } from "./sink.ts";

/** Stops logging from causing more logging. All sinks that one fuse is installed on share it. */
export interface Fuse {
  /** A sink that drops, and counts, what is logged to it while another record is passing through the fuse. */
  install(sink: Sink): Sink;
}

/** A new fuse. Around `asynchronous`, install the same one on both sides. */
export function fuse(): Fuse {
  let installed = 0;
  let passing: { deferred: DeferredDelivery | undefined; sequenceNumber: number; position: number } | undefined;
  return {
    install(sink) {
      requireSink(sink, "A fuse");
      const position = installed++;
      return wrap(sink, (record) => {
        const outer = passing;
        const deferred = currentDeferredDelivery();
        // A sink is made before those that wrap it, so a record on its way down meets ever earlier installations.
        const onItsWay = outer?.sequenceNumber === record.sequenceNumber && position < outer.position;
        if (outer !== undefined && outer.deferred === deferred && !onItsWay) {
          return reportDropped("a fuse", "a record was logged while another was being written");
        }
        passing = { deferred, sequenceNumber: record.sequenceNumber, position };
        try {
          return uncaptured(() => sink.log(record));
        } finally {
          passing = outer;
        }
      });
    },
  };
}
