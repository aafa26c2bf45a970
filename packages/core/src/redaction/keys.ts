import { warn } from "../process/faults.ts";
import { CREDENTIAL_ENDINGS, isCredentialName } from "../values/credentials.ts";
import { AMBIGUOUS_ENDINGS } from "./ambiguous.ts";

/** No property has a longer name in earnest, and a user's expression should not be run on one. */
const MAX_NAME = 256;
/** The start of a word, also after a line break that JSON has escaped. */
const WORD_START = String.raw`(?:(?<!\w-?)|(?<=\\[nrt]))`;

/** The names that are secret. */
export interface SecretKeys {
  has(name: string): boolean;
  /** Sources of regular expressions, for any letter case, that find the names in text. */
  readonly inText: readonly string[];
  /** Such a source for the names whose value is a secret only if it holds text. */
  readonly ambiguous: string | undefined;
  /** The given names without their boundaries, which is quicker, to rule a text out. */
  readonly hints: readonly string[];
  /** Whether some keys are regular expressions, which each name in a text has to be tried against. */
  readonly hasExpressions: boolean;
}

/** A name in the form in which names are compared: `api_key`, `API-Key` and `apiKey` are the same. */
export function folded(name: string): string {
  return name.toLowerCase().replace(/(?<=[^-_ ])[-_ ](?=.)/g, "");
}

/** `"/x/i"` as the regular expression that it spells; undefined for other text. */
export function expressionIn(text: string): RegExp | undefined {
  const [, source, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(text) ?? [];
  try {
    return source === undefined ? undefined : new RegExp(source, flags);
  } catch {
    // Such as "/api/sms", which only looks like one.
    return undefined;
  }
}

/** A copy that carries no position from one use to the next. */
export function reflagged(pattern: RegExp, flag: string): RegExp {
  return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, "") + flag);
}

/** The keys that one string stands for. People write lists, pino's `*.name` and regular expressions into it. */
export function keysIn(key: string | RegExp): (string | RegExp)[] {
  if (typeof key !== "string") return [key];
  const expression = expressionIn(key.trim());
  if (expression !== undefined) return [expression];
  const names = key
    .split(/[,;，、]/)
    .map((name) => name.trim().replace(/^(?:\*+\.)+|^[["'“”]+|["'“”:=]+$|["']\]$/g, ""));
  for (const name of names) {
    if (name.split(" ").filter(isCredentialName).length > 1) {
      warn(`the redaction key "${name}" is read as one name; put a comma between two`);
    }
  }
  const usable = names.filter((name) => name !== "");
  if (usable.length === 0) warn(`the redaction key "${key}" holds no name, so it matches nothing`);
  // An accent may be one character with its letter, or one of its own.
  return [...new Set(usable.flatMap((name) => [name.normalize("NFC"), name.normalize("NFD")]))];
}

export function secretKeys(keys: readonly (string | RegExp)[], common: boolean): SecretKeys {
  const names = keys.filter((key) => typeof key === "string");
  const expressions = keys.filter((key) => typeof key !== "string").map((key) => reflagged(key, ""));
  // An ending, such as that of "*token", is sought wherever its word starts.
  const endings = names.filter((name) => /^\*./.test(name)).map((name) => sourceOf(name.slice(1)));
  const whole = names.filter((name) => !/^\*./.test(name)).map(sourceOf);
  const hints = [...whole, ...endings];
  if (common) endings.push(CREDENTIAL_ENDINGS);
  const sources = [...whole.map((source) => `^${source}$`), ...endings.map((source) => `(?:${source})$`)];
  const named = new RegExp(sources.join("|") || "(?!)", "i");
  return {
    has: (name) => named.test(name) || expressions.some((expression) => expression.test(name.slice(0, MAX_NAME))),
    inText: [...whole.map((source) => WORD_START + source), ...endings],
    ambiguous: common ? AMBIGUOUS_ENDINGS : undefined,
    hints,
    hasExpressions: expressions.length > 0,
  };
}

/** Matches the name with or without a `-`, `_` or space between its letters. `*` is any run of letters. */
function sourceOf(name: string): string {
  const letters = Array.from(name.replace(/(?<=[^-_ *])[-_ ](?=[^*])/g, ""), (letter) =>
    letter === "*" ? String.raw`[\w-]{0,64}` : letter.replace(/[\\^$.+?()[\]{}|]/, "\\$&"),
  );
  return letters.join(name.includes(" ") ? "[-_ ]?" : "[-_]?");
}
