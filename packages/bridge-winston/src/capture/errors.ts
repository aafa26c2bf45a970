import type { Fields } from "@logweave/core";
import { copyAsPrinted, isError, isPlainObject, rebuildError } from "@logweave/core/bridge";
import type { Info } from "../library/types.ts";
import { messageOf, type OriginalCall, propertyOf, search } from "./original-call.ts";

/** A record's parts, as they are put together. */
export interface Parts {
  content: string;
  fields: Record<string, unknown> | undefined;
  thrown?: unknown;
}

const STACK_HEADING = /^([\w$]+)(?: \[\w+\])?: (.*?)\n {4}at /s;

/** Gathers the error that winston has spread over the message and the fields, or printed as `{}`, into `thrown`. */
export function addErrors(parts: Parts, info: Info, line: string, original: OriginalCall, whole?: boolean): void {
  const all = parts.fields ?? {};
  // metadata() moves all into one field.
  const moved = isPlainObject(all.metadata) && !("stack" in all || "err" in all || "error" in all);
  const fields = (moved ? all.metadata : all) as typeof all;
  const stack = typeof fields.stack === "string" ? fields.stack : (parts.thrown as Error | undefined)?.stack;
  // A message that a mask has rewritten in place is as safe as a printed one.
  const rewritten = messageOf(original.error).includes(original.errorMessage) ? "" : messageOf(original.error);
  const printedText = original.mayBeMasked ? [line, parts.content, stack, rewritten].join("\n") : undefined;
  const restore = (error: Error, printed: unknown): Error => {
    const copy = copyAsPrinted(error, { printer: "none", whole, printedText });
    return isError(copy) && !isPlainObject(printed) ? copy : withParts(isError(copy) ? copy : error, printed as Fields);
  };

  let unprinted: Error | undefined;
  for (const [path, error] of original.holdsErrors ? search(info).errors : []) {
    const key = path.pop() as string;
    const holder = path.reduce((object, step) => object?.[step] as typeof all, all as typeof all | undefined);
    if (isPlainObject(holder?.[key])) holder[key] = restore(error, holder[key]);
    else if (
      ["", "metadata"].includes(path.join()) &&
      holder?.[key] === undefined &&
      (key === "err" || key === "error")
    )
      unprinted = error;
  }

  const { error } = original;
  if (error !== undefined) {
    const shown = original.errorKeys.filter((key) => key in fields).map((key) => [key, take(fields, key)]);
    const printed = { ...partsOfStack(stack), ...Object.fromEntries(shown), cause: take(fields, "cause") };
    if (printed.stack !== undefined) take(fields, "stack");
    // A stand-in for the rest, since winston has added its own properties to the Error.
    const rest: Record<string, unknown> = { message: printed.message ?? (rewritten || original.errorMessage) };
    for (const key of ["name", "stack", "cause", "errors", "code", ...original.errorKeys]) {
      if (whole || printed[key] === undefined) rest[key] = propertyOf(error, key);
    }
    parts.thrown = restore(rebuildError(rest), whole ? undefined : { ...printed, name: error.name });
    tidyMessage(parts, original, (parts.thrown as Error).message);
  } else if (isError(fields.err)) parts.thrown = take(fields, "err");
  else if (isError(fields.error)) parts.thrown = take(fields, "error");
  else if (unprinted !== undefined) parts.thrown ??= restore(unprinted, undefined);
  else {
    // A child logger turns an Error into plain properties before any hook can see it.
    const spread = (isPlainObject(info.metadata) && "stack" in info.metadata ? info.metadata : info) as Info;
    const found = partsOfStack(typeof fields.stack === "string" || parts.thrown ? stack : String(spread.stack));
    if (found.stack === undefined || !`${parts.content}${parts.thrown ? stack : ""}`.includes(found.message as string))
      return;
    take(fields, "stack");
    const cause = take(fields, "cause") ?? (isError(spread.cause) ? restore(spread.cause, undefined) : undefined);
    parts.thrown = rebuildError({ ...found, cause });
    if (parts.content === `${found.name}: ${found.message}`) parts.content = found.message as string;
  }

  // The report of an uncaught error has the stack three times over.
  const thrownStack = (parts.thrown as Error | undefined)?.stack;
  if (thrownStack === undefined) return;
  if (fields.stack === thrownStack) take(fields, "stack");
  if (parts.content.endsWith(`\n${thrownStack}`)) parts.content = parts.content.slice(0, -thrownStack.length - 1);
}

/** An Error that is logged alone lends the record its message. winston appends one that follows a message to that. */
function tidyMessage(parts: Parts, { error, errorMessage, message }: OriginalCall, shown: string): void {
  const content = parts.content.trim();
  if (typeof message === "string" && message !== errorMessage) {
    const appended = shown !== "" && message.endsWith(errorMessage) && content.endsWith(shown);
    if (appended) parts.content = content.slice(0, -shown.length).trimEnd() || content;
  } else if (["", "undefined", shown, `${error?.name}: ${shown}`].includes(content)) parts.content = shown;
}

function partsOfStack(stack: string | undefined): Fields {
  const [, name, message] = STACK_HEADING.exec(stack ?? "") ?? [];
  return name === undefined ? {} : { name, message, stack };
}

function withParts(error: Error, printed: Fields): Error {
  const { name, message, stack, cause, errors } = error as AggregateError;
  const defined = Object.entries(printed).filter(([, value]) => value !== undefined);
  return rebuildError({ ...{ name, message, stack, cause, errors }, ...error, ...Object.fromEntries(defined) });
}

function take(fields: Record<string, unknown>, key: string): unknown {
  const value = fields[key];
  delete fields[key];
  return value;
}
