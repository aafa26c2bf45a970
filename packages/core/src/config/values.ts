// biome-ignore-all lint/suspicious/noControlCharactersInRegex: they are what a mistyped path holds

import { charsetOf } from "../handlers/charset.ts";
import { compileFormat } from "../patterns/format-string.ts";
import { Level, type LevelLike } from "../record/level.ts";
import { showValue } from "../render/text-renderer.ts";

/** The sorts of plain value in a configuration. A size is at least 0, a count at least 1. */
export type Kind = "level" | "flag" | "size" | "count" | "text" | "path" | "encoding" | "format";

/** The value as the program needs it. Throws with the reason if it is not of this kind. */
export function checkedValue(kind: Kind, value: unknown): unknown {
  if (kind === "level") return Level.parse(value as LevelLike);
  if (kind === "flag") return typeof value === "boolean" ? value : refuse("true or false", value);
  if (kind === "size" || kind === "count") {
    const least = kind === "size" ? 0 : 1;
    return Number.isInteger(value) && Number(value) >= least ? value : refuse(`an integer of at least ${least}`, value);
  }
  if (typeof value !== "string") return refuse("a string", value);
  if (kind === "encoding") return charsetOf(value).name;
  if (kind === "path") return pathOf(value);
  if (kind === "format") compileFormat(value, [{ date: () => new Date() }, ...Array(5).fill({ text: () => "" })]);
  return value;
}

/** The same for a value of Java's format, where everything is text. */
export function checkedText(kind: Kind, text: string): unknown {
  const trimmed = kind === "format" ? text : text.trim();
  if (kind === "path" || kind === "text") requireUnquoted(trimmed);
  if (kind === "flag" && /^(true|false|1|0)$/i.test(trimmed)) return /^[t1]/i.test(trimmed);
  return checkedValue(
    kind,
    (kind === "size" || kind === "count") && /^[+-]?\d+$/.test(trimmed) ? Number(trimmed) : trimmed,
  );
}

/** Java's format has no quoting, so the quotes would become part of a file's name or of a secret's. */
export function requireUnquoted(text: string): string {
  if (/^["'“]/.test(text)) throw new RangeError(`write ${text} without quotes`);
  return text;
}

export function refuse(expected: string, value: unknown): never {
  const found = typeof value === "string" ? JSON.stringify(value) : showValue(value);
  throw new TypeError(`expected ${expected}, found ${found.slice(0, 100)}`);
}

function pathOf(path: string): string {
  if (path === "") refuse("a path", path);
  if (/[\x00-\x1f]/.test(path)) {
    throw new RangeError("the path holds a control character. In a Windows path, write / or \\\\ for each backslash");
  }
  if (process.platform === "win32") return path;
  if (/^(?:[a-z]:[\\/]|\\\\)/i.test(path)) throw new RangeError(`${path} is a Windows path, and this is not Windows`);
  return path.replaceAll("\\", "/");
}

/** A regular expression from its source, which may begin with Java's `(?i)`. */
export function patternOf(written: string): RegExp {
  if (written === "") refuse("a regular expression", written);
  // JSON reads "\b" as a backspace, where the boundary of a word was meant.
  const source = written.replaceAll("\b", "\\b");
  // Without the flag, \p{L} would match the letters "p{L}".
  const flags = /\\[pP]\{/.test(source) ? "u" : "";
  return source.startsWith("(?i)") ? new RegExp(source.slice(4), `i${flags}`) : new RegExp(source, flags);
}
