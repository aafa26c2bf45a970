import { Level } from "@logweave/core";
import { LETTERS, type LevelWord, levelWord, namedLevel } from "../event/levels.ts";
import { matchAt, textAt } from "../event/sticky.ts";
import { timeOf } from "../event/time-values.ts";
import { timeAt } from "../event/times.ts";
import { ERROR_NAME } from "../stacks/shapes.ts";

/**
 * A `level` is a word that may be one. A `class` is the name of an error or warning, as in `TypeError:`. A `place` is
 * a file and line. A `tag` is any other text in brackets, and a `word` any other text outside them.
 */
export type Kind = "time" | "level" | "class" | "symbol" | "separator" | "number" | "place" | "tag" | "word";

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
  readonly level: Level | undefined;
  readonly millis: number | undefined;
  /** A time or level that ordinary text could have too. */
  readonly ambiguous: boolean;
}

/** A prefix ends within this many characters. */
const MAX_PREFIX = 500;
const MAX_IN_BRACKETS = 6;
const SYMBOLS: Readonly<Record<string, Level | undefined>> = {
  ...{ "⨯": Level.SEVERE, "✖": Level.SEVERE, "✘": Level.SEVERE, "✗": Level.SEVERE, "❌": Level.SEVERE },
  ...{ "⚠": Level.WARNING, ℹ: Level.INFO, "✔": Level.INFO, "✓": Level.INFO, "√": Level.INFO, "⚙": Level.FINE },
};
const SYMBOL = /[⨯✖✘✗❌⚠ℹ✔✓√▲●⬤★▶☐☒◐○⚙…]\ufe0f?(?=\s|$)/y;
const SEPARATOR = /(?:-=-|<--|-->|->|-{1,3}|::?|[›»>│—–])(?=\s|$)|\|/y;
const LETTER_RUN = /[A-Za-z]{1,13}(?:[12!]|[+-]\d)?(?=[\s:|[\](/]|-[-=]-|<--|$)/y;
const NAME_GOES_ON = /::|:?\/(?![A-Z])/y;
const CLASS = new RegExp(String.raw`(?:${ERROR_NAME}|[A-Z]\w{1,60}Warning)(?: \[[\w.-]{1,80}\])?(?=: \S)`, "y");
/** A name and a level in one word, as in Monolog's `app.ERROR:`. */
const NAME_BEFORE_LEVEL = /[\w.-]{1,100}(?=[.:]([A-Z]{4,9}):)/y;
/** The spans of Rust's tracing. */
const SPANS = /(?:\w{1,60}:){0,8}\w{1,60}\{[^{}]{0,300}\}(?::\w{1,60}(?:\{[^{}]{0,300}\})?){0,8}(?=: )/y;
const WORD = /[\p{L}\d_$@/#.][\p{L}\d_$@/\\#.<>-]{0,200}(?:::?[\p{L}\d_$@/\\<][\p{L}\d_$@/\\#.<>-]{0,200}){0,8}/uy;
const NUMBER = /^(?:#|pid[ :=]?)?\d{1,10}(?:#\d+|:tid \d+)?$/i;
const PLACE = /^\S+\.[a-z]{1,5}:\d+(?::\d+)?$|^[\w.]+:(?:[\w<>]+:)?\d+$/i;

function tokenOf(kind: Kind, text: string, start: number, level?: Level, ambiguous = false, millis?: number): Token {
  return { kind, text, start, end: start + text.length, bracket: "", colon: false, level, millis, ambiguous };
}

/** Cuts the start of a line into tokens, no further than they are asked for. */
export class Tokens {
  readonly line: string;
  readonly #knownLevel: string | undefined;
  readonly #found: Token[] = [];
  #index = 0;

  /** `knownLevel` is one more word, in lower case, that counts as a level. */
  constructor(line: string, knownLevel: string | undefined) {
    this.line = line;
    this.#knownLevel = knownLevel;
  }

  /** The token of this number, or undefined if the line has ended or goes on with something else. */
  at(number: number): Token | undefined {
    const { line } = this;
    const found = this.#found;
    while (number >= found.length) {
      if (this.#index >= line.length || this.#index >= MAX_PREFIX) return undefined;
      const start = afterSpace(line, this.#index);
      const count = found.length;
      const close = closingIndex(line, start);
      if (close >= 0) this.#addBracketed(start, close);
      else this.#add(this.#bare(line, start));
      const last = found.length > count ? found[found.length - 1] : undefined;
      if (last !== undefined && last.kind !== "separator" && line.charCodeAt(last.end) === 58) {
        last.colon = true;
        last.end++;
      }
      this.#index = last?.end ?? MAX_PREFIX;
    }
    return found[number];
  }

  /** This many tokens from the start, all of which have been asked for. */
  first(count: number): Token[] {
    return this.#found.slice(0, count);
  }

  /** Whether this token is in the same brackets as the one before it. */
  sharesBrackets(number: number): boolean {
    return number < this.#found.length && this.#found[number]?.start === this.#found[number - 1]?.start;
  }

  #add(token: Token | undefined): void {
    if (token !== undefined) this.#found.push(token);
  }

  #bare(text: string, start: number): Token | undefined {
    const time = timeAt(text, start);
    if (time) return tokenOf("time", text.slice(start, time.end), start, undefined, !time.certain, time.millis);
    const letters = textAt(LETTER_RUN, text, start);
    const meaning = letters === undefined ? undefined : this.#level(letters);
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
    const word = textAt(WORD, text, start);
    return word === undefined ? undefined : wordToken(word, text, start);
  }

  #level(word: string): LevelWord | undefined {
    if (this.#knownLevel?.length === word.length && word.toLowerCase() === this.#knownLevel) {
      return { level: namedLevel(word), ambiguous: false };
    }
    const letter = word.length === 1 ? LETTERS[word] : undefined;
    if (letter !== undefined) return { level: letter, ambiguous: true };
    // npm writes ERR!, and Go's slog INFO+2.
    return (
      levelWord(word) ?? (word.charCodeAt(word.length - 1) < 58 ? levelWord(word.replace(/!|[+-]\d/, "")) : undefined)
    );
  }

  #addBracketed(start: number, close: number): void {
    const bracket = this.line.charAt(start);
    for (const token of this.#partsOf(this.line.slice(start + 1, close).trim(), bracket, start)) {
      token.start = start;
      token.end = close + 1;
      token.bracket = bracket;
      this.#found.push(token);
    }
  }

  /** The tokens of the text in a pair of brackets. */
  #partsOf(text: string, bracket: string, start: number): Token[] {
    const inner = this.#inner(text);
    const kind = inner.length === 1 ? inner[0]?.kind : "word";
    if (bracket === "{" ? kind === "place" : kind !== "word") return inner;
    // Nest starts every line with its own name, which says nothing about the event.
    if (text === "Nest" && start === 0) return [tokenOf("symbol", text, 0)];
    if (bracket === "{" || text.includes('"')) return [];
    if (NUMBER.test(text)) return [tokenOf("number", text, 0)];
    // Brackets may hold several parts, as in `[10:00:00 INFO app]`.
    const isAnchor = (token: Token): boolean =>
      token.kind === "time" || (token.kind === "level" && !token.ambiguous && !/[a-z]/.test(token.text));
    if (bracket === "[" && inner.some(isAnchor)) {
      for (const token of inner) if (token.kind === "word") token.kind = "tag";
      return inner;
    }
    // A thread or module with the level, as in `[Server thread/INFO]` and Apache's `[core:error]`.
    const pair = /^([\w #-]{0,60})(?:\/(?=[A-Z]+$)|:(?=[a-z]+$))(\w+)$/.exec(text);
    const meaning = pair === null ? undefined : levelWord(pair[2] as string);
    const has = (wanted: Kind): boolean => this.#found.some((token) => token.kind === wanted);
    if (pair === null || meaning?.ambiguous !== false || !has("time") || has("level")) return [tokenOf("tag", text, 0)];
    return [tokenOf("tag", pair[1] as string, 0), tokenOf("level", pair[2] as string, 0, meaning.level)];
  }

  /** The tokens that make up the whole of a bracket's text, or none. */
  #inner(text: string): Token[] {
    const tokens: Token[] = [];
    for (let index = 0; index < text.length; ) {
      const token = this.#bare(text, index);
      if (token === undefined || tokens.length === MAX_IN_BRACKETS) return [];
      if (token.kind !== "separator") tokens.push(token);
      index = token.end;
      while (index < text.length && " \t:,/".includes(text.charAt(index))) index++;
    }
    return tokens;
  }
}

/** The token of a word that is no level. */
function wordToken(word: string, text: string, start: number): Token {
  const next = text.charAt(start + word.length);
  if (next === ":" || next === " " || word.includes(":")) {
    const name = word.length >= "Error".length ? textAt(CLASS, text, start) : undefined;
    if (name) return tokenOf("class", name, start, /Warning\b/.test(name) ? Level.WARNING : Level.SEVERE);
    const named = next === " " && !word.includes(":") ? null : matchAt(NAME_BEFORE_LEVEL, text, start);
    if (named !== null && levelWord(named[1] as string) !== undefined) {
      return { ...tokenOf("word", named[0], start), end: start + named[0].length + 1, bracket: "." };
    }
  }
  const spans = next === "{" ? textAt(SPANS, text, start) : undefined;
  if (spans !== undefined) return { ...tokenOf("tag", spans, start), bracket: "{" };
  if (word.charCodeAt(word.length - 1) > 57) return tokenOf("word", word, start);
  if (/^1\d{9}(?:\d{3}|\.\d+)?$/.test(word)) return tokenOf("time", word, start, undefined, true, timeOf(word));
  return tokenOf(NUMBER.test(word) ? "number" : PLACE.test(word) ? "place" : "word", word, start);
}

/** The first index from here that holds no space or tab. */
export function afterSpace(line: string, start: number): number {
  let index = start;
  while (line.charCodeAt(index) === 32 || line.charCodeAt(index) === 9) index++;
  return index;
}

/** The index of the bracket that closes the one at `start`, or -1. */
function closingIndex(line: string, start: number): number {
  const opening = line.charCodeAt(start);
  // Each of ] } > comes two codes after its opening bracket, and ) comes one after.
  const closing = opening === 91 || opening === 123 || opening === 60 ? opening + 2 : opening === 40 ? 41 : -1;
  if (closing < 0 || line.startsWith("<--", start)) return -1;
  let open = 0;
  for (let index = start; index < Math.min(line.length, start + 200); index++) {
    const code = line.charCodeAt(index);
    if (code === opening) open++;
    else if (code === closing && --open === 0) return index;
  }
  return -1;
}
