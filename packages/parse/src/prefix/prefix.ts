import { addField, type Draft, draftOf } from "../event/event.ts";
import { scalarOf } from "../structured/literal.ts";
import { findEnd, isNameTag, isThread } from "./find-end.ts";
import { type Evidence, findLevel, textAfter } from "./find-level.ts";
import type { Token } from "./token.ts";
import { Tokens } from "./tokens.ts";

/** What follows a time that is the subject of a sentence. */
const SENTENCE = /^(?:(?:is|was|to|and|until|through)\s|[,.;)]|(?:- |– )?\d+[:/-]\d)/;

/** A request's or a trace's id, which would make a new logger for every line. */
const ID = /\d{4}|^req-|^(?=.*\d)[\da-f-]{6,}$/;

/** Reads a prefix of time, level and name in any order. The message is the rest of the line. */
export function prefixedEvent(line: string, evidence: Evidence): Draft | undefined {
  const tokens = new Tokens(line, evidence.level);
  let anchor = findLevel(tokens, evidence);
  const marker = anchor < 0 ? undefined : tokens.at(anchor);
  if (marker === undefined) anchor = findTime(tokens);
  if (anchor < 0) return undefined;
  // The name of an error's class gives the level, and stays in the message.
  const isClass = marker?.kind === "class";
  const last = isClass ? anchor - 1 : findEnd(tokens, anchor, evidence);
  const prefix = tokens.first(last + 1);
  const end = prefix.at(-1);
  const event = draftOf(
    isClass || end === undefined ? line.slice(marker?.start) : textAfter(tokens, end),
    marker?.level,
  );
  const name =
    evidence.name === undefined
      ? nameAmong(prefix, anchor)
      : prefix.find((token) => token !== marker && token.text !== "" && token.text === evidence.name);
  if (evidence.name !== undefined) return withKnownParts(event, line, prefix, marker, name);
  if (name !== undefined) takeName(event, name);
  const tags: string[] = [];
  for (const token of prefix) {
    const { kind, text } = token;
    if (token === name || token === marker || kind === "separator" || kind === "symbol" || kind === "ornament")
      continue;
    if (kind === "time" && event.millis === undefined) event.millis = token.millis;
    else if (kind === "place") addField(event, "caller", text);
    else if (kind === "pair")
      addField(event, text.slice(0, text.indexOf("=")), scalarOf(text.slice(text.indexOf("=") + 1)));
    else if (kind === "number" && isPid(token, prefix) && event.fields?.pid === undefined) takePid(event, text);
    else if (kind === "tag" && token.bracket === "(" && isNameInParentheses(token, prefix) && takeName(event, token))
      continue;
    else if (text === "" || text === "in") continue;
    else if (isThread(token) && event.fields?.thread === undefined) addField(event, "thread", text);
    else tags.push(text);
  }
  if (tags.length > 0) addField(event, "tags", tags);
  // Where a colon alone follows the level, another ends the name: `10:00:00:INFO:shop:started`.
  const isTight = end === marker && end?.colon === true && line.charAt(end.end) !== " ";
  const tight = isTight && event.name === undefined ? /^([A-Za-z_][\w.-]{0,200}):(?!\/)/.exec(event.message) : null;
  if (tight !== null) [event.name, event.message] = [tight[1], event.message.slice(tight[0].length).trimStart()];
  return event;
}

/** Takes only the time, the level and the known name. The rest of the prefix goes back in front of the message. */
function withKnownParts(event: Draft, line: string, prefix: readonly Token[], marker?: Token, name?: Token): Draft {
  const time = prefix.find(({ kind }) => kind === "time");
  const taken = [time, marker, name];
  const kept = prefix
    .filter((token) => token.kind !== "separator" && !taken.includes(token))
    .map((token) => {
      const sharesBrackets = prefix.some((other) => other !== token && other.start === token.start);
      return sharesBrackets ? `[${token.text}]` : line.slice(token.start, token.end);
    });
  const message = kept.length === 0 ? event.message : [...kept, event.message].join(" ").trimEnd();
  return draftOf(message, event.level, name?.text, time?.millis);
}

/** The number of the token that is the time of a line without a level, or -1. */
function findTime(tokens: Tokens): number {
  let index = 0;
  while (index < 3 && tokens.at(index)?.kind === "tag") index++;
  const time = tokens.at(index);
  if (time?.kind !== "time") return -1;
  const rest = textAfter(tokens, time);
  const next = tokens.at(index + 1);
  // A collector may put its own time before that of the line.
  const isRelayed = next?.kind === "time" && tokens.at(index + 2)?.kind === "level";
  if (rest === "" || (time.bracket === "" && !isRelayed && SENTENCE.test(rest.slice(0, 40)))) return -1;
  if (!time.ambiguous) return index;
  const hasSeconds = /:\d\d:/.test(time.text);
  return hasSeconds && (time.bracket === "[" || next?.kind === "separator" || next?.bracket === "[") ? index : -1;
}

/** A word is a likelier name than a tag, and what follows the level likelier than what precedes it. */
function nameAmong(whole: readonly Token[], anchor: number): Token | undefined {
  const prefix = whole.filter(
    ({ kind, text }) => (kind === "word" || kind === "tag" || kind === "place") && (kind === "place" || !ID.test(text)),
  );
  if (prefix.length === 0) return undefined;
  const words = prefix.filter(({ kind, text }) => kind === "word" && text !== "in");
  const tags = prefix.filter((token) => isNameTag(token) && token.bracket !== "(");
  const named = tags.filter((token) => !isThread(token));
  // loguru writes the name, the function and the line as one word.
  const place = prefix.find(({ kind, text }) => kind === "place" && /^[\w.]+:[A-Za-z_<][\w<>]*:\d+$/.test(text));
  return (
    words.findLast((token) => !isThread(token)) ??
    place ??
    named.find((token) => whole.indexOf(token) > anchor) ??
    named.at(-1) ??
    words.at(-1) ??
    tags.at(-1)
  );
}

/** Parentheses hold a thread, or after a place its function, unless a colon or the message follows. */
function isNameInParentheses(token: Token, prefix: readonly Token[]): boolean {
  if (token.colon || isThread(token)) return token.colon;
  if (token === prefix.at(-1)) return prefix.at(-2)?.kind === "level";
  const isScope = prefix.at(-3)?.kind === "time" && token === prefix.at(-2) && prefix.at(-1)?.kind === "separator";
  return isScope && !ID.test(token.text);
}

/** Gives whether the token had a name that could be used. */
function takeName(event: Draft, { kind, text, bracket }: Token): boolean {
  if (kind === "place") {
    event.name = text.slice(0, text.indexOf(":"));
    addField(event, "caller", text);
  } else if (bracket === "(") {
    // pino-pretty writes (name/pid on hostname).
    const [, name, pid, hostname] = /^([^\s/]+?)??(?:(?:^|\/)(\d+))?(?: on (\S+))?$/.exec(text) ?? [];
    if ((name ?? pid) === undefined || (name !== undefined && event.name !== undefined)) return false;
    event.name ??= name;
    if (pid !== undefined) takePid(event, pid);
    if (hostname !== undefined) addField(event, "hostname", hostname);
  } else event.name = (kind === "word" && text.startsWith("#") ? text.slice(1) : text).replaceAll("·", ".");
  return true;
}

/** logrus writes the seconds since its start as `INFO[0003]`, and a launcher numbers its commands from `[0]`. */
function isPid(token: Token, prefix: readonly Token[]): boolean {
  return !token.text.startsWith("0") && !(token === prefix[0] && token.text.length < 3);
}

function takePid(event: Draft, text: string): void {
  const [pid, thread] = text.match(/\d+/g) ?? [];
  addField(event, "pid", Number(pid));
  if (thread !== undefined) addField(event, "thread", thread);
}
