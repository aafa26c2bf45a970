import type { Fields } from "@logweave/core";
import { copyAsPrinted, isError, isPlainObject, rebuildError } from "@logweave/core/bridge";
import { type Info, SPLAT } from "../library/types.ts";

/** What is noted of a call before its formats change it. */
export interface OriginalCall {
  readonly message: unknown;
  readonly hadTimestamp: boolean;
  /** The Error that was logged alone, as the message, or after it. winston spreads it over the call. */
  readonly error: Error | undefined;
  /** A copy of that Error's parts, to which winston adds its own, and which formats change in place. */
  readonly errorParts: Fields;
  /** Whether there is such an Error, or one among the fields. */
  readonly holdsErrors: boolean;
  /** Whether the application's own code has looked at the call. It is found out only if the call holds Errors. */
  mayBeMasked: boolean;
  /** The lines that winston's own formats have made of it, and what they show if that has been copied. */
  readonly stockLines: { readonly line: unknown; readonly values?: Fields }[];
}

/** A record's parts, as they are put together. */
export interface Parts {
  content: string;
  fields: Record<string, unknown>;
  thrown?: unknown;
}

/** Values of one call that are searched for Errors. */
const MAX_VALUES = 200;
const INSPECT_CUSTOM = Symbol.for("nodejs.util.inspect.custom");
const STACK_HEADING = /^([\w$]+)(?: \[\w+\])?: (.*?)\n {4}at /s;
const STANDARD_KEYS = ["name", "message", "stack", "cause", "errors"];

/** A getter is not run, since it would then run more often than without the bridge. */
export const ownValue = (object: object, key: string): unknown => Object.getOwnPropertyDescriptor(object, key)?.value;

/** A call below every threshold is not `watched`: only a format that changes its level can give it a record. */
export function noteOriginal(info: Info, defaultMeta: object | null | undefined, watched: boolean): OriginalCall {
  const message = ownValue(info, "message");
  const splat = Array.isArray(info[SPLAT]) ? info[SPLAT] : undefined;
  const error = isError(info) ? info : isError(message) ? message : (splat?.find(isError) ?? childsError(info));
  const errorParts: Record<string, unknown> = {};
  if (error !== undefined) {
    const keys = Object.keys(error).filter((key) => key !== "level" && !(defaultMeta && key in defaultMeta));
    for (const key of keys) errorParts[key] = ownValue(error, key);
    for (const key of [...STANDARD_KEYS, "code"]) errorParts[key] = read(error, key);
  }
  const holdsErrors = error !== undefined || (watched && findErrors(info).length > 0);
  // Such an error has its own say in what is shown of it.
  const mayBeMasked = !watched || (error !== undefined && ("toJSON" in error || INSPECT_CUSTOM in error));
  return { message, hadTimestamp: "timestamp" in info, error, errorParts, holdsErrors, mayBeMasked, stockLines: [] };
}

/** A child logger turns an Error into plain properties before any hook can see it. */
function childsError(info: Info): Error | undefined {
  const parts = "stack" in info ? partsOfStack(ownValue(info, "stack")) : {};
  const isIts = parts.stack !== undefined && String(ownValue(info, "message")).includes(parts.message as string);
  return isIts ? rebuildError({ ...parts, cause: ownValue(info, "cause") }) : undefined;
}

/** The Errors among the fields, each with the keys that lead to it. */
function findErrors(info: Info): [path: string[], error: Error][] {
  const found: [string[], Error][] = [];
  const objects: [string[], object][] = [[[], info]];
  let budget = MAX_VALUES;
  for (const [path, object] of objects) {
    if (ArrayBuffer.isView(object) || (Array.isArray(object) && object.length > budget)) continue;
    for (const key of Object.keys(object)) {
      if (budget-- === 0) return found;
      const value = ownValue(object, key);
      if (typeof value !== "object" || value === null) continue;
      if (isError(value)) found.push([[...path, key], value]);
      else if (!("toJSON" in value)) objects.push([[...path, key], value]);
    }
  }
  return found;
}

/** Restores the Errors that winston has printed as `{}`, or spread over the message and the fields. */
export function addErrors(parts: Parts, info: Info, line: string, original: OriginalCall, whole?: boolean): void {
  // metadata() moves all into one field.
  const { metadata, ...others } = parts.fields;
  const moved = isPlainObject(metadata) && !("stack" in others || "err" in others || "error" in others);
  const fields = (moved ? metadata : parts.fields) as Parts["fields"];
  const stack = typeof fields.stack === "string" ? fields.stack : (parts.thrown as Error | undefined)?.stack;
  const { error, errorParts } = original;
  // A message that a mask has rewritten in place is as safe as a printed one.
  const [before, after] = [String(errorParts.message ?? ""), String(read(error, "message") ?? "")];
  const rewritten = after.includes(before) ? "" : after;
  const printedText = original.mayBeMasked ? [line, parts.content, stack, rewritten].join("\n") : undefined;
  const restore = (source: Error, printed: Fields = {}): Error => {
    const copy = copyAsPrinted(source, { printer: "none", whole, printedText }) as Error;
    const standard = STANDARD_KEYS.map((key) => [key, read(copy, key)]);
    return whole ? copy : rebuildError({ ...Object.fromEntries(standard), ...copy, ...printed });
  };

  for (const [path, nested] of findErrors(info)) {
    const key = path.pop() as string;
    const holder = path.reduce<Parts["fields"] | undefined>((object, step) => object?.[step] as never, parts.fields);
    const isMain = error === undefined && ["", "metadata"].includes(path.join()) && (key === "err" || key === "error");
    if (isPlainObject(holder?.[key])) holder[key] = restore(nested, holder[key]);
    else if (isMain && holder?.[key] === undefined) parts.thrown = restore(nested, { ...(parts.thrown as Fields) });
  }
  if (error === undefined) {
    const key = isError(fields.err) ? "err" : "error";
    if (isError(fields[key])) parts.thrown = take(fields, key);
    // The report of an uncaught error has the stack three times over.
    if (fields.stack === (parts.thrown as Error | undefined)?.stack) delete fields.stack;
  } else {
    // The parser takes an object that follows a stack for that error's properties.
    Object.assign(fields, parts.thrown);
    const shown = Object.keys(errorParts).filter(
      (key) => key in fields && key !== "name" && errorParts[key] !== undefined,
    );
    const printed = { ...Object.fromEntries(shown.map((key) => [key, take(fields, key)])), ...partsOfStack(stack) };
    const rest = Object.entries(errorParts).filter(([key]) => whole || !(key in printed));
    const source = rebuildError({ ...Object.fromEntries(rest), message: printed.message ?? (rewritten || before) });
    const thrown = restore(source, { ...printed, name: errorParts.name });
    if (isError(fields.error) && fields.error.stack === thrown.stack) delete fields.error;
    parts.thrown = thrown;
  }
  if (isError(parts.thrown)) parts.content = withoutError(parts.content, parts.thrown, original);
}

/** An Error that is logged alone lends the record its message. winston appends one that follows a message to that. */
function withoutError(content: string, { name, message, stack }: Error, original: OriginalCall): string {
  if (content.endsWith(`\n${stack}`)) return content.slice(0, -`\n${stack}`.length);
  const [given, own] = [original.message, original.errorParts.message];
  if (typeof own !== "string") return content;
  if (typeof given !== "string" || given === own) {
    return ["", "undefined", message, `${name}: ${message}`].includes(content.trim()) ? message : content;
  }
  const isAppended = message !== "" && given.endsWith(own) && content.endsWith(message);
  return (isAppended && content.slice(0, -message.length).trimEnd()) || content;
}

function partsOfStack(stack: unknown): Fields {
  const [, name, message] = STACK_HEADING.exec(typeof stack === "string" ? stack : "") ?? [];
  return name === undefined ? {} : { name, message, stack };
}

/** Undefined if its getter throws. */
function read(error: Error | undefined, key: string): unknown {
  try {
    return error && Reflect.get(error, key);
  } catch {
    return undefined;
  }
}

function take(fields: Record<string, unknown>, key: string): unknown {
  const value = fields[key];
  delete fields[key];
  return value;
}
