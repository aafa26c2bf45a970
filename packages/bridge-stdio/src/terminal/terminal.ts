import type { StreamName } from "../text/pending-text.ts";
import {
  cutCodeOf,
  ENTER_FULL_SCREEN,
  ERASE_LINE,
  HIDE_CURSOR,
  LEAVE_FULL_SCREEN,
  redraws,
  SHOW_CURSOR,
  splitAtCodes,
  withoutStyles,
} from "./codes.ts";
import { Cursor, type Size } from "./cursor.ts";
import { DrawnRows, type RecordLines } from "./drawn-rows.ts";

/** Taken early, so that an application's fake timers do not hold it back. */
const { nextTick } = process;

const startsWithLine = (text: string): boolean => withoutStyles(text.slice(0, text.indexOf("\n") + 1)).trim() !== "";

/** Where the parts of one write go. */
export interface Outlets {
  /** Makes records of whole lines, in place of showing them. */
  capture(lines: string): void;
  show(drawing: string): void;
  /** Is given drawn text without the codes around it. */
  redact(text: string): string;
}

/** What has been drawn since the program last waited. */
interface Turn {
  redraws: boolean;
  showsCursor: boolean;
  /** How often the screen had been cleared before. */
  readonly clears: number;
}

/**
 * Tells logged lines from drawing, for both streams, since they share the screen. A whole line is captured. Drawing is
 * shown as it is, and the lines that it leaves on the screen are recorded once they no longer change.
 *
 * All is drawing while stdin is in raw mode or the cursor is hidden, and from a write that redraws until the program
 * next waits. At other times, only codes and lines that are not written in one piece are.
 */
export class Terminal {
  /** Whether stdin is in raw mode. */
  isRaw = false;
  readonly #drawn: DrawnRows;
  readonly #cursor: Cursor;
  readonly #cutCodes = { stdout: "", stderr: "" };
  /** The alternate screen of a full-screen program leaves nothing behind. */
  #isFullScreen = false;
  #turn: Turn | undefined;

  constructor(record: RecordLines) {
    this.#drawn = new DrawnRows(record);
    this.#cursor = new Cursor(this.#drawn);
  }

  write(source: StreamName, written: string, outlets: Outlets): void {
    const joined = this.#cutCodes[source] + written;
    this.#cutCodes[source] = cutCodeOf(joined);
    const text = joined.slice(0, joined.length - this.#cutCodes[source].length);
    if (redraws(text)) this.#beginTurn().redraws = true;
    const size = { columns: process[source].columns || 80, rows: process[source].rows || 24 };
    let shown = "";
    const show = (): void => {
      if (shown !== "") outlets.show(shown);
      shown = "";
    };
    const draw = (part: string): void => {
      shown += outlets.redact(part);
      if (part === "" || this.#isFullScreen) return;
      this.#beginTurn();
      this.#drawn.write(source, withoutStyles(part), size.columns);
    };
    for (const [index, item] of splitAtCodes(text).entries()) {
      if (index % 2 === 1) shown += this.#follow(item, size);
      else if (this.#isDrawing()) draw(item);
      else {
        // This line would have covered the last one, which its record may not do.
        if (this.#drawn.isBeforeLastLine && startsWithLine(item)) shown += this.#follow(ERASE_LINE, size);
        const start = this.#drawn.isAtFreshLine ? 0 : item.indexOf("\n") + 1;
        draw(item.slice(0, start));
        const end = this.#drawn.isAtFreshLine ? item.lastIndexOf("\n") + 1 : start;
        if (end > start) {
          show();
          this.passRecord();
          outlets.capture(item.slice(start, end));
        }
        draw(item.slice(end));
      }
    }
    show();
  }

  /** Call this before making a record of what would have been printed. The drawing above it is final. */
  passRecord(): void {
    this.#cursor.passRecord();
  }

  /** Records all that is drawn, also a line without its end. */
  flush(): void {
    this.#drawn.recordAll();
  }

  #isDrawing(): boolean {
    return this.isRaw || this.#cursor.hidden || this.#isFullScreen || this.#turn?.redraws === true;
  }

  #follow(code: string, size: Size): string {
    const turn = this.#beginTurn();
    if (code === HIDE_CURSOR || code === SHOW_CURSOR) {
      this.#cursor.hidden = code === HIDE_CURSOR;
      turn.showsCursor = code === SHOW_CURSOR;
    } else if (code === ENTER_FULL_SCREEN || code === LEAVE_FULL_SCREEN)
      this.#isFullScreen = code === ENTER_FULL_SCREEN;
    return this.#isFullScreen ? code : this.#cursor.follow(code, size);
  }

  #beginTurn(): Turn {
    if (this.#turn !== undefined) return this.#turn;
    const turn = { redraws: false, showsCursor: false, clears: this.#cursor.clears };
    this.#turn = turn;
    // This runs after all pending promise callbacks. Unlike a timer, it cannot keep the process alive.
    void Promise.resolve().then(() => nextTick(() => this.#endTurn(turn)));
    return turn;
  }

  #endTurn({ redraws, showsCursor, clears }: Turn): void {
    const drawn = this.#drawn;
    const { row, highestChanged } = drawn;
    this.#turn = undefined;
    drawn.highestChanged = Number.POSITIVE_INFINITY;
    const cursor = this.#cursor;
    // A page is final, but not the frame of an animation.
    if (cursor.clears > clears) {
      if (!cursor.hidden) drawn.recordAbove(row, { animated: true });
      return;
    }
    if (highestChanged <= row) cursor.isOneFrame = false;
    // Lines that were only added are final. So is a drawing that gives the cursor back, and all above a redrawn part.
    if (!redraws && highestChanged < row) drawn.recordAbove(row, { animated: true });
    else if (showsCursor) drawn.recordAbove(row, { animated: false });
    else if (highestChanged <= row) drawn.recordAbove(highestChanged, { animated: false });
  }
}
