import { requireOptions } from "../options/options.ts";
import { withoutColour } from "../text/terminal-text.ts";
import { assignmentMask } from "./text.ts";

/** What to keep out of the log. */
export interface RedactionOptions {
  /** Property names, at any depth. A string matches in any letter case, and in text too: `name=…`, `"name": …`. */
  readonly keys?: readonly (string | RegExp)[];
  /** Such as `user.card`, `items[*].code` or `headers["x.y"]`, from the top of the fields. `err` is the error. */
  readonly paths?: readonly string[];
  /** Every match, in any text, is replaced. */
  readonly patterns?: readonly RegExp[];
  /** What takes a secret's place; "[redacted]" by default. */
  readonly censor?: string;
}

/** The keys on the way to a secret. `null` stands for any key. */
export type Path = readonly (string | null)[];

export interface RedactionRules {
  readonly censor: string;
  readonly paths: readonly Path[];
  isSecret(key: string): boolean;
  /** The text without its secrets: the very same text if it has none. */
  mask(text: string): string;
}

/** Checks the options, and prepares them for use. */
export function redactionRules(options: RedactionOptions): RedactionRules {
  const { censor = "[redacted]" } = requireOptions(options, "Redaction", ["keys", "paths", "patterns", "censor"]);
  if (typeof censor !== "string") throw new TypeError("Redaction's censor must be a string");
  const keys = listOf(options.keys, "keys", "names or regular expressions", (key) => isName(key) || isRegExp(key));
  const paths = listOf(options.paths, "paths", "strings", isName).map(parsePath);
  const patterns = listOf(options.patterns, "patterns", "regular expressions", isRegExp).map((p) => reflagged(p, "g"));
  const names = new Set(keys.filter(isName).map((name) => name.toLowerCase()));
  const keyPatterns = keys.filter(isRegExp).map((pattern) => reflagged(pattern, ""));
  const maskAssignments = names.size > 0 ? assignmentMask(names, censor) : undefined;
  const censorMatch = (match: string): string => (match === "" ? "" : censor);
  return {
    censor,
    paths,
    isSecret: (key) => names.has(key.toLowerCase()) || keyPatterns.some((pattern) => pattern.test(key)),
    mask(given) {
      // Renderers remove colour codes, which would put together again a secret that one of them splits.
      const plain = withoutColour(given);
      let text = plain;
      for (const pattern of patterns) text = text.replace(pattern, censorMatch);
      if (maskAssignments) text = maskAssignments(text);
      return text === plain ? given : text;
    },
  };
}

const isName = (value: unknown): value is string => typeof value === "string" && value !== "";
const isRegExp = (value: unknown): value is RegExp => Object.prototype.toString.call(value) === "[object RegExp]";

function listOf<T>(list: readonly T[] | undefined, name: string, kind: string, fits: (item: T) => boolean): T[] {
  if (list === undefined) return [];
  if (Array.isArray(list) && list.every(fits)) return list;
  throw new TypeError(`Redaction's ${name} must be an array of ${kind}`);
}

/** A copy that carries no position from one use to the next. */
function reflagged(pattern: RegExp, flag: string): RegExp {
  return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, "") + flag);
}

function parsePath(text: string): Path {
  const step = /(?:^|(?!^)\.)([^.[\]]+)|\[(\d+|\*)\]|\[(["'])(.*?)\3\]/y;
  const path: (string | null)[] = [];
  while (step.lastIndex < text.length) {
    const [match, name, index, , quoted] = step.exec(text) ?? [];
    if (match === undefined) {
      throw new SyntaxError(`Bad redaction path "${text}": expected one such as user.card, items[*].code or a["x.y"]`);
    }
    const key = name ?? index;
    path.push(quoted ?? (key === "*" ? null : (key as string)));
  }
  return path;
}
