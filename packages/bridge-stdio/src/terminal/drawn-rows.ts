import type { StreamName } from "../text/pending-text.ts";

/** More rows than any screen has. Older ones cannot be redrawn, so they are recorded and forgotten. */
const MAX_ROWS = 1000;
const TAB_STOP = 8;
const COMBINING = /[\p{M}\u200b-\u200d]/u;
/** East Asian characters and emoji, roughly. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;

interface Row {
  /** The text in each column. The further columns of a wide character or a tab hold "". */
  cells: (string | undefined)[];
  /** Whether the line goes on in the next row. */
  wraps: boolean;
  source: StreamName;
  /** Whether it has changed since it was last looked at for recording. */
  changed: boolean;
  /** The line that began here when it was last recorded, and how many rows had been drawn by then. */
  recorded?: { readonly text: string; readonly height: number };
}

/** Takes whole lines, each with its line break. */
export type RecordLines = (source: StreamName, lines: string) => void;

const textOf = ({ cells }: Row): string => Array.from(cells, (cell) => cell ?? " ").join("");

/** What drawing has left on the screen, from its first row down, and the cursor's place in it. */
export class DrawnRows {
  row = 0;
  column = 0;
  /** The highest row that has been written to, ended or erased. Its reader resets it. */
  highestChanged: number = Number.POSITIVE_INFINITY;
  readonly #record: RecordLines;
  #rows: (Row | undefined)[] = [];
  #forgotten = 0;

  constructor(record: RecordLines) {
    this.#record = record;
  }

  get length(): number {
    return Math.max(this.#rows.length, this.row + 1);
  }

  /** Whether the cursor is at the start of a line, with nothing beside or below it. */
  get isAtFreshLine(): boolean {
    return this.column === 0 && this.#isBlankFrom(this.row);
  }

  /** Whether the cursor is back at the start of the last line, which has text. */
  get isBeforeLastLine(): boolean {
    return this.column === 0 && !this.#isBlankFrom(this.row) && this.#isBlankFrom(this.row + 1);
  }

  /** Takes text without codes, on a screen of so many columns. */
  write(source: StreamName, text: string, columns: number): void {
    for (const character of text) {
      if (character === "\n") this.#nextRow();
      else if (character === "\r") this.column = 0;
      else if (character === "\t") this.#put(source, character, TAB_STOP - (this.column % TAB_STOP), columns);
      else if (character <= "~") this.#put(source, character, 1, columns);
      else if (!COMBINING.test(character)) this.#put(source, character, WIDE.test(character) ? 2 : 1, columns);
      else if (this.column > 0) {
        const { cells } = this.#change(source);
        cells[this.column - 1] = (cells[this.column - 1] ?? "") + character;
      }
    }
  }

  /** Erases the cursor's row from the cursor on (0), up to it (1) or whole (2), as the terminal's code does. */
  eraseInRow(mode: number): void {
    const row = this.#rows[this.row];
    if (row === undefined) return;
    this.#change(row.source);
    if (mode === 1) row.cells.fill(undefined, 0, this.column + 1);
    else {
      row.cells.splice(mode === 0 ? this.column : 0);
      row.wraps = false;
    }
  }

  eraseBelow(): void {
    for (const row of this.#rows.slice(this.row + 1)) {
      if (row) Object.assign(row, { cells: [], wraps: false, changed: true });
    }
    this.eraseInRow(0);
  }

  /**
   * Records the lines that end above this row, unless they are recorded already. A line that has changed since is
   * animated, and is left out unless that is asked for, or the drawing has grown, as it does for a new line of text.
   */
  recordAbove(end: number, { animated }: { animated: boolean }): void {
    const runs: [StreamName, string][] = [];
    let line: Row[] = [];
    for (const row of this.#rows.slice(0, end)) {
      if (row) line.push(row);
      if (row?.wraps) continue;
      const text = this.#take(line, animated);
      if (row && text !== "") {
        const run = runs.at(-1);
        if (run?.[0] === row.source) run[1] += `${text}\n`;
        else runs.push([row.source, `${text}\n`]);
      }
      line = [];
    }
    for (const [source, lines] of runs) this.#record(source, lines);
  }

  recordAll(): void {
    this.recordAbove(this.length, { animated: true });
  }

  /** Forgets all rows. The cursor's row becomes the first. */
  clear(): void {
    this.#rows = [];
    this.row = this.column = 0;
    this.highestChanged = Number.POSITIVE_INFINITY;
  }

  #isBlankFrom(start: number): boolean {
    return this.#rows.slice(start).every((row) => !row || textOf(row).trim() === "");
  }

  /** The text of a line's rows if it is due to be recorded, and otherwise "". */
  #take(line: Row[], animated: boolean): string {
    const [first] = line;
    if (first === undefined || !line.some(({ changed }) => changed)) return "";
    const height = this.#forgotten + this.length;
    if (!animated && first.recorded && height <= first.recorded.height) return "";
    for (const row of line) row.changed = false;
    const text = line.map(textOf).join("").trimEnd();
    if (text === "" || text === first.recorded?.text) return "";
    first.recorded = { text, height };
    return text;
  }

  #put(source: StreamName, character: string, width: number, columns: number): void {
    if (this.column + width > columns && character !== "\t") {
      this.#change(source).wraps = true;
      this.#nextRow();
    }
    const { cells } = this.#change(source);
    for (let part = 0; part < width; part++) cells[this.column++] = part === 0 ? character : "";
  }

  #change(source: StreamName): Row {
    const row = this.#rows[this.row] ?? { cells: [], wraps: false, source, changed: true };
    this.#rows[this.row] = row;
    row.source = source;
    row.changed = true;
    this.highestChanged = Math.min(this.highestChanged, this.row);
    return row;
  }

  #nextRow(): void {
    this.highestChanged = Math.min(this.highestChanged, this.row);
    this.column = 0;
    if (++this.row < 2 * MAX_ROWS) return;
    // The cut goes between two lines, unless one line fills all these rows.
    const cut = this.#rows.slice(0, MAX_ROWS).findLastIndex((row) => !row?.wraps) + 1 || MAX_ROWS;
    const last = this.#rows[cut - 1];
    if (last) last.wraps = false;
    this.recordAbove(cut, { animated: true });
    this.#rows.splice(0, cut);
    this.#forgotten += cut;
    this.row -= cut;
    this.highestChanged = Math.max(0, this.highestChanged - cut);
  }
}
