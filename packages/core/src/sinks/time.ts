import { requireSink, type Sink, wrap } from "../delivery/sink.ts";

/** Stamps each record with the clock's time, as its next attribute: `time(() => new Date(), sink)`. */
export function time(clock: () => Date, sink: Sink): Sink {
  if (typeof clock !== "function") throw new TypeError("time needs a clock, then a sink: time(() => new Date(), sink)");
  requireSink(sink, "time");
  return wrap(sink, (record) => sink.log(record.attribute(clock())));
}
