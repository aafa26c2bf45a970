import { isError } from "../record/errors.ts";
import { isPlainObject, read, threw } from "../record/fields.ts";

type Show = (value: unknown) => string;

/** A placeholder of console.log, or `%%`. The second group is a letter or digit that follows directly. */
const PLACEHOLDER = /%([%sdifjoOc])(?=([A-Za-z\d])?)/g;
const NUMBERED = /\{\d+[,}]/;

/** Whether a message is filled in as console.log does it. One that has a `{0}` is Java's. */
export function isPrintf(message: string): boolean {
  return message.includes("%") && !NUMBERED.test(message);
}

/**
 * For each placeholder, whether it takes a plain object or an Error, which would otherwise be fields or `thrown`.
 * A number's does not. Nor does one that runs on into a word, since `50%off` and `LIKE '%smith'` are only text.
 */
export function placeholdersOf(message: string): boolean[] {
  return [...message.matchAll(PLACEHOLDER)]
    .filter(([, kind]) => kind !== "%")
    .map(([, kind, next]) => next === undefined && "sjoO".includes(kind as string));
}

/** Fills in `%s`, `%d` and their kin from the parameters in order, and appends those that are left over. */
export function fillPrintf(message: string, parameters: readonly unknown[], show: Show): string {
  let used = 0;
  const text = message.replace(PLACEHOLDER, (whole, kind: string) => {
    if (kind === "%") return "%";
    if (used === parameters.length) return whole;
    try {
      return converted(kind, parameters[used++], show);
    } catch (error) {
      return threw(error);
    }
  });
  return [text, ...parameters.slice(used).map((value) => show(value))].join(" ");
}

function converted(kind: string, value: unknown, show: Show): string {
  if (kind === "c") return "";
  // The stack is printed once, as the record's `thrown`.
  if (isError(value)) return `${show(read(value, "name"))}: ${show(read(value, "message"))}`;
  if (kind === "j") return json(value, show);
  if (typeof value === "bigint") return kind === "f" ? String(value) : `${value}n`;
  // A marker such as [redacted] has taken a number's place, and says more than NaN would.
  if (typeof value === "string" && "dif".includes(kind) && /^\[.+\]$/.test(value)) return value;
  if (kind === "d") return String(Number(value));
  if (kind === "i") return String(Number.parseInt(String(value), 10));
  if (kind === "f") return String(Number.parseFloat(String(value)));
  if (typeof value === "string") return kind === "s" ? value : `'${value}'`;
  return Object(value) === value ? show(value) : String(value);
}

/** An instance of a class is left to `show`, which knows what a request must not reveal. */
function json(value: unknown, show: Show): string {
  try {
    return String(
      JSON.stringify(value, function (key, form) {
        const member = this[key];
        if (typeof member === "bigint") return String(member);
        const isData = typeof form !== "object" || form === null || isPlainObject(member) || Array.isArray(member);
        return isData ? form : show(member);
      }),
    );
  } catch {
    return show(value);
  }
}
