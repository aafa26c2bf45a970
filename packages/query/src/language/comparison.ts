import { Level } from "@logweave/core";

import { type Operator, patternOf, QueryError, type Value } from "./tokens.ts";
import { type Query, type QueryRecord, someAt, someText } from "./values.ts";

type Order = "<" | "<=" | ">" | ">=";

const ORDERS: Readonly<Record<Order, (left: number, right: number) => boolean>> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const DATE = /^\d{4}-\d\d-\d\d/;

/** The test for `path operator value`. A record without the path passes only `!=` and `!~`. */
export function comparisonOf(path: readonly string[], operator: Operator, value: Value): Query {
  if (operator === "!=" || operator === "!~") {
    const opposite = comparisonOf(path, operator === "!=" ? "=" : "~", value);
    return (record, severity, shown) => !opposite(record, severity, shown);
  }
  const name = path.join(".");
  if (operator === "~") {
    const pattern = value.pattern ?? patternOf(value.text, "i", value.start);
    return (record) => someAt(record, path, (found) => someText(found, (text) => pattern.test(text)));
  }
  if (name === "level") return levelComparison(operator, value);
  if (operator !== "=") {
    const inRange = orderTest(operator, value);
    return (record) => someAt(record, path, inRange);
  }
  const equals = name === "logger" ? loggerTest(value) : equalityTest(value);
  const isWrittenIn = wholeWordsTest(`${name}=${value.text}`.toLowerCase());
  return (record, _, shown) =>
    someAt(record, path, equals) || (shown !== undefined && isWrittenIn(shown) && !someAt(record, path, () => true));
}

/** Finds `id=7` in "{id=7}", but not in "pid=7" or "id=70". */
function wholeWordsTest(words: string): (text: string) => boolean {
  const escaped = words.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = new RegExp(`(?<!\\w)${escaped}(?!\\w)`);
  return (text) => text.includes(words) && pattern.test(text);
}

function equalityTest({ text, quoted }: Value): (found: unknown) => boolean {
  if (text === "*" && !quoted) return (found) => found !== undefined;
  const wanted = text.toLowerCase();
  const pieces = quoted ? [wanted] : wanted.split("*");
  const number = NUMBER.test(text) ? Number(text) : undefined;
  return (found) => {
    if (typeof found === "number" && found === number) return true;
    if (found === undefined || (typeof found === "object" && found !== null)) return false;
    return matchesPieces(String(found).toLowerCase(), pieces);
  };
}

/** Whether the text is these pieces in order, with anything between them. */
function matchesPieces(text: string, pieces: readonly string[]): boolean {
  const [first = "", last = ""] = [pieces[0], pieces.at(-1)];
  if (pieces.length === 1) return text === first;
  if (!text.startsWith(first)) return false;
  let index = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const at = text.indexOf(piece, index);
    if (at < 0) return false;
    index = at + piece.length;
  }
  return text.length - index >= last.length && text.endsWith(last);
}

/** A logger's name also finds its descendants. Colons count as dots, as they do in the tree of loggers. */
function loggerTest(value: Value): (found: unknown) => boolean {
  const dotted = (name: string): string => name.toLowerCase().replace(/::?/g, ".");
  const text = dotted(value.text);
  const equals = equalityTest({ ...value, text });
  return (found) => typeof found === "string" && (equals(dotted(found)) || dotted(found).startsWith(`${text}.`));
}

function orderTest(operator: Order, { text, start }: Value): (found: unknown) => boolean {
  const holds = ORDERS[operator];
  if (NUMBER.test(text)) return (found) => holds(numberOf(found), Number(text));
  const millis = DATE.test(text) ? Date.parse(text.length === 10 ? `${text}T00:00` : text) : Number.NaN;
  if (Number.isNaN(millis)) throw new QueryError(`Expected a number or a date after ${operator}`, start + 1);
  return (found) => holds(typeof found === "string" && DATE.test(found) ? Date.parse(found) : numberOf(found), millis);
}

function numberOf(found: unknown): number {
  if (typeof found === "number") return found;
  return typeof found === "string" && found.length < 100 && NUMBER.test(found) ? Number(found) : Number.NaN;
}

/** The value of a standard level's name. `Level.parse` would also register every number that it is given. */
function levelValue(name: string): number | undefined {
  if (NUMBER.test(name)) return Number(name);
  const level: unknown = Level[name.toUpperCase() as keyof typeof Level];
  return level instanceof Level ? level.value : undefined;
}

function levelComparison(operator: Order | "=", value: Value): Query {
  const wanted = levelValue(value.text);
  const own = ({ level }: QueryRecord): number | undefined =>
    typeof level === "string" ? levelValue(level) : undefined;
  if (operator === "=") {
    const equals = equalityTest(value);
    // `level=error` finds SEVERE, which is the same level.
    return (record) => equals(record.level) || (wanted !== undefined && own(record) === wanted);
  }
  if (wanted === undefined)
    throw new QueryError(`Expected a level, such as WARNING, after ${operator}`, value.start + 1);
  return (record, severity) => ORDERS[operator](severity ?? own(record) ?? Level.INFO.value, wanted);
}
