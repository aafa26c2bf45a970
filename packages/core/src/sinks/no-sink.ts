import type { Sink } from "../delivery/sink.ts";
import { shared } from "../process/shared.ts";

/** Discards every record. It is what a field starts with for `injecting` to fill it. */
export function noSink(): Sink {
  return shared<Sink>("noSink", () => Object.freeze({ log() {} }));
}
