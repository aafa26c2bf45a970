import type { InspectOptions } from "node:util";
import { isError } from "../record/errors.ts";
import { type Fields, isPlainObject, mergeFields, read, threw } from "../record/fields.ts";
import { MAX_DEPTH } from "../values/limits.ts";
import { copyAsPrinted } from "./copy-as-printed.ts";
import type { Inlet } from "./inlet.ts";
import { printableArguments } from "./printable-arguments.ts";
import { INSPECT_CUSTOM, nodeUtil } from "./printed-form.ts";

/** What the arguments of a console-style call come to. */
export interface ConsoleCall {
  readonly content: string;
  readonly fields: Fields | undefined;
  readonly thrown: Error | undefined;
}

/** Options of {@link consoleArguments}. */
export interface ConsoleArgumentsOptions {
  /** The plain objects at the end that no placeholder takes leave the text, and are merged into `fields`. */
  readonly fields?: boolean;
  /** Take all of each value, also what `util.format` would not print: the binder's option of this name. */
  readonly whole?: boolean;
  /** The options that the library gives `util.formatWithOptions`, if any. */
  readonly inspectOptions?: InspectOptions;
  /** Where the call will be emitted. If its binder was given a `redacting` sink, those rules are applied. */
  readonly inlet?: Pick<Inlet, "redact">;
}

const WHOLE: InspectOptions = { depth: MAX_DEPTH, maxArrayLength: null, maxStringLength: null };

/**
 * Reads arguments as `console.log` does, and never throws. A lone string stays exactly as it is; otherwise placeholders
 * are filled, and the rest appended, by `util.format`, after the configured redaction. The first Error is `thrown`, and
 * leaves the text unless a placeholder takes it; alone, it lends the text its message. `thrown` and `fields` are made
 * by {@link copyAsPrinted}. `true` is short for `{ fields: true }`.
 */
export function consoleArguments(
  args: readonly unknown[],
  options: boolean | ConsoleArgumentsOptions = false,
): ConsoleCall {
  const first = args[0];
  if (args.length === 1 && typeof first === "string") return { content: first, fields: undefined, thrown: undefined };
  const settings: ConsoleArgumentsOptions = typeof options === "object" ? options : { fields: options };
  const { whole, inspectOptions, inlet } = settings;
  const asInspected = { printer: "inspect", depth: inspectOptions?.depth, whole } as const;
  const taken = typeof first === "string" ? 1 + countPlaceholders(first) : 0;
  const errorAt = args.findIndex(isError);
  const shown = errorAt < taken ? args.slice() : args.filter((_, index) => index !== errorAt);

  let fields: Fields | undefined;
  if (settings.fields) {
    let end = shown.length;
    while (end > taken && isFields(shown[end - 1])) end--;
    for (const object of shown.splice(end)) {
      const copy = copyAsPrinted(object, asInspected);
      fields = mergeFields(fields, isPlainObject(copy) ? copy : { fields: copy });
    }
  }

  // Given one argument, util.format leaves "%%" alone; it would not have with those that were taken out.
  const content =
    shown.length === 1 && taken > 0
      ? (first as string).replaceAll("%%", "%")
      : formatted(shown, { ...inspectOptions, ...(whole && WHOLE), colors: false }, inlet);
  if (errorAt < 0) return { content, fields, thrown: undefined };

  const error = args[errorAt] as Error;
  // What a placeholder prints of an error is in the text, which may be a toString that masks the message.
  const printedText = errorAt < taken && !content.includes(String(read(error, "message"))) ? content : undefined;
  const copy = copyAsPrinted(error, errorAt < taken ? { printer: "none", whole, printedText } : asInspected);
  if (!isError(copy)) return { content: `${content} ${copy}`.trimStart(), fields, thrown: undefined };
  return { content: shown.length === 0 ? copy.message : content, fields, thrown: copy };
}

/** An object that says for itself how it is printed stays in the text, as does a proxy, whose traps must not run. */
function isFields(value: unknown): boolean {
  return !nodeUtil().types.isProxy(value) && isPlainObject(value) && !(INSPECT_CUSTOM in value);
}

function countPlaceholders(pattern: string): number {
  let count = 0;
  for (let at = pattern.indexOf("%"); at >= 0 && at < pattern.length - 1; at = pattern.indexOf("%", at + 2)) {
    if ("sdifjoOc".includes(pattern[at + 1] as string)) count++;
  }
  return count;
}

function formatted(
  values: readonly unknown[],
  options: InspectOptions,
  inlet: ConsoleArgumentsOptions["inlet"],
): string {
  try {
    return nodeUtil().formatWithOptions(options, ...(inlet?.redact(values) ?? printableArguments(values)));
  } catch (error) {
    return typeof values[0] === "string" ? `${values[0]} ${threw(error)}` : threw(error);
  }
}
