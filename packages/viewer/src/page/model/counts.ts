import { requestIdOf } from "./fields.ts";
import { type Row, SEVERE, WARNING } from "./row.ts";

/** Counts of the records that the page holds. */
export class Counts {
  notes = 0;
  records = 0;
  calls = 0;
  warnings = 0;
  errors = 0;
  /** The length of the longest logger name so far. */
  longestName = 0;
  /** Records that belong to a request, and the length of the longest id so far. */
  requests = 0;
  longestRequestId = 0;
  readonly byLogger: Map<string, number> = new Map();
  readonly bySource: Map<string, number> = new Map();

  /** Whether any record came through a bridge. */
  get hasSources(): boolean {
    return this.bySource.size > (this.bySource.has("") ? 1 : 0);
  }

  /** Counts a row in, or out. */
  count(row: Row, step: 1 | -1): void {
    if (row.note) {
      this.notes += step;
      return;
    }
    this.records += step;
    if (row.entry.kind === "invocation") this.calls += step;
    if (row.severity >= SEVERE) this.errors += step;
    else if (row.severity >= WARNING) this.warnings += step;
    this.longestName = Math.max(this.longestName, row.logger.length);
    const requestId = requestIdOf(row.entry.record);
    if (requestId) {
      this.requests += step;
      this.longestRequestId = Math.max(this.longestRequestId, String(requestId.value).length);
    }
    add(this.byLogger, row.logger, step);
    add(this.bySource, row.source, step);
  }
}

function add(counts: Map<string, number>, key: string, step: number): void {
  const count = (counts.get(key) ?? 0) + step;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
}
