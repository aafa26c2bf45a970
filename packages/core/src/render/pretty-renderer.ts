import { host } from "../process/host.ts";
import { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { continued, singleLine } from "../text/terminal-text.ts";
import type { HideOptions } from "./hide.ts";
import type { RenderTarget } from "./renderer.ts";
import { TextRenderer } from "./text-renderer.ts";

const LEVEL_WIDTH = 7;
const MAX_NAME_WIDTH = 1000;
const INDENT = "    ";
/** Columns before a message's further lines, however long the name and attributes before its first. */
const MAX_MARGIN = 80;
const [BOLD_RED, RED, YELLOW, GREEN, BLUE, CYAN, DIM] = ["1;31", "31", "33", "32", "34", "36", "2"];

/** Options of {@link PrettyRenderer}. */
export interface PrettyOptions extends HideOptions {
  /** By default FORCE_COLOR decides, then NO_COLOR, then whether the destination is a terminal. */
  readonly color?: boolean;
  /** Columns for the logger's name; 20 by default. A longer name is not cut. */
  readonly nameWidth?: number;
  /** Show the file and line of the logging call. It costs a stack trace for each record. */
  readonly caller?: boolean;
}

/** For a person at a terminal: aligned local time, level and name, in colour, then the message, fields and error. */
export class PrettyRenderer extends TextRenderer {
  readonly #color: boolean | undefined;
  readonly #nameWidth: number;
  readonly #caller: boolean;

  constructor(options: PrettyOptions = {}) {
    super({ hide: options.hide });
    this.#color = options.color ?? colorByEnvironment();
    this.#nameWidth = options.nameWidth ?? 20;
    if (!(Number.isInteger(this.#nameWidth) && this.#nameWidth >= 0 && this.#nameWidth <= MAX_NAME_WIDTH)) {
      throw new RangeError(`nameWidth must be a whole number from 0 to ${MAX_NAME_WIDTH}, not ${options.nameWidth}`);
    }
    this.#caller = options.caller === true;
  }

  protected override renderRecord(record: LogRecord, target?: RenderTarget): string {
    const color = this.#color ?? target?.terminal ?? host()?.stdout.isTTY === true;
    const paint = (code: string, text: string): string => (color ? `\x1b[${code}m${text}\x1b[0m` : text);
    const { level, millis, thrown } = record;
    const name = singleLine(record.loggerName || record.source || "");
    const columns: [color: string, text: string][] = [
      [DIM, millis === undefined ? " ".repeat(12) : clockTime(millis)],
      [colorOf(level), singleLine(level?.name ?? "").padEnd(LEVEL_WIDTH)],
      [CYAN, name.padEnd(this.#nameWidth)],
      ...record.attributes.map((attribute): [string, string] => [DIM, singleLine(this.nested(attribute))]),
    ];
    const [first, ...further] = linesOf(this.renderMessage(record));
    const pair = (key: string, value: string): string => paint(DIM, `${singleLine(key)}=`) + continued(value);
    let after = this.renderFields(record.fields, pair);
    if (this.#caller && record.sourceFile !== undefined) {
      after += (after && "  ") + paint(DIM, singleLine(`(${record.sourceFile}:${record.sourceLine})`));
    }
    const head = `${columns.map(([code, text]) => paint(code, text)).join(" ")} ${first}`;
    // A stack needs the whole width. Any other text keeps its shape under the message's first line.
    const isStack = further.some(isFrame);
    const width = columns.reduce((sum, [, text]) => sum + text.length + 1, 0);
    const margin = isStack ? INDENT : " ".repeat(Math.min(width, MAX_MARGIN));
    const below = further.map((line) => margin + (isFrame(line) ? paint(DIM, line) : line));
    const lines = [head, ...below];
    if (after !== "" && below.length > 0 && !isStack) lines.push(margin + after);
    else if (after !== "") lines[0] += `  ${after}`;
    const trace = thrown === undefined ? [] : linesOf(this.nested(thrown));
    return lines.concat(trace.map((line) => paint(isFrame(line) ? DIM : RED, INDENT + line))).join("\n");
  }
}

/** The text's lines, safe for a terminal, and without blank ones at either end. There is always one. */
function linesOf(text: string): string[] {
  if (!text.includes("\n")) return [singleLine(text)];
  const lines = text.split(/\r?\n/).map(singleLine);
  const isFilled = (line: string): boolean => line.trim() !== "";
  return lines.some(isFilled) ? lines.slice(lines.findIndex(isFilled), lines.findLastIndex(isFilled) + 1) : [""];
}

function isFrame(line: string): boolean {
  return line.startsWith("    at ");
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

function clockTime(millis: number): string {
  const date = new Date(millis);
  const clock = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => String(part).padStart(2, "0"));
  return `${clock.join(":")}.${String(date.getMilliseconds()).padStart(3, "0")}`;
}
