import { withPlainApostrophes } from "./apostrophes.ts";
import { choiceFormat } from "./choice-format.ts";
import { dateFormat } from "./date-format.ts";
import { numberFormat } from "./number-format.ts";

type Show = (value: unknown) => string;
type Print = (value: unknown, parameters: readonly unknown[], show: Show) => string;

/** Literal text, or a placeholder. */
type Part = string | { index: number; print: Print };

const MAX_INDEX = 9999;

/**
 * Fills in a `java.text.MessageFormat` pattern, in US English and local time. As in java.util.logging, the pattern comes
 * back unchanged when there are no parameters, when no `{` is followed by a digit, and when it cannot be applied.
 * `show` prints the values that are not strings, numbers, bigints, booleans, null or dates. With `lenient`, apostrophes
 * that cannot have been meant as Java's quotes are text.
 */
export function formatPattern(pattern: string, parameters: readonly unknown[], show: Show, lenient = false): string {
  if (parameters.length === 0 || !/\{\d/.test(pattern)) return pattern;
  try {
    return fill(lenient ? withPlainApostrophes(pattern, parameters.length) : pattern, parameters, show);
  } catch {
    return pattern;
  }
}

function fill(pattern: string, parameters: readonly unknown[], show: Show): string {
  let text = "";
  for (const part of partsOf(pattern)) {
    if (typeof part === "string") text += part;
    else if (part.index >= parameters.length) text += `{${part.index}}`;
    else {
      const value = parameters[part.index];
      text += value === null || value === undefined ? String(value) : part.print(value, parameters, show);
    }
  }
  return text;
}

const parsed = new Map<string, Part[]>();

/** Programs repeat a few short patterns. The cache is bounded for those that build a new one for each call. */
function partsOf(pattern: string): Part[] {
  let parts = parsed.get(pattern);
  if (parts === undefined) {
    parts = parse(pattern);
    if (parsed.size >= 512) parsed.clear();
    if (pattern.length <= 1024) parsed.set(pattern, parts);
  }
  return parts;
}

function parse(pattern: string): Part[] {
  const parts: Part[] = [];
  let text = "";
  let quoted = false;
  for (let at = 0; at < pattern.length; at++) {
    const char = pattern[at];
    if (char === "'" && pattern[at + 1] === "'") text += pattern[at++];
    else if (char === "'") quoted = !quoted;
    else if (char !== "{" || quoted) text += char;
    else {
      const element = readElement(pattern, at + 1);
      if (element === undefined) break;
      parts.push(text, placeholder(element.fields));
      text = "";
      at = element.end;
    }
  }
  return [...parts, text];
}

/**
 * Splits `index,type,style}` at its first two commas outside quotes. An element that never ends is an error, except
 * that the JDK silently drops one with a brace still open inside it: that gives undefined.
 */
function readElement(pattern: string, start: number): { fields: string[]; end: number } | undefined {
  const fields: string[] = [];
  let from = start;
  let depth = 0;
  let quoted = false;
  for (let at = start; at < pattern.length; at++) {
    const char = pattern[at];
    if (char === "'") quoted = !quoted;
    else if (quoted) continue;
    else if (char === "{") depth++;
    else if (char === "}" && depth-- === 0) return { fields: [...fields, pattern.slice(from, at)], end: at };
    else if (char === "," && fields.length < 2) {
      fields.push(pattern.slice(from, at));
      from = at + 1;
    }
  }
  if (depth === 0) throw new SyntaxError("Unmatched braces");
  return undefined;
}

function placeholder([digits = "", type = "", style = ""]: string[]): Part {
  const index = Math.abs(Number(digits));
  if (!/^(\+?\d+|-0+)$/.test(digits) || index > MAX_INDEX) throw new SyntaxError(`Bad index: ${digits}`);
  return { index, print: printer(type.trim().toLowerCase(), style) };
}

function printer(type: string, style: string): Print {
  switch (type) {
    case "":
      return printPlain;
    case "number": {
      const format = numberFormat(style);
      return (value) => format(numeric(value));
    }
    case "date":
    case "time": {
      const format = dateFormat(type, style);
      return (value) => format(value instanceof Date ? value : new Date(Number(numeric(value))));
    }
    case "choice": {
      const choose = choiceFormat(style);
      return (value, parameters, show) => {
        const chosen = choose(Number(numeric(value)));
        return chosen.includes("{") ? fill(chosen, parameters, show) : chosen;
      };
    }
    default:
      throw new SyntaxError(`Unknown format type: ${type}`);
  }
}

let plainNumber: ReturnType<typeof numberFormat> | undefined;
let plainDate: ReturnType<typeof dateFormat> | undefined;

function printPlain(value: unknown, _parameters: readonly unknown[], show: Show): string {
  if (typeof value === "string" || typeof value === "boolean") return String(value);
  if (typeof value === "number" || typeof value === "bigint") {
    plainNumber ??= numberFormat("");
    return plainNumber(value);
  }
  if (!(value instanceof Date)) return show(value);
  plainDate ??= dateFormat("date", "M/d/yy, h:mm a");
  return plainDate(value);
}

function numeric(value: unknown): number | bigint {
  if (typeof value === "number" || typeof value === "bigint") return value;
  throw new TypeError("Not a number");
}
