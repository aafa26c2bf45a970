import type { QueryError } from "@logweave/query";
import { type Entry, MAX_HISTORY_SIZE } from "../../protocol/feed.ts";
import { Calls } from "./calls.ts";
import { Counts } from "./counts.ts";
import { type Filter, matcherOf } from "./filter.ts";
import { type Row, rowOf } from "./row.ts";

/** Rows in order, and the characters that they came in. */
interface Rows {
  readonly list: Row[];
  size: number;
}

/** The rows that the page holds, and those of them that are shown. */
export class Store {
  /** How many records are kept. */
  capacity: number = Number.POSITIVE_INFINITY;
  shown: Row[] = [];
  counts: Counts = new Counts();
  /** Rises whenever `shown` changes. */
  version = 0;
  #filter: Filter = {};
  #matcher = matcherOf({});
  #rows: Rows = { list: [], size: 0 };
  /** What has arrived during a pause, and how many records of it there was no room for. */
  #held: Rows | undefined;
  #overflow = 0;
  #calls = new Calls();
  #nextId = 0;
  #foldsCalls = false;

  get filter(): Filter {
    return this.#filter;
  }

  set filter(filter: Filter) {
    this.#filter = filter;
    this.#matcher = matcherOf(filter);
    this.#select();
  }

  /** What is wrong with the filter's query. */
  get queryError(): QueryError | undefined {
    return this.#matcher.error;
  }

  get rows(): readonly Row[] {
    return this.#rows.list;
  }

  /** The records that pass the filter, with those inside folded calls. */
  matching(): Row[] {
    return this.#rows.list.filter((row) => !row.note && this.#matcher.matches(row));
  }

  get paused(): boolean {
    return this.#held !== undefined;
  }

  set paused(paused: boolean) {
    const held = this.#held;
    this.#held = paused ? (held ?? { list: [], size: 0 }) : undefined;
    if (paused || held === undefined) return;
    if (this.#overflow > 0) {
      const text = `${this.#overflow.toLocaleString("en")} records left the history during the pause`;
      this.#admit(rowOf((held.list[0]?.id ?? this.#nextId++) - 0.5, { record: { msg: text } }, 0, true));
    }
    this.#overflow = 0;
    for (const row of held.list) this.#admit(row);
    this.trim();
  }

  /** How many rows have arrived during the pause. */
  get waiting(): number {
    return (this.#held?.list.length ?? 0) + this.#overflow;
  }

  /** Whether calls are folded: those that are here, and those to come. */
  get foldsCalls(): boolean {
    return this.#foldsCalls;
  }

  set foldsCalls(folded: boolean) {
    this.#foldsCalls = folded;
    for (const row of this.#rows.list) row.folded = folded && row.entry.kind === "invocation";
    this.#select();
  }

  add(entry: Entry, size: number, note = false): void {
    const row = rowOf(this.#nextId++, entry, size, note);
    if (this.#held) append(this.#held, row);
    else this.#admit(row);
  }

  addNote(text: string): void {
    this.add({ record: { msg: text } }, text.length, true);
  }

  fold(call: Row, folded: boolean): void {
    call.folded = folded;
    this.#select();
  }

  /** Forgets the oldest rows that are beyond the limits. Called once for a batch of `add`. */
  trim(): void {
    if (this.#held) this.#overflow += dropOldest(this.#held, this.#held.list.length - this.capacity).length;
    const gone = dropOldest(this.#rows, this.counts.records - this.capacity);
    for (const row of gone) {
      this.counts.count(row, -1);
      // With no row left to unfold it, a call must not go on hiding others.
      row.folded = false;
    }
    const last = gone.at(-1);
    if (last === undefined) return;
    this.shown.splice(0, this.indexOf(last.id + 0.25));
    this.version++;
  }

  clear(): void {
    this.#rows = { list: [], size: 0 };
    this.#calls = new Calls();
    this.counts = new Counts();
    this.#select();
  }

  /** The place in `shown` of the row with this id, or failing that of the next one. */
  indexOf(id: number): number {
    let [low, high] = [0, this.shown.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.shown[middle] as Row).id < id) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #admit(row: Row): void {
    this.#calls.link(row);
    row.folded = this.#foldsCalls && row.entry.kind === "invocation";
    append(this.#rows, row);
    this.counts.count(row, 1);
    if (!this.#isShown(row)) return;
    this.shown.push(row);
    this.version++;
  }

  #select(): void {
    this.shown = this.#rows.list.filter((row) => this.#isShown(row));
    this.version++;
  }

  /** A folded call hides its rows only while it is shown itself; otherwise nothing would lead to them. */
  #isShown(row: Row): boolean {
    if (!this.#matcher.matches(row)) return false;
    for (let call = row.parent; call; call = call.parent) if (call.folded && this.#matcher.matches(call)) return false;
    return true;
  }
}

function append(rows: Rows, row: Row): void {
  rows.list.push(row);
  rows.size += row.size;
}

/** Takes off the oldest rows: so many records, and more while there are too many characters. */
function dropOldest(rows: Rows, records: number): Row[] {
  let count = 0;
  for (let left = records; left > 0 || rows.size > MAX_HISTORY_SIZE; count++) {
    const row = rows.list[count];
    if (row === undefined) break;
    rows.size -= row.size;
    if (!row.note) left--;
  }
  return rows.list.splice(0, count);
}
