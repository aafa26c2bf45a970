import { isError } from "../record/errors.ts";
import { redactForInspection } from "./before-inspection.ts";
import type { RedactionRules } from "./rules.ts";

/** The last word of a text, and the colon or equals sign after it. */
const LABEL = /([\w-]+)["']? *([:=]?) *["']?$/;
const MAX_LABEL = 100;
/** What leads up to a word that ends a URL or another key's value, as in `grant_type=password`. */
const IN_VALUE = /(?::\/\/\S*|=)$/;
const IN_PATH = /(?:^|[\s"'])\/\S*$/;
const METHOD = /\b(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/;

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
    if (value === undefined || isError(value) || !(inFormat || typeof previous === "string")) return value;
    // In ("%s: %j", "token", value), the name is an argument and the colon is in the format.
    const text = (inFormat ? piece : previous + (piece ?? "")).slice(-MAX_LABEL);
    const [label = "", name, separator] = LABEL.exec(text) ?? [];
    if (name === undefined || !rules.isSecretName(name.replace(/^-+/, ""))) return value;
    if (separator !== "") return rules.censor;
    // Without a colon, a name labels only a string or a number, and only outside a format.
    if (inFormat || (typeof value !== "string" && typeof value !== "number")) return value;
    const lead = text.slice(0, -label.length) || (index <= pieces.length && pieces[index - 2]) || "";
    return IN_VALUE.test(lead) || (IN_PATH.test(lead) && isRequest(args, index)) ? value : rules.censor;
  });
}

/** Whether the path before this argument is a request's. A file's, such as /run/secrets/token, may label its content. */
function isRequest(args: readonly unknown[], index: number): boolean {
  const value = args[index];
  if (typeof value === "number" && value >= 100 && value < 600) return true;
  return args.slice(0, index).some((arg) => typeof arg === "string" && METHOD.test(arg));
}
