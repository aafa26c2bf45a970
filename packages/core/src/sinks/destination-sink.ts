import type { Sink } from "../delivery/sink.ts";
import type { Destination } from "../output/destination.ts";
import { asRecord } from "../record/log-record.ts";
import type { Renderer } from "../render/renderer.ts";
import { registerCallWriter } from "./call-writer.ts";
import { writeEntry } from "./entry-text.ts";
import { registerStandby } from "./standby-slots.ts";

/** Renders each record into a destination. It begins with `head`: by default, the renderer's for a stream. */
export function destinationSink(
  destination: Destination,
  renderer: Renderer<string>,
  head: string | undefined = renderer.getStreamHead?.() ?? renderer.getHead?.(),
): Sink {
  const write = (text: string | undefined): void => {
    if (text) destination.write(text);
  };
  write(head);
  let closed = false;
  const written = new Set<number>();
  const sink: Sink = {
    log(given) {
      const record = asRecord(given);
      if (written.size === 0 || !written.delete(record.sequenceNumber)) writeEntry(destination, renderer, record);
    },
    flush: () => destination.flush(),
    close() {
      if (!closed) write(renderer.getTail?.());
      closed = true;
      return destination.close();
    },
  };
  registerCallWriter(sink, destination, renderer);
  registerStandby(sink, destination, renderer, written);
  return sink;
}
