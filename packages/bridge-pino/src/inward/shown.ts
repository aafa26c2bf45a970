import { isPlainObject, unicodePattern, withoutColour } from "@logweave/core/internal";
import type { Line } from "./event.ts";

const nonWords = unicodePattern(String.raw`[^\p{L}\p{N}]+`, "g");

/** pino-pretty quotes, escapes and indents in its own ways, so only letters and digits are compared. */
const squash = (text: string): string => text.replace(nonWords(), "");

/** A value this short turns up in a timestamp by chance, so its key must be there too. */
const SHORT = 3;

/** The line without the values that pino-pretty's text lacks: those that `ignore`, `include` or a prettifier removed. */
export function shownPart(line: Line, prettyText: string): Line {
  const plain = withoutColour(prettyText);
  const text = squash(plain);
  // Values mostly come in the text's order, so searching on from the last one keeps a long line's cost in proportion.
  let cursor = 0;
  const shows = (form: string): boolean => {
    const at = text.indexOf(form, cursor);
    cursor = at >= 0 ? at : text.indexOf(form);
    return cursor >= 0;
  };
  const prune = (value: unknown, key: string): unknown => {
    if (Array.isArray(value) && value.length > 0) {
      const items = value.map((item) => prune(item, key)).filter((item) => item !== undefined);
      return items.length > 0 ? items : undefined;
    }
    if (isPlainObject(value) && Object.keys(value).length > 0) {
      const members = Object.entries(value).map(([name, member]) => [name, prune(member, name)]);
      const left = members.filter(([, member]) => member !== undefined);
      return left.length > 0 ? Object.fromEntries(left) : undefined;
    }
    const forms = typeof value === "string" ? [value, JSON.stringify(value)] : [isPlainObject(value) ? "" : `${value}`];
    const found = forms.map(squash).find(shows);
    return found !== undefined && (found.length >= SHORT || text.includes(squash(key))) ? value : undefined;
  };
  return {
    members: line.members && (prune(line.members, "") as Line["members"]),
    bindings: line.bindings && (prune(line.bindings, "") as Line["bindings"]),
    message: line.message === undefined ? undefined : (prune(line.message, "") ?? plain.trimEnd()),
  };
}
