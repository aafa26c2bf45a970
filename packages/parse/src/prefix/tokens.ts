import { Level } from "@logweave/core";
import { levelWord } from "../event/levels.ts";
import { bareToken, type Kind, NUMBER, type Token, tokenOf } from "./token.ts";

/** A prefix ends within this many characters. */
const MAX_PREFIX = 500;
const MAX_IN_BRACKETS = 6;
/** Symbols that are spelt with brackets. Nest starts every line with its own name, which says nothing about the event. */
const SYMBOLS: ReadonlyMap<string, Level | undefined> = new Map([
  ["(!) ", Level.WARNING],
  ["<i> ", Level.INFO],
  ["<w> ", Level.WARNING],
  ["<e> ", Level.SEVERE],
  ["[Nest] ", undefined],
]);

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
      else this.#add(bareToken(line, start, this.#knownLevel));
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
    if (bracket === "{" ? kind === "place" || kind === "level" : kind !== "word") return inner;
    // ClickHouse leaves these braces empty where a line has no query.
    if (text === "" && start > 0) return [tokenOf("tag", text, 0)];
    const spelt = text.length <= "Nest".length ? this.line.substr(start, text.length + 3) : "";
    if (SYMBOLS.has(spelt) && (start === 0 || text === "!")) return [tokenOf("symbol", text, 0, SYMBOLS.get(spelt))];
    if (bracket === "{" || text.includes('"')) return [];
    if (NUMBER.test(text)) return [tokenOf("number", text, 0)];
    // Brackets may hold several parts, as in `[10:00:00 INFO app]`.
    const isAnchor = (token: Token): boolean =>
      token.kind === "time" || (token.kind === "level" && !token.ambiguous && !/[a-z]/.test(token.text));
    if (bracket === "[" && inner.some(isAnchor)) {
      for (const token of inner) if (token.kind === "word") token.kind = "tag";
      return inner;
    }
    // A thread or module with the level, as in `[Server thread/INFO]`, `[core:error]` and `[Vue warn]:`.
    const pair = /^([\w .#-]{0,100})(?:\/(?=[A-Z]+$)|[:# ](?=[a-z]+$))(\w+)$/.exec(text);
    const meaning = pair === null ? undefined : levelWord(pair[2] as string);
    const has = (wanted: Kind): boolean => this.#found.some((token) => token.kind === wanted);
    // Without a time, `[start:debug]` is likelier to be a launcher's name for a script.
    const isMarked = has("time") || (start === 0 && (meaning?.level.value ?? 0) >= Level.WARNING.value);
    // Two plain words are a phrase or a link, unless a colon and a message follow.
    const isPhrase =
      / [a-z]+$/.test(text) && !/^\]: (?!https?:|[#./])/.test(this.line.substr(start + text.length + 1, 9));
    if (pair === null || meaning?.ambiguous !== false || !isMarked || isPhrase || has("level"))
      return [tokenOf("tag", text, 0)];
    return [tokenOf("tag", pair[1] as string, 0), tokenOf("level", pair[2] as string, 0, meaning.level)];
  }

  /** The tokens that make up the whole of a bracket's text, or none. */
  #inner(text: string): Token[] {
    const tokens: Token[] = [];
    for (let index = 0; index < text.length; ) {
      const token = bareToken(text, index, this.#knownLevel);
      // Beside a full time and a level, whatever else is in the brackets is part of the prefix too.
      if (
        token === undefined &&
        tokens.some(({ kind, ambiguous }) => kind === "time" && !ambiguous) &&
        tokens.some(({ kind }) => kind === "level")
      )
        return [...tokens, tokenOf("tag", text.slice(index), 0)];
      if (token === undefined || tokens.length === MAX_IN_BRACKETS) return [];
      if (token.kind !== "separator") tokens.push(token);
      index = token.end;
      while (index < text.length && " \t:,/".includes(text.charAt(index))) index++;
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
