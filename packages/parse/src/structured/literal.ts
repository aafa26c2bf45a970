import { put } from "../event/event.ts";
import { matchAt } from "../event/sticky.ts";

const MAX_DEPTH = 64;

const KEY = /([\w$@.-]+|Symbol\([^()\n]*\))|\[([\w$ .()-]+)\]/y;
const WORDS: Readonly<Record<string, unknown>> = {
  ...{ true: true, false: false, null: null },
  ...{ True: true, False: false, None: null },
};
const ESCAPED: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", v: "\v" };
const FAILED = Symbol("failed");

/** An object that was printed as JSON, by `util.inspect` or by Python, and the index after it. */
export function objectAt(text: string, start: number): { value: Record<string, unknown>; end: number } | undefined {
  const reader = new Reader(text, start);
  const value = reader.object(0);
  return value === FAILED ? undefined : { value, end: reader.index };
}

/** A word as the number, boolean or null that it spells, if that would be printed the same way again. */
export function scalarOf(word: string): unknown {
  if (Object.hasOwn(WORDS, word)) return WORDS[word];
  const number = word.length < 25 ? Number(word) : Number.NaN;
  return Number.isFinite(number) && String(number) === word ? number : word;
}

/** The index after the quote that closes the string starting here, or -1 if the line ends first. */
export function stringEnd(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  for (let index = start + 1; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === quote) return index + 1;
    if (code === 10) break;
    if (code === 92) index++;
  }
  return -1;
}

/** The text between a string's quotes, with its escapes resolved. A backslash that starts no escape stays. */
export function unquote(text: string, start: number, end: number): string {
  const inner = text.slice(start + 1, end - 1);
  if (!inner.includes("\\")) return inner;
  return inner.replace(/\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{2})|([nrtbfv\\/"'`]))/g, (_, wide, narrow, letter) =>
    letter ? (ESCAPED[letter] ?? letter) : String.fromCharCode(Number.parseInt(wide ?? narrow, 16)),
  );
}

/** It never goes back, so its time is linear. What is not plain data, such as `[Function: f]`, is kept as its text. */
class Reader {
  readonly #text: string;
  index: number;

  constructor(text: string, index: number) {
    this.#text = text;
    this.index = index;
  }

  object(depth: number): Record<string, unknown> | typeof FAILED {
    const object: Record<string, unknown> = {};
    this.index++;
    while (!this.#skip("}")) {
      const key = this.#key();
      if (key === FAILED || !this.#skip(":") || Object.hasOwn(object, key)) return FAILED;
      const value = this.#value(depth + 1);
      if (value === FAILED || !(this.#skip(",") || this.#peek() === "}")) return FAILED;
      put(object, key, value);
    }
    return object;
  }

  #array(depth: number): unknown[] | typeof FAILED {
    const items: unknown[] = [];
    this.index++;
    while (!this.#skip("]")) {
      const value = this.#value(depth + 1);
      if (value === FAILED || !(this.#skip(",") || this.#peek() === "]")) return FAILED;
      items.push(value);
    }
    return items;
  }

  #key(): string | typeof FAILED {
    if (/["'`]/.test(this.#peek())) return this.#string();
    const match = matchAt(KEY, this.#text, this.index);
    if (match === null) return FAILED;
    this.index = KEY.lastIndex;
    return match[1] ?? (match[2] as string);
  }

  #value(depth: number): unknown {
    const first = this.#peek();
    if (depth > MAX_DEPTH) return FAILED;
    if (first === "{") return this.object(depth);
    if (first === "[" && !/^\[(?:[A-Z]|class )/.test(this.#text.substr(this.index, 7))) return this.#array(depth);
    if (!/["'`]/.test(first)) return this.#other();
    // util.inspect breaks a long string into several, joined by +.
    let value = this.#string();
    while (value !== FAILED && this.#skip("+")) {
      const more = /["'`]/.test(this.#peek()) ? this.#string() : FAILED;
      value = more === FAILED ? FAILED : value + more;
    }
    return value;
  }

  #string(): string | typeof FAILED {
    const start = this.index;
    this.index = stringEnd(this.#text, start);
    return this.index < 0 ? FAILED : unquote(this.#text, start, this.index);
  }

  /** Reads up to the comma or bracket that ends the value. In an error, only one at the end of a line can do that. */
  #other(): unknown {
    const text = this.#text;
    const start = this.index;
    const isError = /^[\w$.]*(?:Error|Exception)\b/.test(text.substr(start, 80));
    let open = 0;
    for (; this.index < text.length; this.index++) {
      const character = text.charAt(this.index);
      if (character === "'" && open > 0 && !isError && text.charAt(this.index - 1) === " ") {
        const end = stringEnd(text, this.index);
        if (end < 0) return FAILED;
        this.index = end - 1;
      } else if ("{[(".includes(character)) open++;
      else if ("}])".includes(character) && open-- === 0) break;
      else if (character === "," && open === 0 && (!isError || text.charAt(this.index + 1) === "\n")) break;
    }
    const word = text.slice(start, this.index).trimEnd();
    return word === "" || this.index === text.length ? FAILED : scalarOf(word);
  }

  #peek(): string {
    while (this.#text.charCodeAt(this.index) <= 32) this.index++;
    return this.#text.charAt(this.index);
  }

  #skip(character: string): boolean {
    const found = this.#peek() === character;
    if (found) this.index++;
    return found;
  }
}
