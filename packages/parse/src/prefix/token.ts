import { Level } from "@logweave/core";
import { LETTERS, type LevelWord, levelWord, namedLevel } from "../event/levels.ts";
import { matchAt, textAt } from "../event/sticky.ts";
import { timeOf } from "../event/time-values.ts";
import { timeAt } from "../event/times.ts";
import { ERROR_NAME } from "../stacks/shapes.ts";

/**
 * A `level` is a word that may be one. A `class` is the name of an error or warning, as in `TypeError:`. A `place` is
 * a file and line, and a `pair` is `key=value`. A `tag` is any other text in brackets, and a `word` any other text outside them.
 */
export type Kind =
  "time" | "level" | "class" | "symbol" | "ornament" | "separator" | "number" | "place" | "pair" | "tag" | "word";

/** One piece of what may be a line's prefix. */
export interface Token {
  kind: Kind;
  readonly text: string;
  start: number;
  /** The index after the token, and after its closing bracket and colon. */
  end: number;
  /** The opening bracket around the token, or "". */
  bracket: string;
  /** A colon follows at once. */
  colon: boolean;
  level: Level | undefined;
  readonly millis: number | undefined;
  /** A time or level that ordinary text could have too. */
  readonly ambiguous: boolean;
}

const SYMBOLS: Readonly<Record<string, Level | undefined>> = {
  ...{ "⨯": Level.SEVERE, "✖": Level.SEVERE, "✘": Level.SEVERE, "✗": Level.SEVERE, "❌": Level.SEVERE },
  ...{ "×": Level.SEVERE, "‼": Level.WARNING },
  ...{ "⚠": Level.WARNING, ℹ: Level.INFO, "✔": Level.INFO, "✓": Level.INFO, "√": Level.INFO, "⚙": Level.FINE },
};
const SYMBOL = /[⨯×✖✘✗❌⚠‼ℹ✔✓√▲●⬤★▶☐☒◐○⚙…]\ufe0f?(?=\s|$)/y;
/** What draws the eye to a level, and says nothing itself: an emoji, `***` or `==>`. */
const ORNAMENT = /(?:\p{Extended_Pictographic}\ufe0f?){1,3}|[*!=#>]{2,20}/uy;
const SEPARATOR = /(?:-=-|<--|-->|->|=>|-{1,3}|::?|[›»>│—–])(?=\s|$)|\|/y;
const LETTER_RUN = /[A-Za-z]{1,13}(?:[12!]|[+-]\d)?(?=[\s:|[\](/]|> |\*\*|!!|==|-[-=]-|<--|$)/y;
const NAME_GOES_ON = /::|:?\/(?![A-Z])/y;
const CLASS = new RegExp(String.raw`(?:${ERROR_NAME}|[A-Z]\w{1,60}Warning)(?: \[[\w.-]{1,80}\])?(?=: \S)`, "y");
/** A name and a level in one word, as in `app.ERROR:` and `db:warn`. With `debug` it is likelier a script's name. */
const NAME_BEFORE_LEVEL = /[\w.-]{1,100}(?=[.:]([A-Z]{4,9}):|:(info|warn|warning|error|fatal) \S)/y;
/** The spans of Rust's tracing. */
const SPANS = /(?:\w{1,60}:){0,8}\w{1,60}\{[^{}]{0,300}\}(?::\w{1,60}(?:\{[^{}]{0,300}\})?){0,8}(?=: )/y;
/** What pino-pretty puts in parentheses, and bunyan does not: `shop/123 on web1:`. */
const PROCESS = /[\w.@-]{1,100}\/\d{1,10} on [\w.-]{1,100}(?=: )/y;
const WORD = /[\p{L}\d_$@/#.][\p{L}\d_$@/\\#.<>·-]{0,200}(?:::?[\p{L}\d_$@/\\<][\p{L}\d_$@/\\#.<>-]{0,200}){0,8}/uy;
const PAIR = /[\w.]{1,60}=[\w./@-]{1,100}(?= )/y;
const COMPILER_PLACE = /[^\s(]{1,200}\(\d+,\d+\)(?=:)/y;
export const NUMBER: RegExp = /^(?:#|pid[ :=]?)?\d{1,10}(?:#\d+|:tid \d+)?$/i;
const PLACE = /^\S+\.[a-z]{1,5}:\d+(?::\d+)?$|^[\w.]+:(?:[\w<>]+:)?\d+$/i;

/** A token outside brackets, with no colon after it. */
export function tokenOf(
  kind: Kind,
  text: string,
  start: number,
  level?: Level,
  ambiguous = false,
  millis?: number,
): Token {
  return { kind, text, start, end: start + text.length, bracket: "", colon: false, level, millis, ambiguous };
}

/** The token that starts here, outside brackets. `knownLevel` is one more word, in lower case, that counts as a level. */
export function bareToken(text: string, start: number, knownLevel: string | undefined): Token | undefined {
  const time = timeAt(text, start);
  if (time) return tokenOf("time", text.slice(start, time.end), start, undefined, !time.certain, time.millis);
  const letters = textAt(LETTER_RUN, text, start);
  const meaning = letters === undefined ? undefined : meaningOf(letters, knownLevel);
  if (letters !== undefined) {
    const after = start + letters.length;
    // `info::app` and `debug/x.js` are names, and `Error: text` is an error's first line.
    const isPart = meaning === undefined || textAt(NAME_GOES_ON, text, after) !== undefined;
    if (!isPart && !(letters === "Error" && textAt(CLASS, text, start))) {
      return tokenOf("level", letters, start, meaning.level, meaning.ambiguous);
    }
    // Most words have none of the marks that the rarer kinds need.
    if (text.charCodeAt(after) === 32 && text.charCodeAt(after + 1) !== 91) return tokenOf("word", letters, start);
  }
  const separator = textAt(SEPARATOR, text, start);
  if (separator !== undefined) return tokenOf("separator", separator, start);
  const symbol = textAt(SYMBOL, text, start);
  if (symbol !== undefined) return tokenOf("symbol", symbol, start, SYMBOLS[symbol.charAt(0)]);
  const ornament = textAt(ORNAMENT, text, start);
  if (ornament !== undefined) return tokenOf("ornament", ornament, start);
  const word = textAt(WORD, text, start);
  return word === undefined ? undefined : wordToken(word, text, start);
}

function meaningOf(word: string, knownLevel: string | undefined): LevelWord | undefined {
  if (knownLevel?.length === word.length && word.toLowerCase() === knownLevel) {
    return { level: namedLevel(word), ambiguous: false };
  }
  const letter = word.length === 1 || word.charAt(1) === "!" ? LETTERS[word.charAt(0)] : undefined;
  if (letter !== undefined) return { level: letter, ambiguous: true };
  // npm writes ERR!, and Go's slog INFO+2.
  return (
    levelWord(word) ?? (word.charCodeAt(word.length - 1) < 58 ? levelWord(word.replace(/!|[+-]\d/, "")) : undefined)
  );
}

/** The token of a word that is no level. */
function wordToken(word: string, text: string, start: number): Token {
  const next = text.charAt(start + word.length);
  if (next === ":" || next === " " || word.includes(":")) {
    const name = word.length >= "Error".length ? textAt(CLASS, text, start) : undefined;
    if (name) return tokenOf("class", name, start, /Warning\b/.test(name) ? Level.WARNING : Level.SEVERE);
    const named = next === " " && !word.includes(":") ? null : matchAt(NAME_BEFORE_LEVEL, text, start);
    if (named !== null && levelWord((named[1] ?? named[2]) as string) !== undefined) {
      return { ...tokenOf("word", named[0], start), end: start + named[0].length + 1, bracket: "." };
    }
  }
  const pair = next === "=" ? textAt(PAIR, text, start) : undefined;
  if (pair !== undefined) return tokenOf("pair", pair, start);
  const place = next === "(" ? textAt(COMPILER_PLACE, text, start) : undefined;
  if (place !== undefined) return tokenOf("place", place, start);
  const spans = next === "{" ? textAt(SPANS, text, start) : undefined;
  if (spans !== undefined) return { ...tokenOf("tag", spans, start), bracket: "{" };
  if (word.charCodeAt(word.length - 1) > 57) return tokenOf("word", word, start);
  const origin = start > 0 ? textAt(PROCESS, text, start) : undefined;
  if (origin !== undefined) return { ...tokenOf("tag", origin, start), bracket: "(" };
  if (/^1\d{9}(?:\d{3}|\.\d+)?$/.test(word)) return tokenOf("time", word, start, undefined, true, timeOf(word));
  return tokenOf(NUMBER.test(word) ? "number" : PLACE.test(word) ? "place" : "word", word, start);
}
