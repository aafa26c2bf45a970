import { levelWord } from "../event/levels.ts";
import { matchAt } from "../event/sticky.ts";
import type { Token } from "./token.ts";
import { afterSpace, type Tokens } from "./tokens.ts";

/** A level is among this many first tokens. */
const MAX_TOKENS = 12;
/** Programs that print their own name and then a level in lower case. */
const PROGRAM = /^(?:npm|pnpm|yarn|gyp|node-pre-gyp|prebuild-install|lerna|PHP|PM2)$/;
/** What follows a level word that is the subject of a sentence: "DEBUG is set", "error connecting to db". */
const SUBJECT =
  /^(?:is|are|was|were|has|means|mode|level|logs?|logging|messages?|handling|count|rate|and|or|=)(?:\s|$)/i;
const ERROR_SENTENCE = /^(?:[a-z]+ing|while|when|in|on|at|from|during|for|with|of|occurred|code)\b/;
/** What follows a level word that is the name of a value: "error: null", "debug: true". */
const VALUE = /^(?:null|undefined|none|nil|<nil>|true|false|on|off|yes|no|enabled|disabled|\d[\d.]*%?),?$/i;
const VERB =
  /^(?:[a-z]+(?:ed|ing)|got|no|an?|the|is|to|of|for|with|at|on|by|from|since|until|after|before|level|status|state)$/;

/** What comes before and after a level that a sentence only mentions: "use WARN for retries". */
const BEFORE_MENTION =
  /^(?:and|or|but|not|nor|if|in|as|via|than|then|when|only|any|all|each|some|this|that|are|be|has|have|was|were|use|uses|set|sets|unset|see|show|shows|print|prints|echo|grep|case|return|returns|enable|disable|export|const|let|var|one|two|found)$/;
const AFTER_MENTION =
  /^(?:to|for|if|as|in|on|of|by|from|with|when|instead|levels|lines?|output|flag|variable)\b|^[^\w[]/;
/** A level that is an adjective may open a title in capitals: "CRITICAL PATH analysis". An error's code is no title. */
const TITLE = /^(?:CRITICAL|SEVERE|VERBOSE) (?!E[A-Z]{4})[A-Z]{4,20} [a-z]/;
/** A few words that name a failure, as in "Internal server error: text". */
const PHRASE = /([A-Z][\w-]{1,30} (?:[\w-]{1,30} ){0,3})(error|warning|ERROR|WARNING): (?=\S)/y;
/** A diagnostic's code, as in `error TS2322:` and `error[E0382]:`. */
const CODE = /^\[?[A-Z]{1,8}\d{1,8}\]?: /;
/** How a message starts, and no sentence goes on: with a capital, a path, or a file or package and a colon. */
const MESSAGE_START = /^(?:[A-Z][a-z]+ |"[^"]{1,200}@|[\w-]{0,100}[./@][\w./@^~-]{1,200}: )/;
/** No logger indents a level further than this to align it. */
const MAX_ALIGNMENT = 8;
const DURATION = /^\d+(?:\.\d+)?m?s$/;

/** Whether a word has the marks of a name in code: dots, colons, underscores, or capitals inside. */
export const isQualified = (word: string): boolean => /\w(?:[._\\·]|::?)\w|[a-z][A-Z]|^__/.test(word);

/** Whether a word is one that a sentence has before a level or a time, and so no name. */
export const isSentenceWord = (word: string): boolean => VERB.test(word.toLowerCase());

const SENTENCE_START = /[ \t]*([A-Za-z][a-z]*) (?:[a-z]|\d{1,9} [a-z])/y;

/** The first word, if the text goes on from here as a sentence does: a plain word, and then another. */
export function sentenceAt(line: string, index: number): string | undefined {
  return matchAt(SENTENCE_START, line, index)?.[1];
}

/** Whether the line starts as a sentence, with a word that cannot begin a prefix. Most plain lines are known by this. */
export function isSentence(line: string): boolean {
  const word = line.charCodeAt(0) > 32 ? sentenceAt(line, 0) : undefined;
  return word !== undefined && levelWord(word) === undefined && !PROGRAM.test(word);
}

/** Whether a tab or several spaces follow the token, as they do in columns. */
export const isPadded = ({ line }: Tokens, { end }: Token): boolean =>
  line.startsWith("  ", end) || line.charAt(end) === "\t";

/** Whether the token is a name with a hash that is set off from the message, as in `#db: text`. */
export const isHashName = (tokens: Tokens, token: Token | undefined): boolean =>
  token?.kind === "word" && /^#[A-Za-z]/.test(token.text) && (token.colon || isPadded(tokens, token));

/** The text after a token. */
export const textAfter = ({ line }: Tokens, { end }: Token): string => line.slice(afterSpace(line, end));

/** What the caller knows that makes a word more likely to be a level. */
export interface Evidence {
  /** The line with its colours. */
  readonly raw: string;
  /** If the caller saw the logging call: the level's word in lower case, and the logger's name or "". */
  readonly level: string | undefined;
  readonly name: string | undefined;
}

/** The number of the token that gives the line's level, or -1. Only parts of a prefix may come before it. */
export function findLevel(tokens: Tokens, evidence: Evidence): number {
  let timed = false;
  let symbol = -1;
  let words = 0;
  for (let index = 0; index < MAX_TOKENS; index++) {
    const token = tokens.at(index);
    if (token === undefined) break;
    if (token.kind === "level") {
      if (isLevel(tokens, index, timed, words, evidence)) return index;
      token.kind = token.bracket === "" ? "word" : "tag";
    }
    if (token.kind === "class") return symbol >= 0 ? symbol : words === 0 ? index : -1;
    if (symbol >= 0) break;
    if (token.kind === "symbol") {
      // An indented symbol marks an item of a list.
      if (index === 0 && token.start > 1) {
        const next = tokens.at(1);
        if (next?.kind === "level" && next.bracket === "" && !isPadded(tokens, next)) break;
      } else if (token.level !== undefined && words === 0) symbol = index;
    } else if (token.kind === "ornament") {
      const next = tokens.at(index + 1);
      if (next?.kind !== "level" && next?.kind !== "time" && next?.bracket !== "[") break;
    } else if (token.kind === "time") {
      if (timed) break;
      timed = true;
    } else if (token.kind === "pair") {
      if (!timed) break;
    } else if (token.kind === "word" && timed && DURATION.test(token.text)) {
      // The time since the last line is no name.
      token.kind = "tag";
    } else if (token.kind === "word") {
      if (++words > 3) break;
      if (token.text === evidence.name || mayPrecedeLevel(tokens, index, timed)) continue;
      return words === 1 && takePhrase(tokens, token, timed) ? index : symbol;
    } else if (token.kind === "separator" || (token.kind === "number" && token.bracket === "")) {
      // A list item or a count starts a sentence: "- ERROR is the default", "3 ERROR lines".
      const next = tokens.at(index + 1);
      if (index > 0 || next?.kind === "time" || (token.kind === "number" && next?.bracket === "[")) continue;
      const time = token.text === "|" && next?.kind === "level" ? tokens.at(2) : undefined;
      if (time?.kind !== "time" || time.ambiguous) break;
    }
  }
  return symbol;
}

/** After a time, or in capitals, a phrase that names a failure gives the level as the name of an error's class does. */
function takePhrase({ line }: Tokens, token: Token, timed: boolean): boolean {
  const match = matchAt(PHRASE, line, token.start);
  if (match === null || VALUE.test(line.slice(PHRASE.lastIndex))) return false;
  const [whole, words = "", level = ""] = match;
  if (!timed && /[a-z]/.test(whole)) return false;
  if (words.split(" ").some((word) => isSentenceWord(word) || BEFORE_MENTION.test(word.toLowerCase()))) return false;
  token.kind = "class";
  token.level = levelWord(level)?.level;
  return true;
}

function mayPrecedeLevel(tokens: Tokens, index: number, timed: boolean): boolean {
  const token = tokens.at(index) as Token;
  if (token.bracket === "." || PROGRAM.test(token.text)) return true;
  const next = tokens.at(index + 1);
  if (next === undefined) return false;
  // A comment's mark or a call starts a line of code.
  if (
    !timed &&
    (token.text === "//" || (next.bracket === "(" && next.start === token.end && isArrowAt(tokens, index + 2)))
  )
    return false;
  if (next.kind === "separator") return true;
  // A date without a time of day.
  if (/^\d{4}-\d\d-\d\d$/.test(token.text)) return next.kind === "level" && !/[a-z]/.test(next.text);
  // A program and its pid, as in `shop[123]:`.
  if (next.kind === "number" && next.start === token.end && next.colon) return true;
  if (timed)
    return (
      !VERB.test(token.text) &&
      (token.colon ||
        isQualified(token.text) ||
        !/^[A-Z][a-z-]+$/.test(token.text) ||
        isPadded(tokens, token) ||
        next.bracket !== "")
    );
  const following = next.kind === "word" ? [] : [next, tokens.at(index + 2)];
  const hasTime = following.some((each) => each?.kind === "time" && !each.ambiguous);
  const hasLevel = following.some((each) => each?.kind === "level" && !/[a-z]/.test(each.text));
  if (hasTime && (hasLevel || (token.colon && /^[a-z]/.test(token.text)))) return !isSentenceWord(token.text);
  // A program's name, as in "gcc: error: no input files".
  if (token.colon) return next.colon && /^[a-z][\w.-]*$/.test(token.text) && !VERB.test(token.text);
  if (next.kind === "level" && !/[a-z]/.test(next.text) && isPadded(tokens, token) && isPadded(tokens, next))
    return !isSentenceWord(token.text);
  if (isQualified(token.text)) return next.kind === "time" || next.kind === "level" || next.bracket !== "";
  return index === 0 && isNameBeforeLevel(tokens, token, next);
}

const isArrowAt = (tokens: Tokens, index: number): boolean => /^[-=]>$/.test(tokens.at(index)?.text ?? "");

/** Whether the line starts as `db WARN slow` does: at the margin, a name in lower case and then a level in capitals. */
function isNameBeforeLevel(tokens: Tokens, name: Token, level: Token): boolean {
  if (name.start > 0 || level.kind !== "level" || level.ambiguous || level.bracket !== "") return false;
  if (/[a-z]/.test(level.text) || !/^[a-z][a-z\d-]*$/.test(name.text)) return false;
  if (VERB.test(name.text) || BEFORE_MENTION.test(name.text)) return false;
  return level.text.endsWith("!") || !AFTER_MENTION.test(textAfter(tokens, level));
}

function isLevel(tokens: Tokens, index: number, timed: boolean, words: number, evidence: Evidence): boolean {
  const token = tokens.at(index) as Token;
  const { text, bracket, colon } = token;
  if (bracket === "[" && !token.ambiguous) return true;
  const [previous, next] = [index === 0 ? undefined : tokens.at(index - 1), tokens.at(index + 1)];
  const rest = textAfter(tokens, token);
  const upper = !/[a-z]/.test(text);
  // A sentence may well have a time such as 10:30 beside a word in lower case.
  const isCasual = (time: Token | undefined): boolean =>
    !upper && time?.kind === "time" && time.bracket === "" && /^\d\d?:\d\d(?:\s?[ap]m)?$/i.test(time.text);
  const hasTime =
    (timed && !isCasual(tokens.first(index).find(({ kind }) => kind === "time"))) ||
    (next?.kind === "time" && !isCasual(next));
  // In lower case, `error => ...` is code and `debug> ` a prompt.
  const isArrow = next?.text === "=>" || (next?.text === ">" && next.start === token.end);
  // A help text lists a command and its alias as `  info|i`.
  const isAlias = index === 0 && token.start > 0 && next?.text === "|" && next.start === token.end;
  const separated = next?.kind === "separator" && (upper || !(isArrow || isAlias));
  const bracketed = bracket === "[" || bracket === "<";
  if (text.length === 1) return isLetterLevel(tokens, index, hasTime);
  if (text.toLowerCase() === evidence.level) return true;
  if (previous?.bracket === "." && !token.ambiguous) return colon || !SUBJECT.test(rest);
  if (previous?.kind === "word" && PROGRAM.test(previous.text)) return text !== "config";
  // `[http]` alone heads a section of settings, and `[log](url)` is a link.
  if (bracket === "[" && !upper && !timed && (rest === "" || tokens.line.charAt(token.end) === "(")) return false;
  if (rest === "") return bracketed || (timed && words === 0) || (colon && upper && index === 0 && !token.ambiguous);
  if (separated && /^(?:---|<--|-->|-=-)$/.test(next.text)) return true;
  if (previous?.kind === "ornament" && !bracketed && !token.ambiguous) {
    // `*** WARNING ***` is a level, and `=== Error handling ===` a heading.
    if (next?.kind === "ornament") return textAfter(tokens, next) !== "" && (upper || next.colon);
    if (!colon && !hasTime && /[*!=#]{2}$/.test(rest.slice(-2))) return false;
    // The level, or the name after it, fills a column.
    if (isPadded(tokens, token) || (next?.kind === "word" && isQualified(next.text) && isPadded(tokens, next)))
      return true;
  }
  if (previous?.kind === "symbol")
    return bracketed || isPadded(tokens, token) || (!token.ambiguous && (upper || colon));
  if (token.ambiguous) {
    if (/^(?:http|default|exception)$/i.test(text)) return upper && bracketed && hasTime && text !== "HTTP";
    // `[config]` and `[log]` are usual names of loggers, and a clear level may still follow.
    if (next?.kind === "level" && !next.ambiguous) return false;
    if (text === "Information" && hasTime && /^[A-Z[]/.test(rest)) return true;
    // A compiler's note follows a place, and MySQL's a time and a thread.
    if (/^note$/i.test(text) && (previous?.kind === "place" ? colon : bracketed && previous?.kind === "number"))
      return true;
    if (!upper) return bracketed && !/^(?:config|note|mark|alert)$/i.test(text);
    if (!hasTime) return bracketed || next?.bracket === "[" || (colon && !/^(?:NOTE|SUCCESS|MARK)$/.test(text));
    return true;
  }
  if (bracketed) return true;
  if (bracket !== "") return hasTime || (upper && index === 0);
  if (colon) return hasTime || !(VALUE.test(rest) || text === "Trace");
  if (separated || (isPadded(tokens, token) && (hasTime || isHashName(tokens, next)))) return true;
  if (upper) {
    if (hasTime || next?.bracket === "[") return true;
    // The heading of a table has further columns in capitals.
    if (isPadded(tokens, token)) return !/^[A-Z]+(?: [A-Z]+)*(?:\s{2,}[A-Z]+(?: [A-Z]+)*)+$/.test(rest.slice(0, 200));
    if ((index === 0 && token.start > MAX_ALIGNMENT) || TITLE.test(tokens.line.substr(token.start, 40))) return false;
    const isShouted = /^[A-Z]+(?: [A-Z]+)*[.!]*$/.test(rest.slice(0, 200)) && !/^E[A-Z]{4,}$/.test(rest);
    return !SUBJECT.test(rest) && !isShouted && !/^\/\S* HTTP\//.test(rest.slice(0, 200));
  }
  if (CODE.test(rest)) return true;
  if (SUBJECT.test(rest) || words > 0) return false;
  if (evidence.raw.includes(`m${text}\x1b`)) return true;
  if (next?.bracket === "[" && hasTime) return true;
  if (
    token.start === 0 &&
    next?.kind !== "level" &&
    /^(?:error|warn|warning|info)$/.test(text) &&
    MESSAGE_START.test(rest)
  )
    return true;
  // "Error connecting to db" is a sentence, and "Error Connection lost" a level and a message.
  if (/^[A-Z]/.test(text)) return hasTime && (/^(?:Warn|Info|Fatal)$/.test(text) || /^[A-Z][a-z]/.test(rest));
  return hasTime && !(/^(?:error|warning|trace)$/.test(text) && ERROR_SENTENCE.test(rest));
}

/** One letter needs two marks: a time or brackets, and another part of a prefix beside it. */
function isLetterLevel(tokens: Tokens, index: number, hasTime: boolean): boolean {
  const [previous, token, next] = [tokens.at(index - 1), tokens.at(index) as Token, tokens.at(index + 1)];
  // The other letters, and any before a number, are often units.
  const isUsual = /[WEI]/.test(token.text) && /^[^\d]/.test(textAfter(tokens, token));
  if (token.bracket === "[" || token.bracket === "<")
    return hasTime || (isUsual && (next?.bracket === "[" || previous?.bracket === "["));
  if (!hasTime) return false;
  if (next?.kind === "separator") return isUsual || previous?.kind === "separator" || previous?.kind === "number";
  return next?.bracket === "[" || previous?.kind === "number" || (isUsual && isPadded(tokens, token));
}
