import type { Level } from "@logweave/core";
import type { Inlet } from "@logweave/core/bridge";
import type { ParsedEvent } from "@logweave/parse";

/**
 * Makes a record of a parsed event, at `level` unless the text gave one. The record has the time of its arrival, which
 * is more exact than a printed time and keeps the stream in order.
 */
export function emitEvent(inlet: Inlet, event: ParsedEvent, level: Level, source: string, millis?: number): void {
  const { name, fields, thrown, attributes, requested } = event;
  const captured = { name, fields, thrown, attributes, requested, millis, source: event.source ?? source };
  inlet.emit(event.level ?? level, event.message, captured);
}
