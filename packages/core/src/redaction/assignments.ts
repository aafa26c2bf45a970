// Finds a secret's name and its value in text, as a query string, JSON, a header, a command line or console.log puts them.

import { isAmbiguousName, printsText } from "./ambiguous.ts";
import type { SecretKeys } from "./keys.ts";

const sticky = (source: string): RegExp => new RegExp(source, "my");

const STRING = ['"', "'", "`"]
  .map((quote) => {
    const run = String.raw`[^${quote}\\\n]*`;
    return String.raw`${quote}${run}(?:\\.${run})*${quote}?`;
  })
  // In JSON inside JSON, a quote within the string has three backslashes.
  .concat(String.raw`\\".*?(?:(?<!\\)(?:\\{4})*\\"|$)`, String.raw`\\{3,}".*?(?:\\{3,}"|$)`)
  .join("|");
/** console.log breaks a string of several lines into pieces joined by `+`. */
const QUOTED = sticky(String.raw`(?:${STRING})(?: \+\n\s*(?:${STRING}))*`);
/** How console.log opens an object or an array, with its class if it has one. `{0}` is a pattern's parameter. */
const OPENING = sticky(
  String.raw`(?:<ref \*\d+> )?(?:\[Object: null prototype\] |\w+(?:\(\d+\))? (?=\{)|\w+\(\d+\) )?(?:\[|\{(?!\d+[,}]))`,
);
const BRACKETS = new RegExp(String.raw`${STRING}|[[\]{}]`, "gm");
const BUFFER = sticky(String.raw`<Buffer[^>\n]*>?`);
/** An HTTP credential is the word after its scheme. */
const SCHEME = "(?:[Bb]earer|BEARER|[Bb]asic|Token|Negotiate) +";
const CREDENTIAL = sticky(String.raw`${SCHEME}[^\s&,;"'{}]+`);
const WORD = sticky(String.raw`[^\s&,;"'{}]+`);
const REST_OF_WORD = sticky(String.raw`[^\s&,;"'\\{}\])]*`);
/** JSON may have escaped the line's end. */
const REST_OF_LINE = sticky(String.raw`(?!\{\d+[,}]).+?(?=,?$|\\r\\n)`);
const REST_OF_QUOTE = sticky(String.raw`[^"'\r\n]+?(?=["']|$|\\r\\n)`);
/** In YAML, the indented lines below a key, perhaps after `|` or `>`. */
const BLOCK = sticky(String.raw`(?:[|>][-+]?)?$(?:\r?\n[ \t].*)+`);
const ELEMENT_TEXT = sticky(String.raw`<!\[CDATA\[[^]*?(?:\]\]>|(?![^]))|[^<]+(?=<\/)`);
/** A short word with another after it, as in "bad password: too short"; or a line and column, as in a stack. */
const PROSE = sticky(String.raw`[A-Za-z][a-z']{0,11} [A-Za-z]|\w{0,40}Error: |\d+:\d`);
/** A word with a digit, a sign or a capital inside it; not a status, a duration, a bracket, a path or the next key. */
const ODD_WORD = sticky(
  String.raw`(?![(\[{<"'/.]|[\w.-]{1,64}(?:=[^=\s]|:)|[\d.,]{1,4}(?:[a-z]{1,2}|%)?[.,:;]?(?!\S))(?=\S{0,64}?(?:\d|[a-z][A-Z]|[!@#$%^*+]\S))\S+`,
);
const LINE_END = sticky(String.raw`[ \t]*$`);
/** What stands before a key rather than before a word of a sentence: nothing, a sign, or another key's value. */
const BEFORE_KEY = /(?:^|[\n,;{(]|[:=] ?\S+ ) *[\w.-]*$/;

/** What can follow a name. The group that matches says which kind of value comes next. */
const SEPARATOR = [
  String.raw`(?<assigned>(?:\]|%5D)?=(?!>)| = |\\*["'] *(?::|=>)\s*| *= *(?=\\*["'\x60]))`,
  String.raw`(?<listed>\\*["'],\s*(?:\\*["']?value\\*["']?: *|(?=\\*["'\x60])))`,
  "(?<colon> *: *)",
  "(?<element>>)",
  "(?<option> +(?!-))",
].join("|");

/** A function that puts the censor in place of the value of each of these keys. */
export function assignmentMask(keys: SecretKeys, censor: string): (text: string) => string {
  const anyName = keys.hasExpressions ? [String.raw`(?:(?<![\w-])|(?<=\\[nrt]))(?<candidate>[\w-]{1,128})`] : [];
  const ambiguous = keys.ambiguous === undefined ? [] : [`(?<ambiguous>${keys.ambiguous})`];
  const label = new RegExp(`(?<name>${[...keys.inText, ...anyName, ...ambiguous].join("|")})(?:${SEPARATOR})`, "gi");
  return (text) => {
    let masked = "";
    let done = 0;
    label.lastIndex = 0;
    for (let match = label.exec(text); match !== null; match = label.exec(text)) {
      const groups = match.groups as Groups;
      const start = label.lastIndex;
      const candidate = groups.candidate?.replace(/^-+/, "");
      const isSure = candidate === undefined ? groups.ambiguous === undefined : keys.has(candidate);
      if (!isSure && candidate !== undefined && !(keys.ambiguous !== undefined && isAmbiguousName(candidate))) {
        // A key that is an ending may still match further into this name.
        label.lastIndex = match.index + 1;
        continue;
      }
      const end = (isSure ? endOfValue : endOfAmbiguous)(text, match.index, start, groups);
      if (end <= start) continue;
      const quote = /^\\*["'`]/.exec(text.slice(start, start + 8))?.[0] ?? "";
      masked += text.slice(done, start) + quote + censor + quote;
      done = end;
      label.lastIndex = end;
    }
    return done === 0 ? text : masked + text.slice(done);
  };
}

type Groups = Record<string, string | undefined>;

/** Where the value that begins at `start` ends; -1 if what follows the name is no value. */
function endOfValue(text: string, nameAt: number, start: number, groups: Groups): number {
  const end = (value: RegExp): number => endOf(value, text, start);
  if (groups.assigned !== undefined) return orElse(endOfData(text, start), () => end(WORD));
  // The match may be the mere ending of the name.
  const lead = text.slice(Math.max(nameAt - 80, 0), nameAt);
  if (groups.option !== undefined) {
    const isOption = /(?:^|\s)--[\w-]*$/.test(lead + groups.name);
    return isOption ? orElse(end(QUOTED), () => end(WORD)) : endAfterSpace(text, lead + groups.name, start);
  }
  if (groups.element !== undefined) return /<[\w:-]*$/.test(lead) ? end(ELEMENT_TEXT) : -1;
  const data = endOfData(text, start);
  if (groups.listed !== undefined) {
    // In {"field":"password","reason":"short"}, what follows is the next key.
    return /["'][\w-]*$/.test(lead) && text[data] !== ":" ? orElse(data, () => end(WORD)) : -1;
  }
  const startsLine = /(?:^|\n|\\n|Error: )[ \t]*(?:[<>*-] )?[\w-]*$/.test(lead);
  // "auth: signed in" is how many programs begin a message.
  if (data < 0 && /^auth$/i.test(groups.name as string) && (end(PROSE) >= 0 || groups.colon === ":")) return -1;
  if (startsLine && (data < 0 || end(CREDENTIAL) >= 0)) return orElse(end(BLOCK), () => end(REST_OF_LINE));
  if (data >= 0) return data;
  // These headers have values of several words. In quotes, as curl takes them, they are no sentence.
  const isHeader = /(?:cookie|authorization)$/i.test(groups.name as string);
  if (isHeader && (end(PROSE) < 0 || /["'][\w-]*$/.test(lead))) return end(REST_OF_QUOTE);
  return end(PROSE) >= 0 ? -1 : end(WORD);
}

/**
 * The same where only a space follows the name, which ends `before`. That is how sentences look too, so the value must be
 * no ordinary word, and the name a variable's, as in `DB_PASSWORD hunter2`, or else all that shares the line with it.
 */
function endAfterSpace(text: string, before: string, start: number): number {
  const isVariable = /(?:^|\s)[A-Z][A-Z\d]*_[A-Z\d_]+$/.test(before);
  if (!isVariable && !/(?:^|\n)[ \t]*(?!auth$)[\w-]+$/i.test(before)) return -1;
  const end = endOf(ODD_WORD, text, start);
  return end >= 0 && (isVariable || endOf(LINE_END, text, end) >= 0) ? end : -1;
}

/** The same after a name such as `pass` or `tokens`, where a count is no value. */
function endOfAmbiguous(text: string, nameAt: number, start: number, groups: Groups): number {
  const before = text.slice(Math.max(nameAt - 80, 0), nameAt) + groups.name;
  if (!isAmbiguousName(before) || groups.listed !== undefined) return -1;
  if (groups.option !== undefined && !/(?:^|\s)--[\w-]*$/.test(before)) return -1;
  if (groups.colon !== undefined && endOfData(text, start) < 0 && endOf(BLOCK, text, start) < 0) {
    // "--- PASS: TestLogin", "second pass: done", "pass: adds two numbers", "tokens: 512 in all"
    if (groups.name === "PASS" || !BEFORE_KEY.test(before) || endOf(PROSE, text, start) >= 0) return -1;
    const word = text.slice(start, Math.max(endOf(WORD, text, start), start));
    if (word.endsWith(":") || !printsText(word)) return -1;
  }
  const end = endOfValue(text, nameAt, start, groups);
  return end > start && printsText(text.slice(start, end)) ? end : -1;
}

/** The end of a string, an object, an array, a Buffer or an HTTP credential; -1 if none begins here. */
function endOfData(text: string, start: number): number {
  const opened = endOf(OPENING, text, start);
  // A bracket may also be the mere start of a word, as in password=[a]b.
  if (opened >= 0) return endOf(REST_OF_WORD, text, endOfBrackets(text, opened));
  return Math.max(endOf(QUOTED, text, start), endOf(BUFFER, text, start), endOf(CREDENTIAL, text, start));
}

/** Where the bracket just before `from` is closed; the text's end if it never is. */
function endOfBrackets(text: string, from: number): number {
  BRACKETS.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const [token] = BRACKETS.exec(text) ?? [];
    if (token === undefined) return text.length;
    if (token === "[" || token === "{") depth++;
    else if (token === "]" || token === "}") depth--;
  }
  return BRACKETS.lastIndex;
}

function endOf(value: RegExp, text: string, start: number): number {
  value.lastIndex = start;
  return value.test(text) ? value.lastIndex : -1;
}

const orElse = (end: number, other: () => number): number => (end >= 0 ? end : other());
