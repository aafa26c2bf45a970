import type { Row } from "./row.ts";

/** Deeper calls are indented, but do not fold: each row updates every call around it. */
const MAX_DEPTH = 100;
/** Calls that are remembered as open; some never end. */
const MAX_OPEN = 10_000;

/** Links rows to the calls that they belong to. */
export class Calls {
  /** By `callId`, the row that holds what happens in each open call: its own, or if too deep, an outer call's. */
  readonly #open = new Map<number | undefined, Row>();

  link(row: Row): void {
    const { kind, depth = 0, callId, parentId } = row.entry;
    const open = this.#open;
    // After a gap or a restart, no call is known to be open.
    if (row.note) open.clear();
    const ends = kind === "returned" || kind === "thrown";
    row.parent = (ends ? open.get(callId) : undefined) ?? open.get(parentId);
    for (let call = row.parent; call; call = call.parent) call.inside++;
    if (callId === undefined) return;
    if (ends) {
      if (row.parent?.entry.callId === callId) row.parent.outcome = row;
      open.delete(callId);
      return;
    }
    const holder = depth < MAX_DEPTH ? row : row.parent;
    if (holder) open.set(callId, holder);
    if (open.size > MAX_OPEN) open.delete(open.keys().next().value);
  }
}
