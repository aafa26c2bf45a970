// biome-ignore-all lint/suspicious/noControlCharactersInRegex: JSON must escape control characters
import { cutString, MAX_STRING } from "../values/limits.ts";

/** What JSON must escape, and what it need not but a terminal or a line reader would act on. */
const NEEDS_ESCAPE = /[\x00-\x1f"\\\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;
const NEEDS_MORE_THAN_LINE_BREAKS = /[\x00-\x09\x0b-\x1f"\\\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;
const LEFT_BY_STRINGIFY = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
/** Up to this length, a loop is done before a regular expression has started. */
const SHORT = 16;

/** What stands between the quotes of a JSON string. Most text needs no escape, and testing is cheaper than copying. */
export function escaped(text: string): string {
  if (text.length > SHORT) return text.length > MAX_STRING || NEEDS_ESCAPE.test(text) ? withEscapes(text) : text;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code > 0x7e || code === 0x22 || code === 0x5c) return withEscapes(text);
  }
  return text;
}

function withEscapes(whole: string): string {
  const text = cutString(whole);
  // A stack trace is long, and has nothing else to escape.
  if (!NEEDS_MORE_THAN_LINE_BREAKS.test(text)) return text.replaceAll("\n", "\\n");
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(LEFT_BY_STRINGIFY, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A JSON string. */
export function quote(text: string): string {
  return `"${escaped(text)}"`;
}

/** Joins text that will be used many times. `+` would give a tree of pieces, to be walked again at each use. */
export function flat(...pieces: string[]): string {
  return pieces.join("");
}
