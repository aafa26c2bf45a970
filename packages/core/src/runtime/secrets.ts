import { unicodePattern } from "../text/unicode-pattern.ts";
import { censored } from "./preview.ts";
import { ValueStyle } from "./table.ts";

/** Names in source text, and the keys that stand in quotes there. */
const writtenName = unicodePattern(String.raw`"([^"]*)"|'([^']*)'|[\p{ID_Continue}$]+`, "g");
const PARAMETER = /[^\s(]+(?==$)/;

/**
 * For each of a point's values, what shows in its place if it is a secret. An argument of ENTRY goes by the name of its
 * parameter. Any other point that names a secret hides all its values: `this.password.trim()` has it as its target.
 */
export function censorsOf(
  action: string,
  parts: readonly (string | ValueStyle)[],
  values: unknown[],
): (string | undefined)[] {
  const slots = parts.flatMap((slot, at) => (typeof slot === "string" ? [] : { slot, before: String(parts[at - 1]) }));
  if (action === "ENTRY") {
    return slots.map(({ slot, before }) =>
      slot === ValueStyle.VALUE ? censored(PARAMETER.exec(before)?.[0]) : undefined,
    );
  }
  const isKey = slots.map(({ before }) => before.endsWith("["));
  const written = parts.flatMap((part) => (typeof part === "string" ? [...part.matchAll(writtenName())] : []));
  const names = [...written.map((name) => name[1] ?? name[2] ?? name[0]), ...values.filter((_, at) => isKey[at])];
  const censor = names.map(censored).find((text) => text !== undefined);
  return isKey.map((key) => (key ? undefined : censor));
}
