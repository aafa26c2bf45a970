import { shared } from "../process/shared.ts";
import type { LogRecord } from "../record/log-record.ts";

/** How many records a sink may lag behind the bridge and still learn where one came from. A power of two. */
const REMEMBERED = 16_384;

/** Where a captured record came from. */
export interface Origin<T = unknown> {
  /** The record as it was captured; the one that reaches a sink may be a changed copy. */
  readonly record: LogRecord;
  /** What the bridge gave as `origin`. */
  readonly detail: T;
}

/** A ring of the latest origins, by sequence number, for each source that has an outward sink. */
let rings: Map<string, (Origin | undefined)[]> | undefined;

function allRings(): Map<string, (Origin | undefined)[]> {
  rings ??= shared("origins", () => new Map());
  return rings;
}

/** Starts remembering the origins of this source's records, and returns the way to look one up. */
export function trackOrigins(source: string): (record: LogRecord) => Origin | undefined {
  const ring = allRings().get(source) ?? new Array<Origin | undefined>(REMEMBERED);
  allRings().set(source, ring);
  return ({ sequenceNumber, threadId }) => {
    const origin = ring[sequenceNumber % REMEMBERED];
    return origin?.record.sequenceNumber === sequenceNumber && origin.record.threadId === threadId ? origin : undefined;
  };
}

/** Does nothing while the source has no outward sink. */
export function rememberOrigin(source: string, record: LogRecord, detail: unknown): void {
  const ring = allRings().get(source);
  if (ring !== undefined) ring[record.sequenceNumber % REMEMBERED] = { record, detail };
}
