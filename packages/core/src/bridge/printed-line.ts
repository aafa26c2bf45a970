import { isError } from "../record/errors.ts";
import { type Fields, isPlainObject } from "../record/fields.ts";
import { withoutColour } from "../text/terminal-text.ts";
import { unicodePattern } from "../text/unicode-pattern.ts";
import { rebuildError } from "./rebuilt-error.ts";
import { bareStack } from "./snapshot.ts";

/** Values looked for in one line, and how deep. Those beyond count as not shown. */
const MAX_SEARCHES = 500;
const MAX_DEPTH = 10;
/** Dates and times of day. A version number or an IP address is neither. */
const TIME =
  /\d{4}[-/]\d\d[-/]\d\dT?|\b\d\d?[-/. ]\d\d?[-/. ]\d{4}\b|\d\d?:\d\d:\d\d(?:[.,:]\d+)?(?:Z|[+-]\d\d:?\d\d| ?[AP]M)?/g;
const wordCharacter = unicodePattern(String.raw`[\p{L}\p{N}]`);
/** A match beside one of these may be a part of something longer, such as a half-masked value. */
const joiningCharacter = unicodePattern(String.raw`[\p{L}\p{N}*_]`);
const ASSIGNMENT = /["']?\s?[:=]\s?["']?/y;
const TAKEN = "\0";

/**
 * A line that an application's own template made. A template can mask or omit anything, so only what the line shows
 * is known to be safe. Each stretch of it vouches for one thing, and is then used up.
 */
export class PrintedLine {
  /** The line without colours, and without the line break at its end. */
  readonly text: string;
  #rest: string;
  #searches = MAX_SEARCHES;

  constructor(text: string) {
    this.text = withoutColour(text).trimEnd();
    this.#rest = this.text;
  }

  /** Whether the line shows this text whole, as it is or quoted. */
  take(text: string): boolean {
    const wanted = withoutColour(text).trim();
    if (wanted === "" || this.#takeWord(wanted)) return true;
    return quotedForms(wanted).some((form) => this.#takeWord(form));
  }

  /** The fields that the line shows, or undefined if there are none. Take the message first. */
  takeFields(fields: Fields): Fields | undefined {
    // Most templates that print fields print them all as JSON, and one search is much cheaper than one for each.
    const values = Object.values(fields);
    if (values.length === 0) return undefined;
    if (values.every(isJsonLeaf) && this.#takeWord(JSON.stringify(fields))) return fields;
    const shown: [string, unknown][] = [];
    const unlabelled: [string, unknown][] = [];
    for (const [key, value] of Object.entries(fields)) {
      if (!this.#hasLabel(key)) unlabelled.push([key, value]);
      else shown.push([key, this.#takeValue(key, value, 0)]);
    }
    // "[r-17] paid" shows a field without its name. If two fields have that value, which of them it is can't be told.
    const texts = unlabelled.map(([, value]) => (isLeaf(value) ? leafText(value) : ""));
    if (texts.length > 0) this.#dropTimes();
    for (const [index, [key, value]] of unlabelled.entries()) {
      const text = texts[index] as string;
      if (!isLeaf(value)) shown.push([key, this.#takeValue(undefined, value, 0)]);
      else if (text.trim() !== "" && texts.indexOf(text) === texts.lastIndexOf(text) && this.take(text)) {
        shown.push([key, value]);
      }
    }
    const kept = shown.filter(([, value]) => value !== undefined);
    return kept.length === 0 ? undefined : Object.fromEntries(kept);
  }

  /** As much of the error as is shown, if at least its message is. The caller may know that it is `vouched` for. */
  takeError(error: Error, vouched = false, depth = 0): Error | undefined {
    const { name, message, stack } = error;
    const whole = typeof stack === "string" && stack !== "" && this.take(stack);
    if (!whole && !vouched && !(typeof message === "string" && this.take(message))) return undefined;
    const cause = isError(error.cause) ? this.#takeValue(undefined, error.cause, depth + 1) : undefined;
    const own = this.#takeMembers(error, depth);
    return rebuildError({ ...own, name, message, stack: whole ? stack : bareStack(name, message, stack), cause });
  }

  /** Whether the line says more than has been taken, leaving aside times and these words, such as the level's name. */
  saysMore(...known: (string | undefined)[]): boolean {
    this.#dropTimes();
    for (const word of known) {
      if (word && !this.#takeWord(word)) this.#takeWord(word.toUpperCase());
      if (!wordCharacter().test(this.#rest)) return false;
    }
    return wordCharacter().test(this.#rest);
  }

  #dropTimes(): void {
    this.#rest = this.#rest.replace(TIME, TAKEN);
  }

  /** The part of the value that is shown. */
  #takeValue(key: string | undefined, value: unknown, depth: number): unknown {
    if (value === undefined || depth > MAX_DEPTH || this.#searches-- <= 0) return undefined;
    if (isLeaf(value)) {
      const text = leafText(value);
      const forms = [text, ...quotedForms(text)];
      return forms.some((form) => (key === undefined ? this.take(form) : this.#takePair(key, form)))
        ? value
        : undefined;
    }
    let shown: unknown;
    if (Array.isArray(value)) {
      const items = value.map((item) => this.#takeValue(undefined, item, depth + 1));
      if (!items.includes(undefined) && (items.length > 0 || key !== undefined)) shown = items;
    } else if (isError(value)) shown = this.takeError(value, false, depth) ?? this.#takeMembers(value, depth);
    else if (isPlainObject(value)) shown = this.#takeMembers(value, depth);
    if (shown !== undefined && key !== undefined) this.#takeWord(key);
    return shown;
  }

  #takeMembers(object: object, depth: number): Fields | undefined {
    const members = Object.entries(object)
      .map(([name, member]) => [name, this.#takeValue(name, member, depth + 1)])
      .filter(([, member]) => member !== undefined);
    return members.length > 0 ? Object.fromEntries(members) : undefined;
  }

  #hasLabel(key: string): boolean {
    return this.#find(key, (end) => this.#afterAssignment(end)) !== undefined;
  }

  #takePair(key: string, text: string): boolean {
    return this.#use(
      this.#find(key, (end) => {
        const start = this.#afterAssignment(end);
        return start !== undefined && this.#rest.startsWith(text, start) ? this.#edge(start + text.length) : undefined;
      }),
    );
  }

  #takeWord(text: string): boolean {
    return this.#use(this.#find(text, (end) => this.#edge(end)));
  }

  #afterAssignment(at: number): number | undefined {
    ASSIGNMENT.lastIndex = at;
    return ASSIGNMENT.test(this.#rest) ? ASSIGNMENT.lastIndex : undefined;
  }

  #edge(at: number): number | undefined {
    return joiningCharacter().test(this.#rest.charAt(at)) ? undefined : at;
  }

  /** The first stretch that starts a word with this text, and for which `extend` gives an end. */
  #find(text: string, extend: (end: number) => number | undefined): [number, number] | undefined {
    if (text === "") return undefined;
    for (let at = this.#rest.indexOf(text); at >= 0; at = this.#rest.indexOf(text, at + text.length)) {
      const end = this.#edge(at - 1) === undefined ? undefined : extend(at + text.length);
      if (end !== undefined) return [at, end];
    }
    return undefined;
  }

  #use(stretch: [number, number] | undefined): boolean {
    if (stretch !== undefined) this.#rest = this.#rest.slice(0, stretch[0]) + TAKEN + this.#rest.slice(stretch[1]);
    return stretch !== undefined;
  }
}

const isJsonLeaf = (value: unknown): boolean =>
  typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);

function isLeaf(value: unknown): boolean {
  return value === null || value instanceof Date || (typeof value !== "object" && value !== undefined);
}

const leafText = (value: unknown): string => String(value instanceof Date ? value.toJSON() : value);

/** How JSON and util.inspect spell the text between their quotes, where that differs. */
function quotedForms(text: string): string[] {
  const json = JSON.stringify(text).slice(1, -1);
  return json === text ? [] : [json, json.replaceAll('\\"', '"')];
}
