import { isError } from "../record/errors.ts";
import { type Fields, isPlainObject, mergeFields, read, threw } from "../record/fields.ts";

/** What the arguments of a console-style call come to. */
export interface ConsoleCall {
  readonly content: string;
  readonly fields: Fields | undefined;
  readonly thrown: Error | undefined;
}

let format: ((...values: unknown[]) => string) | undefined;

/**
 * Reads arguments as `console.log` does, and never throws. A lone string stays exactly as it is; otherwise placeholders
 * are filled, and the rest appended, by `util.format`. The first Error is `thrown`, and leaves the text unless a
 * placeholder takes it; alone, it lends the text its message. With `objectsAsFields`, the plain objects at the end
 * that no placeholder takes leave the text too, and are merged into `fields`.
 */
export function consoleArguments(args: readonly unknown[], objectsAsFields = false): ConsoleCall {
  const first = args[0];
  if (args.length === 1 && typeof first === "string") return { content: first, fields: undefined, thrown: undefined };
  const taken = typeof first === "string" ? 1 + countPlaceholders(first) : 0;
  const errorAt = args.findIndex(isError);
  const thrown = errorAt < 0 ? undefined : (args[errorAt] as Error);
  const shown = errorAt < taken ? args.slice() : args.filter((_, index) => index !== errorAt);
  let fields: Fields | undefined;
  if (objectsAsFields) {
    let end = shown.length;
    while (end > taken && isPlainObject(shown[end - 1])) end--;
    for (const object of shown.splice(end)) fields = mergeFields(fields, object as Fields);
  }
  if (shown.length === 0 && thrown !== undefined) return { content: text([read(thrown, "message")]), fields, thrown };
  // Given one argument, util.format leaves "%%" alone; it would not have with those that were taken out.
  const pattern = shown.length === 1 && taken > 0;
  return { content: pattern ? (first as string).replaceAll("%%", "%") : text(shown), fields, thrown };
}

function countPlaceholders(pattern: string): number {
  let count = 0;
  for (let at = pattern.indexOf("%"); at >= 0 && at < pattern.length - 1; at = pattern.indexOf("%", at + 2)) {
    if ("sdifjoOc".includes(pattern[at + 1] as string)) count++;
  }
  return count;
}

function text(values: readonly unknown[]): string {
  format ??= process.getBuiltinModule("node:util").format;
  try {
    return format(...values);
  } catch (error) {
    return typeof values[0] === "string" ? `${values[0]} ${threw(error)}` : threw(error);
  }
}
