import { isError } from "../record/errors.ts";
import { redactForInspection } from "./before-text.ts";
import type { RedactionRules } from "./rules.ts";

/** The last word of a text, and the colon or equals sign after it. */
const LABEL = /([\w-]+)["']? *([:=]?) *["']?$/;
const MAX_LABEL = 100;

/** The arguments of a console-style call without their secrets: the very same array if they have none. */
export function redactedArguments(args: readonly unknown[], rules: RedactionRules): readonly unknown[] {
  // The text is masked as a whole later.
  if (args.length === 1 && typeof args[0] === "string") return args;
  // Masking the format could remove a placeholder.
  const redacted = withoutLabelled(args, rules).map((value, index) =>
    index === 0 && typeof value === "string" ? value : redactForInspection(value, rules),
  );
  return redacted.every((value, index) => Object.is(value, args[index])) ? args : redacted;
}

/** The arguments with the censor for each that follows a secret's name: `("token:", value)`, `("token: %s", value)`. */
export function withoutLabelled(args: readonly unknown[], rules: RedactionRules): unknown[] {
  // The piece of the format that stands before each placeholder.
  const pieces = typeof args[0] === "string" ? args[0].replaceAll("%%", "").split(/%[sdifjoOc]/) : [];
  return args.map((value, index) => {
    const piece = index < pieces.length ? pieces[index - 1] : undefined;
    const inFormat = piece !== undefined && /\w/.test(piece);
    const previous = args[index - 1];
    // In ("%s: %j", "token", value), the name is an argument and the colon is in the format.
    const before = inFormat ? piece : typeof previous === "string" && previous + (piece ?? "");
    return isLabelFor(before, value, rules, inFormat) ? rules.censor : value;
  });
}

/** `"token:"` labels any value but an error. Without the colon it labels a string or a number, and only outside a format. */
function isLabelFor(text: unknown, value: unknown, rules: RedactionRules, inFormat: boolean): boolean {
  if (typeof text !== "string" || value === undefined || isError(value)) return false;
  const [, name, separator] = LABEL.exec(text.slice(-MAX_LABEL)) ?? [];
  if (name === undefined || !rules.isSecretName(name.replace(/^-+/, ""))) return false;
  return separator !== "" || (!inFormat && (typeof value === "string" || typeof value === "number"));
}
