import type { Inlet } from "@logweave/core/bridge";
import { withoutStyles } from "./codes.ts";

/** Redacts drawn text that has no codes but styles. A colour could part a key from its value, so a secret costs them. */
export function redactDrawing(text: string, inlet: Inlet): string {
  const bare = withoutStyles(text);
  const redacted = inlet.redactText(bare.replace(/^\{.*\}$/gm, (line) => redactJson(line, inlet)));
  if (bare === text) return redacted;
  // The address of a link may hold a secret too.
  return redacted === bare ? inlet.redactText(text) : `${redacted}\x1b[0m`;
}

/** A rule with a path, such as `user.ssn`, finds nothing in text. */
function redactJson(line: string, inlet: Inlet): string {
  try {
    const value: unknown = JSON.parse(line);
    const [redacted] = inlet.redact([value]);
    return redacted === value ? line : JSON.stringify(redacted);
  } catch {
    return line;
  }
}
