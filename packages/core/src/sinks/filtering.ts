import { requireSink, type Sink, wrap } from "../delivery/sink.ts";
import { type Filter, passes, requireFilter } from "../record/filter.ts";
import { isLevel, Level, type LevelLike, thresholdOf } from "../record/level.ts";

/** Passes on the records that the filter accepts, or those from a level up. A record without a level counts as INFO. */
export function filtering(filter: Filter | LevelLike, sink: Sink): Sink {
  const byLevel = typeof filter === "string" || typeof filter === "number" || isLevel(filter);
  const test = byLevel ? fromLevel(Level.parse(filter)) : requireFilter(filter, "filtering");
  if (test === null) throw new TypeError("filtering needs a filter or a level, then a sink");
  requireSink(sink, "filtering");
  return wrap(sink, (record) => (passes(test, record) ? sink.log(record) : undefined));
}

function fromLevel(level: Level): Filter {
  const threshold = thresholdOf(level);
  return (record) => (record.level ?? Level.INFO).value >= threshold;
}
