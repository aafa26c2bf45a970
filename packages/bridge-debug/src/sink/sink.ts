import { Level, LogRecord, type Sink, TextRenderer } from "@logweave/core";
import { loadPeer, outwardSink } from "@logweave/core/bridge";
import { type Instance, isFactory, type Log, OF_SINK, unwrapped } from "../library/types.ts";

const MAX_INSTANCES = 5000;

/**
 * Writes each record to the debug namespace of its logger, with `.` read as `:`, if DEBUG turns that on.
 * It uses the installed debug unless it is given one.
 */
export function debugSink(
  debug: (namespace: string) => unknown = loadPeer("debugSink", "debug", import.meta.url) as never,
): Sink {
  const factory = unwrapped(debug);
  if (!isFactory(factory)) throw new TypeError("debugSink takes debug itself, or nothing");
  const instances = new Map<string, Instance>();
  const instanceOf = (name: string): Instance => {
    let instance = instances.get(name);
    if (instance === undefined) {
      if (instances.size >= MAX_INSTANCES) instances.clear();
      instance = factory(name.replaceAll(".", ":"));
      instance[OF_SINK] = true;
      instances.set(name, instance);
    }
    return instance;
  };
  return outwardSink<{ readonly log: Log }>("debug", ({ record, level, text, fields = {}, thrown, origin }) => {
    const instance = instanceOf(record.loggerName || record.source || "logweave");
    if (!instance.enabled || origin?.detail.log === factory.log) return;
    const parts = level.value === Level.FINE.value || record.source === "debug" ? [text] : [level.name, text];
    const pairs = Object.entries(fields).map(([key, value]) => ` ${show(key)}=${show(value)}`);
    instance("%s", show(parts.join(" ")) + pairs.join("") + (thrown === undefined ? "" : `\n    ${show(thrown)}`));
  });
}

const renderer = new TextRenderer();

/** As the content of a record, a value is rendered with its control characters spelled out. */
function show(value: unknown): string {
  try {
    return renderer.render(new LogRecord(undefined, value, { sequenceNumber: 0 }));
  } catch {
    return "[unable to show]";
  }
}
