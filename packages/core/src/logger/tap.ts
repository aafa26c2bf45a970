import { requireSink, type Sink } from "../delivery/sink.ts";
import { type Binding, binding } from "../process/binding.ts";
import { Level, type LevelLike, thresholdOf } from "../record/level.ts";
import { startedTree } from "./logger.ts";

/**
 * Lets a sink hear every logger, whatever their handlers, and through any reconfiguration. With a level it hears
 * records from that level up, even those that the loggers' own levels keep from the handlers.
 */
export function tap(sink: Sink, level?: LevelLike): Binding {
  const entry = {
    sink: requireSink(sink, "tap"),
    threshold: level === undefined ? undefined : thresholdOf(Level.parse(level)),
  };
  const tree = startedTree();
  tree.checkAccess();
  tree.taps = [...tree.taps, entry];
  tree.changed();
  return binding(() => {
    tree.taps = tree.taps.filter((other) => other !== entry);
    tree.changed();
  });
}
