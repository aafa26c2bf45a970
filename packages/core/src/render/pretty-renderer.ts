import { requireInteger } from "../options/options.ts";
import { host } from "../process/host.ts";
import { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { foldFrames, isFrame, isFrameOrFold } from "../text/stack-lines.ts";
import { hasControls, singleLine } from "../text/terminal-text.ts";
import type { HideOptions } from "./hide.ts";
import { httpSummary } from "./http-summary.ts";
import { INDENT, type Pair, pairLines } from "./pair-lines.ts";
import type { RenderTarget } from "./renderer.ts";
import { TextRenderer } from "./text-renderer.ts";

const TIME_WIDTH = "12:00:00.000".length;
const LEVEL_WIDTH = 7;
const MAX_NAME_WIDTH = 1000;
/** The width where there is no terminal to ask. */
const DEFAULT_WIDTH = 100;
/** Columns before a message's further lines, however long the name and attributes before its first. */
const MAX_MARGIN = 80;
const [BOLD_RED, RED, YELLOW, GREEN, BLUE, CYAN, DIM] = ["1;31", "31", "33", "32", "34", "36", "2"];

/** Runs of spaces, by their length. */
const paddings: string[] = [];

type Paint = (code: string, text: string) => string;
const colored: Paint = (code, text) => `\x1b[${code}m${text}\x1b[0m`;
const uncolored: Paint = (_code, text) => text;

/** Options of {@link PrettyRenderer}. */
export interface PrettyOptions extends HideOptions {
  /** By default FORCE_COLOR decides, then NO_COLOR, then whether the destination is a terminal. */
  readonly color?: boolean;
  /** Columns for the logger's name; 20 by default. A longer name is not cut. */
  readonly nameWidth?: number;
  /** Fields that would pass this column go under the message. By default the terminal's width, or COLUMNS, or 100. */
  readonly width?: number;
  /** Show all of `req` and `res`, and every frame of a stack. */
  readonly expand?: boolean;
  /** Show the file and line of the logging call. It costs a stack trace for each record. */
  readonly caller?: boolean;
}

/** For a person at a terminal: aligned local time, level and name, in colour, then the message, fields and error. */
export class PrettyRenderer extends TextRenderer {
  readonly #color: boolean | undefined;
  readonly #nameWidth: number;
  readonly #width: number | undefined;
  readonly #widthElsewhere = Number(host()?.env.COLUMNS) || DEFAULT_WIDTH;
  readonly #expand: boolean;
  readonly #caller: boolean;
  #second = Number.NaN;
  #secondText = "";

  constructor(options: PrettyOptions = {}) {
    super({ hide: options.hide });
    const { nameWidth = 20, width } = options;
    requireInteger(nameWidth, "nameWidth", 0, MAX_NAME_WIDTH);
    if (width !== undefined && !(typeof width === "number" && width >= 1)) {
      throw new RangeError(`width must be a number of columns, or Infinity, not ${width}`);
    }
    this.#color = options.color ?? colorByEnvironment();
    this.#nameWidth = nameWidth;
    this.#width = width;
    this.#expand = options.expand === true;
    this.#caller = options.caller === true;
  }

  protected override renderRecord(record: LogRecord, target?: RenderTarget): string {
    const terminal = target?.terminal ?? host()?.stdout.isTTY === true;
    const paint = (this.#color ?? terminal) ? colored : uncolored;
    const { level, millis, thrown } = record;
    const time = millis === undefined ? " ".repeat(TIME_WIDTH) : this.#clockTime(millis);
    const levelName = padded(singleLine(level?.name ?? ""), LEVEL_WIDTH);
    const name = padded(singleLine(record.loggerName || record.source || ""), this.#nameWidth);
    let text = `${paint(DIM, time)} ${paint(colorOf(level), levelName)} ${paint(CYAN, name)} `;
    let column = time.length + levelName.length + name.length + 3;
    for (const attribute of record.attributes) {
      const shown = singleLine(this.nested(attribute));
      text += `${paint(DIM, shown)} `;
      column += shown.length + 1;
    }
    const message = this.#linesOf(this.renderMessage(record));
    const first = message[0] as string;
    // A stack needs the whole width. Any other text keeps its shape under the message's first line.
    const isStack = message.length > 1 && message.some(isFrame);
    const margin = isStack ? INDENT.length : Math.min(column, MAX_MARGIN);
    let further = "";
    for (let index = 1; index < message.length; index++) {
      const line = message[index] as string;
      further += `\n${" ".repeat(margin)}${isFrameOrFold(line) ? paint(DIM, line) : line}`;
    }
    text += first;
    const pairs = this.#pairs(record, paint);
    if (pairs.length > 0) {
      const width = this.#width ?? ((terminal && terminalWidth()) || this.#widthElsewhere);
      const room = further === "" || isStack ? width - column - first.length : 0;
      const { beside, below } = pairLines(pairs, room, margin, width);
      text += beside;
      further += below;
    }
    if (thrown !== undefined) {
      for (const line of this.#linesOf(this.nested(thrown))) {
        further += `\n${paint(isFrameOrFold(line) ? DIM : RED, INDENT + line)}`;
      }
    }
    return text + further;
  }

  #pairs(record: LogRecord, paint: Paint): Pair[] {
    const pairs: Pair[] = [];
    const add = (text: string, code?: string): void => {
      pairs.push({ label: code ? paint(code, text) : text, labelWidth: text.length, lines: [""] });
    };
    const http = this.#expand || record.fields === undefined ? undefined : httpSummary(record.fields);
    if (http !== undefined) add(singleLine(http.text) + (http.shortened ? " …" : ""));
    // With nothing returned for the pairs, all that remains is the marker of a cut.
    const cut = this.renderFields(http?.others ?? record.fields, (key, value) => {
      const label = `${singleLine(key)}=`;
      pairs.push({ label: paint(DIM, label), labelWidth: label.length, lines: this.#linesOf(value) });
      return "";
    }).trim();
    if (cut !== "") add(cut);
    if (this.#caller && record.sourceFile !== undefined) {
      add(singleLine(`(${record.sourceFile}:${record.sourceLine})`), DIM);
    }
    return pairs;
  }

  /** The text's lines, safe for a terminal, and without blank ones at either end. There is always one. */
  #linesOf(text: string): string[] {
    if (!hasControls(text)) return [text];
    if (!text.includes("\n")) return [singleLine(text)];
    const all = text.split(/\r?\n/).map(singleLine);
    const isFilled = (line: string): boolean => line.trim() !== "";
    if (!all.some(isFilled)) return [""];
    const lines = all.slice(all.findIndex(isFilled), all.findLastIndex(isFilled) + 1);
    return this.#expand ? lines : foldFrames(lines);
  }

  #clockTime(millis: number): string {
    const second = Math.floor(millis / 1000) * 1000;
    if (second !== this.#second) {
      const date = new Date(second);
      const parts = [date.getHours(), date.getMinutes(), date.getSeconds()];
      this.#secondText = parts.map((part) => String(part).padStart(2, "0")).join(":");
      this.#second = second;
    }
    const rest = Math.floor(millis - second);
    return `${this.#secondText}${rest < 10 ? ".00" : rest < 100 ? ".0" : "."}${rest}`;
  }
}

/** Several times faster than `padEnd`. */
function padded(text: string, width: number): string {
  const missing = width - text.length;
  if (missing <= 0) return text;
  paddings[missing] ??= " ".repeat(missing);
  return text + paddings[missing];
}

/** Asked for each record, since a window can be resized. */
function terminalWidth(): number | undefined {
  return host()?.stdout.columns ?? host()?.stderr.columns;
}

function colorByEnvironment(): boolean | undefined {
  const { FORCE_COLOR, NO_COLOR, TERM } = host()?.env ?? {};
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return NO_COLOR || TERM === "dumb" ? false : undefined;
}

function colorOf({ value }: Level = Level.INFO): string {
  if (value >= Level.SEVERE.value) return value >= Level.FATAL.value ? BOLD_RED : RED;
  if (value >= Level.INFO.value) return value >= Level.WARNING.value ? YELLOW : GREEN;
  return value >= Level.FINE.value ? BLUE : DIM;
}
