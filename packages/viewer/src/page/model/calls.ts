import type { Row } from "./row.ts";

/** Deeper calls are indented, but do not fold: each row updates every call around it. */
const MAX_DEPTH = 100;
/** Calls of one depth that are remembered as open; some never end. */
const MAX_OPEN = 1000;

/** The calls of one depth that may be open, and how many of them have ended without telling which. */
interface Open {
  readonly calls: Row[];
  ended: number;
}

/**
 * Links rows to the calls that they belong to. A record has its depth, but does not name its call. So where async
 * calls of one depth overlap, what follows an `await` is left unlinked, rather than credited to the wrong call.
 */
export class Calls {
  #open: Open[] = [];

  link(row: Row): void {
    const { kind, depth, stretch } = row.entry;
    // After a gap or a restart, no call is known to be open.
    if (row.remark) this.#open = [];
    if (depth === undefined) return;
    if (kind === "returned" || kind === "thrown") {
      const call = this.#close(depth, stretch);
      if (call) call.outcome = row;
      row.parent = call;
    }
    row.parent ??= this.#find(Math.min(depth, MAX_DEPTH) - 1, stretch);
    for (let call = row.parent; call; call = call.parent) call.inside++;
    if (kind !== "invocation" || depth >= MAX_DEPTH) return;
    this.#open[depth] ??= { calls: [], ended: 0 };
    if (this.#open[depth].calls.push(row) > MAX_OPEN) this.#open[depth].calls.shift();
  }

  /** The call of this depth that is running: one begun in this stretch, or the only one that is open. */
  #find(depth: number, stretch: number | undefined): Row | undefined {
    const { calls = [] } = this.#open[depth] ?? {};
    const latest = calls.at(-1);
    return calls.length === 1 || latest?.entry.stretch === stretch ? latest : undefined;
  }

  #close(depth: number, stretch: number | undefined): Row | undefined {
    const call = this.#find(depth, stretch);
    const open = this.#open[depth];
    if (open === undefined) return undefined;
    if (call) open.calls.pop();
    else open.ended++;
    if (open.ended >= open.calls.length) this.#open[depth] = { calls: [], ended: 0 };
    return call;
  }
}
