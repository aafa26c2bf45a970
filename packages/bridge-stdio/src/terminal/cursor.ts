import { readCode } from "./codes.ts";
import type { DrawnRows } from "./drawn-rows.ts";

/** The size of a terminal. */
export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** Follows the codes that move the cursor and erase, and keeps them away from the records above the drawing. */
export class Cursor {
  hidden = false;
  /** How often the screen has been cleared. */
  clears = 0;
  /** Whether all rows were drawn right after the screen was cleared. With a hidden cursor, that is an animation's frame. */
  isOneFrame = false;
  readonly #drawn: DrawnRows;
  #saved: [row: number, column: number] | undefined;
  /** Whether the first drawn row is known to be, or to have been, the top of the screen. */
  #startsAtTop = false;
  /** Whether lines above the drawing were captured. They take other rows than the program thinks, or none. */
  #isBelowRecords = false;
  /** The same, until the screen is cleared. */
  #recordsAreShown = false;

  constructor(drawn: DrawnRows) {
    this.#drawn = drawn;
  }

  /** Notes that the drawing has ended with a captured line. */
  passRecord(): void {
    this.#startAnew();
    this.#isBelowRecords = this.#recordsAreShown = true;
  }

  /** Applies a code to the drawn rows. Returns what the terminal is to get for it. */
  follow(code: string, size: Size): string {
    const drawn = this.#drawn;
    const [name, first, second] = readCode(code);
    const count = first || 1;
    if (name === "\r" || name === "E" || name === "F") drawn.column = 0;
    switch (name) {
      case "A":
      case "F":
      case "\x1bM":
        return this.#up(code, count, name === "F");
      case "B":
      case "E":
        drawn.row += Math.min(count, size.rows);
        break;
      case "C":
        drawn.column = Math.min(drawn.column + count, size.columns - 1);
        break;
      case "D":
      case "\b":
        drawn.column = Math.max(drawn.column - count, 0);
        break;
      case "G":
        drawn.column = Math.min(count, size.columns) - 1;
        break;
      case "H":
      case "f":
        this.#goTo(count - 1, (second || 1) - 1, size);
        break;
      case "K":
        drawn.eraseInRow(first);
        break;
      case "J":
        return this.#eraseInScreen(first, size) + code;
      case "\x1bc":
        this.hidden = false;
        this.#clearScreen();
        break;
      case "s":
      case "\x1b7":
        this.#saved = [drawn.row, drawn.column];
        break;
      case "u":
      case "\x1b8":
        if (this.#saved) [drawn.row, drawn.column] = this.#saved;
    }
    return code;
  }

  #up(code: string, count: number, toLineStart: boolean): string {
    const possible = Math.min(count, this.#drawn.row);
    this.#drawn.row -= possible;
    if (possible === count || !this.#isBelowRecords) return code;
    return (possible > 0 ? `\x1b[${possible}A` : "") + (toLineStart ? "\r" : "");
  }

  #goTo(row: number, column: number, size: Size): void {
    if (!this.#startsAtTop) this.#startAnew();
    this.#startsAtTop = true;
    this.#isBelowRecords = false;
    this.#drawn.row = this.#topOf(size) + Math.min(row, size.rows - 1);
    this.#drawn.column = Math.min(column, size.columns - 1);
  }

  /** Returns what the terminal is to get before the code. */
  #eraseInScreen(mode: number, size: Size): string {
    const drawn = this.#drawn;
    const isFromTop = mode === 0 && this.#startsAtTop && drawn.row === this.#topOf(size) && drawn.column === 0;
    // Vite and others print blank lines first, to push earlier output into the scrollback. Those make no records.
    const scroll = isFromTop && this.#recordsAreShown ? `\x1b[${size.rows}H${"\n".repeat(size.rows)}\x1b[H` : "";
    if (isFromTop || mode === 2) this.#clearScreen();
    else if (mode === 0) drawn.eraseBelow();
    return scroll;
  }

  #clearScreen(): void {
    if (this.hidden && this.isOneFrame) this.#drawn.clear();
    this.#startAnew();
    this.clears++;
    this.isOneFrame = true;
    this.#startsAtTop = true;
    this.#isBelowRecords = this.#recordsAreShown = false;
  }

  #topOf({ rows }: Size): number {
    return Math.max(0, this.#drawn.length - rows);
  }

  #startAnew(): void {
    this.#drawn.recordAll();
    this.#drawn.clear();
    this.#saved = undefined;
    this.#startsAtTop = this.isOneFrame = false;
  }
}
