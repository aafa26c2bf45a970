import { Level } from "@logweave/core";
import { LETTERS, levelWord, namedLevel } from "../event/levels.ts";
import { matchAt, timeAt, timeOf } from "../event/times.ts";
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
  level?: Level;
  millis?: number;
  /** A time or level that ordinary text could have too. */
  ambiguous?: boolean;
}

/** A prefix ends within this many characters. */
const MAX_PREFIX = 500;
const CLOSING: Readonly<Record<string, string | undefined>> = { "[": "]", "(": ")", "<": ">", "{": "}" };
const SYMBOLS: Readonly<Record<string, Level | undefined>> = {
  ...{ "⨯": Level.SEVERE, "✖": Level.SEVERE, "✘": Level.SEVERE, "✗": Level.SEVERE, "❌": Level.SEVERE },
  ...{ "⚠": Level.WARNING, ℹ: Level.INFO, "✔": Level.INFO, "✓": Level.INFO, "√": Level.INFO, "⚙": Level.FINE },
};
const SYMBOL = /[⨯✖✘✗❌⚠ℹ✔✓√▲●⬤★▶☐☒◐○⚙…]\ufe0f?(?=\s|$)/y;
const SEPARATOR = /(?:-=-|<--|-->|->|-{1,3}|::?|[›»>│—–])(?=\s|$)|\|/y;
const LETTER_RUN = /[A-Za-z]{1,13}(?:[12!]|[+-]\d)?(?=[\s:|[\](/]|-[-=]-|<--|$)/y;
const CLASS = new RegExp(String.raw`(?:${ERROR_NAME}|[A-Z]\w{1,60}Warning)(?: \[[\w.-]{1,80}\])?(?=: \S)`, "y");
/** A name and a level in one word, as in Monolog's `app.ERROR:`. */
const NAME_BEFORE_LEVEL = /[\w.-]{1,100}(?=[.:]([A-Z]{4,9}):)/y;
/** The spans of Rust's tracing. */
const SPANS = /(?:\w{1,60}:){0,8}\w{1,60}\{[^{}]{0,300}\}(?::\w{1,60}(?:\{[^{}]{0,300}\})?){0,8}(?=: )/y;
const WORD = /[\p{L}\d_$@/#.][\p{L}\d_$@/\\#.<>-]{0,200}(?:::?[\p{L}\d_$@/\\<][\p{L}\d_$@/\\#.<>-]{0,200}){0,8}/uy;
const NUMBER = /^(?:#|pid[ :=]?)?\d{1,10}(?:#\d+|:tid \d+)?$/i;
const PLACE = /^\S+\.[a-z]{1,5}:\d+(?::\d+)?$|^[\w.]+:(?:[\w<>]+:)?\d+$/i;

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
    while (number >= this.#found.length && this.#index < Math.min(this.line.length, MAX_PREFIX)) {
      const start = afterSpace(this.line, this.#index);
      const tokens = this.#bracketed(start) ?? this.#bare(this.line, start);
      const last = tokens?.at(-1);
      if (tokens === undefined || last === undefined) this.#index = MAX_PREFIX;
      else {
        if (last.kind !== "separator" && this.line.charAt(last.end) === ":")
          [last.colon, last.end] = [true, last.end + 1];
        this.#found.push(...tokens);
        this.#index = last.end;
      }
    }
    return this.#found[number];
  }

  #bare(text: string, start: number): Token[] | undefined {
    const one = (kind: Kind, word: string, more?: Partial<Token>): Token[] => [
      { kind, text: word, start, end: start + word.length, bracket: "", colon: false, ...more },
    ];
    const time = timeAt(text, start);
    if (time) return one("time", text.slice(start, time.end), { millis: time.millis, ambiguous: !time.certain });
    const letters = matchAt(LETTER_RUN, text, start)?.[0];
    const level = letters === undefined ? undefined : this.#level(letters);
    // `info::app` and `debug/x.js` are names, and `Error: text` is an error's first line.
    const isWhole =
      level !== undefined && !/^(?:::|:?\/(?![A-Z]))/.test(text.substr(start + (letters?.length ?? 0), 3));
    if (letters !== undefined && isWhole && !(letters === "Error" && matchAt(CLASS, text, start))) {
      return one("level", letters, level);
    }
    const word = matchAt(WORD, text, start)?.[0];
    if (word === undefined || word === "ℹ") {
      const symbol = matchAt(SYMBOL, text, start)?.[0];
      if (symbol !== undefined) return one("symbol", symbol, { level: SYMBOLS[symbol.charAt(0)] });
      const separator = matchAt(SEPARATOR, text, start)?.[0];
      return separator === undefined ? undefined : one("separator", separator);
    }
    const next = text.charAt(start + word.length);
    // Most words have none of the marks that the rarer kinds need.
    if (next === " " && /^[A-Za-z]+$/.test(word) && text.charAt(start + word.length + 1) !== "[")
      return one("word", word);
    const className = matchAt(CLASS, text, start)?.[0];
    if (className)
      return one("class", className, { level: /Warning\b/.test(className) ? Level.WARNING : Level.SEVERE });
    const named = matchAt(NAME_BEFORE_LEVEL, text, start);
    if (named !== null && levelWord(named[1] as string) !== undefined) {
      return one("word", named[0], { end: start + named[0].length + 1, bracket: "." });
    }
    const spans = next === "{" ? matchAt(SPANS, text, start)?.[0] : undefined;
    if (spans !== undefined) return one("tag", spans, { bracket: "{" });
    if (/^1\d{9}(?:\d{3}|\.\d+)?$/.test(word)) return one("time", word, { millis: timeOf(word), ambiguous: true });
    return one(NUMBER.test(word) ? "number" : PLACE.test(word) ? "place" : "word", word);
  }

  #level(word: string): Partial<Token> | undefined {
    if (word.toLowerCase() === this.#knownLevel) return { level: namedLevel(word), ambiguous: false };
    if (word.length === 1) return LETTERS[word] && { level: LETTERS[word], ambiguous: true };
    return (
      levelWord(word) ?? (word.length > 3 && /[!\d]$/.test(word) ? levelWord(word.replace(/!|[+-]\d/, "")) : undefined)
    );
  }

  #bracketed(start: number): Token[] | undefined {
    const { line } = this;
    const bracket = line.charAt(start);
    const close = CLOSING[bracket] === undefined ? -1 : closingIndex(line, start);
    if (close < 0) return undefined;
    const text = line.slice(start + 1, close).trim();
    const whole = { start, end: close + 1, bracket, colon: false };
    const inner = this.#inner(text);
    const [only] = inner;
    if (inner.length === 1 && only?.kind !== "word" && (bracket !== "{" || only?.kind === "place")) {
      return [{ ...(only as Token), ...whole }];
    }
    // Nest starts every line with its own name, which says nothing about the event.
    if (text === "Nest" && start === 0) return [{ kind: "symbol", text, ...whole }];
    if (bracket === "{" || text.includes('"')) return undefined;
    if (NUMBER.test(text)) return [{ kind: "number", text, ...whole }];
    // Brackets may hold several parts, as in `[10:00:00 INFO app]`.
    if (
      bracket === "[" &&
      inner.some(
        ({ kind, text, ambiguous }) => kind === "time" || (kind === "level" && !ambiguous && !/[a-z]/.test(text)),
      )
    ) {
      return inner.map((token) => ({ ...token, ...whole, kind: token.kind === "word" ? "tag" : token.kind }));
    }
    // A thread or module with the level, as in `[Server thread/INFO]` and Apache's `[core:error]`.
    const [, name = "", word = ""] = /^([\w #-]{0,60})(?:\/(?=[A-Z]+$)|:(?=[a-z]+$))(\w+)$/.exec(text) ?? [];
    const level = this.#found.some(({ kind }) => kind === "time") ? levelWord(word) : undefined;
    if (level !== undefined && !level.ambiguous && !this.#found.some(({ kind }) => kind === "level")) {
      return [
        { kind: "tag", text: name, ...whole },
        { kind: "level", text: word, ...whole, ...level },
      ];
    }
    return [{ kind: "tag", text, ...whole }];
  }

  /** The tokens that make up the whole of a bracket's text, or none. */
  #inner(text: string): Token[] {
    const tokens: Token[] = [];
    for (let index = 0; index < text.length; ) {
      const [token] = this.#bare(text, index) ?? [];
      if (token === undefined || tokens.length === 6) return [];
      if (token.kind !== "separator") tokens.push(token);
      index = token.end;
      while (/[\s:,/]/.test(text.charAt(index))) index++;
    }
    return tokens;
  }
}

/** The first index from here that holds no space or tab. */
export function afterSpace(line: string, start: number): number {
  let index = start;
  while (line.charCodeAt(index) === 32 || line.charCodeAt(index) === 9) index++;
  return index;
}

function closingIndex(line: string, start: number): number {
  const opening = line.charAt(start);
  if (line.startsWith("<--", start)) return -1;
  let open = 0;
  for (let index = start; index < Math.min(line.length, start + 200); index++) {
    const character = line.charAt(index);
    if (character === opening) open++;
    else if (character === CLOSING[opening] && --open === 0) return index;
  }
  return -1;
}
