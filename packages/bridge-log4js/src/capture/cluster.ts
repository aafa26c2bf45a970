import { patch } from "@logweave/core/bridge";
import type { LoggingEvent } from "../library/types.ts";

/** What a worker tells the primary of an event: that it has made the record already, or that a sink wrote it. */
export type Mark = "recorded" | "outward";

/** In the event's `cluster`, the one part of it that arrives whole and that no stock layout prints. */
const KEY = "logweave";

/** `send` replaces `cluster` just before it serialises the event, so the mark goes in at that moment. */
export function marked(event: LoggingEvent, mark: Mark): LoggingEvent {
  const undo = patch(event, "serialise", (serialise) => () => {
    undo();
    event.cluster = { ...event.cluster, [KEY]: mark };
    return serialise.call(event);
  });
  return event;
}

export function takeMark({ cluster }: LoggingEvent): Mark | undefined {
  const mark = cluster?.[KEY] as Mark | undefined;
  if (mark !== undefined) delete cluster?.[KEY];
  return mark;
}
