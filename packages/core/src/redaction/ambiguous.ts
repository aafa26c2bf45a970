// Names that stand for a credential in one program and for a count in the next: `pass: 12`, `tokens: 512`. With `common`,
// their value is a secret if it holds text.

import { isPlainObject } from "../record/fields.ts";

/** How these names end, as the source of a regular expression that ignores case. */
export const AMBIGUOUS_ENDINGS = "pass|tokens|(?:api|access|secret|private|signing|encryption)[-_ ]?keys";

const AMBIGUOUS_NAME = new RegExp(`(?:${AMBIGUOUS_ENDINGS})$`, "i");
/** As in `bypass`, but not in `dbPass`. */
const INSIDE_WORD = /[A-Za-z]pass$|[A-Z]PASS$/;
/** A larger value is not searched, and counts as text. */
const MAX_VALUES = 1000;
const MAX_PRINTED = 2000;
const PRINTED_KEY = /[\\"']{0,4}[\w-]{1,64}[\\"']{0,4} ?:/g;
const PRINTED_COUNTS = /^(?:[\s\d.,_/%()[\]{}-]|(?<=\d)[kKM]|true|false|null|undefined)*$/;

export function isAmbiguousName(name: string): boolean {
  return AMBIGUOUS_NAME.test(name) && !INSIDE_WORD.test(name);
}

/** False for numbers and booleans, and for arrays and plain objects of nothing else. Runs no getter. */
export function holdsText(value: unknown): boolean {
  const values = [value];
  try {
    for (const each of values) {
      if (typeof each === "string") return true;
      if (typeof each !== "object" || each === null) continue;
      if (Array.isArray(each) ? each.length > MAX_VALUES : !isPlainObject(each)) return true;
      for (const key of Reflect.ownKeys(each)) {
        const { value: member, get } = Object.getOwnPropertyDescriptor(each, key) as PropertyDescriptor;
        // A function may be the object's `toJSON`.
        if (get !== undefined || typeof member === "function" || values.push(member) > MAX_VALUES) return true;
      }
    }
    return false;
  } catch {
    // A revoked proxy, or one whose traps throw.
    return true;
  }
}

/** The same for a value that has been printed. */
export function printsText(printed: string): boolean {
  return printed.length > MAX_PRINTED || !PRINTED_COUNTS.test(printed.replace(PRINTED_KEY, ""));
}
