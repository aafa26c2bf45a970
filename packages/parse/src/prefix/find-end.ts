import {
  type Evidence,
  isHashName,
  isPadded,
  isQualified,
  isSentenceWord,
  sentenceAt,
  textAfter,
} from "./find-level.ts";
import type { Token } from "./token.ts";
import type { Tokens } from "./tokens.ts";

const MAX_TOKENS = 10;
const THREAD = /^main$|thread|pool-|exec-|worker-|^nio-|^MainProcess$/i;
/** A word that ends like this is a file or a host, and so part of the message. */
const FILE_OR_HOST =
  /\.(?:[cm]?[jt]sx?|json|ya?ml|toml|xml|txt|md|csv|html?|css|py|rb|go|rs|log|env|conf|com|org|net|io|dev|local)$/i;
/** Brackets that hold words, a list or a count such as `[1/3]` start the message. */
const IN_MESSAGE = /[\s,]|^\d+\/\d/;
const NAME = /^[\p{L}_$@][\p{L}\d_$@/\\.:<>#·-]*$/u;

/** Whether a tag may be a logger's name: not `[1/3]`, `[object Object]` or `[id=7]`. */
export const isNameTag = ({ kind, text, bracket }: Token): boolean =>
  kind === "tag" && bracket !== "{" && (NAME.test(text) || /^[A-Za-z_][\w-]*:\w[\w -]*$/.test(text));

/** Whether a tag or word looks like a thread's name. */
export const isThread = ({ text }: Token): boolean => THREAD.test(text);

/**
 * The number of the prefix's last token, given that of its level or time. What follows belongs to the prefix only
 * as far as brackets or separators mark it off from the message.
 */
export function findEnd(tokens: Tokens, anchor: number, { name: knownName, raw }: Evidence): number {
  const before = tokens.first(anchor + 1);
  const hasLevel = before[anchor]?.kind !== "time";
  const isSymbol = before[anchor]?.kind === "symbol";
  let timed = before.some(({ kind }) => kind === "time");
  let named = before.some((token) => (token.kind === "word" || isNameTag(token)) && !isThread(token));
  // With a time and a level in brackets, the brackets that follow them are part of the prefix too.
  const isRow = hasLevel && timed && knownName === undefined && before[anchor]?.bracket === "[";
  let last = anchor;
  let closed = false;
  for (let index = anchor + 1; index <= anchor + MAX_TOKENS && !isSymbol; index++) {
    const previous = tokens.at(index - 1) as Token;
    // Tokens in one pair of brackets go together.
    if (previous.bracket !== "" && last === index - 1 && tokens.sharesBrackets(index)) {
      const part = tokens.at(index) as Token;
      last = index;
      timed ||= part.kind === "time";
      named ||= isNameTag(part) && !isThread(part);
      continue;
    }
    const word = sentenceAt(tokens.line, previous.end);
    const token = word === undefined || word === "in" || word === knownName ? tokens.at(index) : undefined;
    if (token === undefined) break;
    const next = tokens.at(index + 1);
    const isMarkedOff = token.colon || next?.kind === "separator" || tokens.line.charAt(token.end) === "\t";

    if (token.kind === "ornament") {
      // Only the mark that closes `*** WARNING ***`.
      if (index !== anchor + 1 || before.at(-2)?.kind !== "ornament") break;
      last = index;
      if (token.colon) break;
    } else if (token.kind === "separator") {
      if (previous.kind === "separator" && token.text !== ":") break;
      if (last === index - 1 || previous.bracket !== "" || token.text === "---") last = index;
      if (closed && (timed || next?.kind !== "time")) break;
    } else if (token.kind === "time") {
      if (timed || (token.ambiguous && token.bracket === "" && !isMarkedOff && next?.bracket !== "[")) break;
      [timed, last] = [true, index];
      if (token.colon) break;
    } else if (token.kind === "place") {
      // A function may follow its place in parentheses.
      const isCall = next?.bracket === "(" && /^[\w$.<>]+$/.test(next.text) && textAfter(tokens, next) !== "";
      if (!timed || !(isMarkedOff || isCall || token.bracket !== "") || textAfter(tokens, token) === "") break;
      last = isCall && !token.colon ? index + 1 : index;
      if (token.colon || isCall) break;
    } else if (token.kind === "number") {
      const isTight = token.bracket !== "" && token.start === previous.end;
      if (isTight || (timed && (token.bracket !== "" || /\d#\d/.test(token.text)))) last = index;
      else if (token.bracket === "(" && token.colon) last = index;
      else if (closed || !timed || !(next?.text === "---" || next?.text === "|" || next?.bracket === "[")) break;
    } else if (closed) break;
    else if (token.kind === "tag" || (token.kind === "level" && token.bracket !== "" && !named)) {
      // A code right after the level, as in `error[E0382]:`, is part of the message.
      if (token.start === previous.end && previous.bracket === "" && token.colon && /^[A-Z]+\d+$/.test(token.text))
        break;
      token.kind = "tag";
      const isName =
        knownName === undefined ? !named && last === index - 1 && isNameTag(token) : token.text === knownName;
      const isInRow = isRow && last === index - 1 && !IN_MESSAGE.test(token.text) && textAfter(tokens, token) !== "";
      if (
        token.bracket === "("
          ? token.colon || (timed && (isThread(token) || isScope(tokens, index)))
          : isName || token.colon || isInRow
      ) {
        if (textAfter(tokens, token) === "" && !timed) break;
        last = index;
        named ||= isNameTag(token) && !isThread(token);
        if (token.colon && token.bracket !== "{") break;
      }
    } else if (token.kind === "word" || token.kind === "level" || token.kind === "class") {
      // Flask writes "ERROR in app: text".
      if (token.text === "in" && timed && hasLevel && next?.kind === "word" && next.colon) continue;
      const isName =
        knownName === undefined
          ? hasLevel &&
            (isLoggerName(tokens, index, timed, named) ||
              (previous.kind === "place" && token.end === tokens.line.length && raw.endsWith("\t")))
          : token.text === knownName && (isMarkedOff || timed);
      if (!isName) break;
      token.kind = "word";
      [last, closed] = [index, true];
      if (token.colon) break;
    } else break;
  }
  return last;
}

/** Whether parentheses are empty, or hold one name that is padded to a column, as electron-log writes it. */
function isScope(tokens: Tokens, index: number): boolean {
  const token = tokens.at(index) as Token;
  const isSetOff = isPadded(tokens, token) || isPadded(tokens, tokens.at(index - 1) as Token);
  return token.text === "" || (isSetOff && NAME.test(token.text));
}

function isLoggerName(tokens: Tokens, index: number, timed: boolean, named: boolean): boolean {
  const [previous, token, next] = [tokens.at(index - 1) as Token, tokens.at(index) as Token, tokens.at(index + 1)];
  const { text } = token;
  const rest = textAfter(tokens, token);
  if (text.charCodeAt(0) === 35) return !named && !previous.colon && rest !== "" && isHashName(tokens, token);
  if (!NAME.test(text) || token.kind === "class" || rest === "" || FILE_OR_HOST.test(text)) return false;
  // One slash may join a host or a scope to a name. More make a path.
  if (text.includes("/")) return timed && token.colon && !named && !previous.colon && /^[@\w-]+\/[\w-]+$/.test(text);
  const isPath = /^[\w$]+(?:(?:[.·]|::)[A-Za-z_$][\w$]*)+$/.test(text);
  const isSeparated = next?.kind === "separator" && textAfter(tokens, next) !== "";
  const time = timed ? undefined : next?.kind === "separator" ? tokens.at(index + 2) : next;
  if (time?.kind === "time" && !time.ambiguous && !previous.colon && !token.colon) {
    return !named && !isSentenceWord(text) && textAfter(tokens, time) !== "";
  }
  if (isPath && (token.colon || isSeparated)) return timed || !previous.colon;
  if (previous.text === "in" || (previous.text === "--" && token.colon)) return true;
  // Spring Boot pads the name, and then writes a colon.
  if (isSeparated && next.text === ":" && (timed || (!named && !previous.colon && /^[a-z]/.test(text)))) return true;
  if (named || previous.colon) return previous.bracket === "{" && token.colon;
  if (previous.kind === "separator")
    return isSeparated && next.text === previous.text && (timed || !/^[A-Z][a-z]+$/.test(text));
  if (isSeparated)
    return (
      /^(?:--?|\|)$/.test(next.text) &&
      (timed || isQualified(text) || previous.bracket !== "" || startsWithThread(tokens))
    );
  // Fields after a single word show that the word is the message.
  if (/^(?:\{|[\w.]+=)/.test(rest.slice(0, 100))) return false;
  if (token.colon) return timed && (isQualified(text) || !/^[A-Z]/.test(text));
  if (tokens.line.charAt(token.end) === "\t") return timed;
  if (isPath) return timed || isPadded(tokens, token);
  // A word with only a place after it is the message.
  if (next?.kind === "place" && next.end === tokens.line.length) return false;
  return timed && isPadded(tokens, token) && (isQualified(text) || /^[a-z]+$/.test(text));
}

function startsWithThread(tokens: Tokens): boolean {
  const first = tokens.at(0) as Token;
  return first.bracket === "[" && isThread(first);
}
