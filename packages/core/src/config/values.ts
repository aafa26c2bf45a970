// biome-ignore-all lint/suspicious/noControlCharactersInRegex: they are what a mistyped path holds

import { charsetOf } from "../handlers/charset.ts";
import { isIntegerIn } from "../options/options.ts";
import { compileFormat } from "../patterns/format-string.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { isPlainObject } from "../record/fields.ts";
import { Level, type LevelLike } from "../record/level.ts";
import { showValue } from "../render/text-renderer.ts";

/**
 * The sorts of plain value in a configuration. A size is at least 0, a count at least 1. `texts` is an array of
 * strings, `names` an object of strings, and `labels` an object of strings or numbers.
 */
export type Kind =
  "level" | "flag" | "size" | "count" | "text" | "path" | "encoding" | "format" | "texts" | "names" | "labels";

/** The value as the program needs it. Throws with the reason if it is not of this kind. */
export function checkedValue(kind: Kind, value: unknown): unknown {
  if (kind === "level") return Level.parse(value as LevelLike);
  if (kind === "flag") return typeof value === "boolean" ? value : refuse("true or false", value);
  if (kind === "size" || kind === "count") {
    const least = kind === "size" ? 0 : 1;
    return isIntegerIn(value, least) ? value : refuse(`an integer of at least ${least}`, value);
  }
  if (kind === "texts")
    return Array.isArray(value) && value.every(isText) ? value : refuse("an array of strings", value);
  if (kind === "names" || kind === "labels") {
    const fits = (member: unknown): boolean => isText(member) || (kind === "labels" && typeof member === "number");
    return isPlainObject(value) && Object.values(value).every(fits) ? value : refuse("an object of strings", value);
  }
  if (typeof value !== "string") return refuse("a string", value);
  if (kind === "encoding") return charsetOf(value).name;
  if (kind === "path") return pathOf(value);
  if (kind === "format") compileFormat(value, [{ date: () => new Date() }, ...Array(5).fill({ text: () => "" })]);
  return value;
}

const isText = (value: unknown): boolean => typeof value === "string";

/** The same for a value of Java's format, where everything is text. */
export function checkedText(kind: Kind, text: string): unknown {
  const trimmed = kind === "format" ? text : text.trim();
  if (kind === "texts") return listIn(trimmed);
  if (kind === "names" || kind === "labels") return checkedValue(kind, Object.fromEntries(listIn(trimmed).map(pairIn)));
  if (kind === "path" || kind === "text") requireUnquoted(trimmed);
  if (kind === "flag" && /^(true|false|1|0)$/i.test(trimmed)) return /^[t1]/i.test(trimmed);
  return checkedValue(
    kind,
    (kind === "size" || kind === "count") && /^[+-]?\d+$/.test(trimmed) ? Number(trimmed) : trimmed,
  );
}

/** Words between commas or spaces; or a JSON array, as people also write. */
function listIn(text: string): string[] {
  const items = /^\[(.*)\]$/s.exec(text)?.[1];
  if (items === undefined)
    return text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(requireUnquoted);
  return items
    .split(",")
    .map((item) => item.trim().replace(/^(["'])(.*)\1$/, "$2"))
    .filter(Boolean);
}

function pairIn(text: string): [string, string | number] {
  const [, name, value = ""] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  return name === undefined ? refuse("NAME=VALUE", text) : [name, /^\d+$/.test(value) ? Number(value) : value];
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
  const [body, flags] = source.startsWith("(?i)") ? [source.slice(4), "i"] : [source, ""];
  if (!/\\[pP]\{/.test(body)) return new RegExp(body, flags);
  try {
    // Without the flag, \p{L} would match the letters "p{L}".
    return new RegExp(body, `${flags}u`);
  } catch (error) {
    const pattern = new RegExp(body, flags);
    warn(`\\p{…} matches only its own letters in the pattern ${written}: ${reasonOf(error)}`);
    return pattern;
  }
}
