import { redactValue } from "../process/active-redaction.ts";
import { ownValue } from "../values/value-helpers.ts";

const MAX_DEPTH = 5;

/**
 * A template may print a field without its name, where no rule for keys can find it. Gives the text with each value that
 * the redaction removes from `values` replaced as it is there. It costs nothing while no redaction is configured.
 */
export function redactPrinted(text: string, values: unknown, sink?: object): string {
  const redactedValues = redactValue(values, sink);
  if (redactedValues === values) return text;
  const masks = new Map<string, string>();
  const collect = (original: unknown, redacted: unknown, depth: number): void => {
    if (Object.is(original, redacted) || depth > MAX_DEPTH) return;
    if (typeof original === "object" && original !== null && !ArrayBuffer.isView(original)) {
      // Where a whole object is masked, so is each value in it.
      const maskOf = (key: string) => (typeof redacted === "object" && redacted ? ownValue(redacted, key) : redacted);
      for (const key of Object.keys(original)) collect(ownValue(original, key), maskOf(key), depth + 1);
    } else if (typeof original === "string" || typeof original === "number" || typeof original === "bigint") {
      if (original !== "") masks.set(String(original), typeof redacted === "string" ? redacted : "[redacted]");
    }
  };
  collect(values, redactedValues, 0);
  // Longest first, since one secret may be a part of another.
  const secrets = [...masks.keys()].sort((one, other) => other.length - one.length);
  const replaced = (part: string, from: number): string => {
    const at = secrets.findIndex((secret, index) => index >= from && part.includes(secret));
    const secret = secrets[at];
    if (secret === undefined) return part;
    const pieces = part.split(secret).map((piece) => replaced(piece, at + 1));
    return pieces.join(masks.get(secret));
  };
  return replaced(text, 0);
}
