import { isPrintf, placeholdersOf } from "../patterns/printf.ts";
import { isError } from "../record/errors.ts";
import { type Fields, isPlainObject, mergeFields, read, threw } from "../record/fields.ts";
import type { Level } from "../record/level.ts";
import { LogRecord, type RecordOptions } from "../record/log-record.ts";
import { type ChildSettings, serialized } from "./child.ts";
import type { LoggerNode } from "./logger-node.ts";

/**
 * Sorts the arguments of a logging call into a record, dropping none. A function in first place is called for the
 * message. Plain objects are fields, the first Error is `thrown`, a lone array is the parameters, and so is all else.
 * `given` holds what one of Java's methods knows beside its arguments. The level methods give none, and in their
 * messages a placeholder such as `%s` takes its argument first.
 */
export function recordOf(
  node: LoggerNode,
  child: ChildSettings | undefined,
  given: RecordOptions | undefined,
  level: Level,
  first: unknown,
  details: unknown[],
): LogRecord {
  // The usual calls, a text alone or with its fields, skip the sorting.
  if (typeof first === "string" && !given) {
    const hasFields = details.length === 1 && isPlainObject(details[0]) && !child?.serializers && !first.includes("%");
    if (hasFields || details.length === 0) {
      const fields = hasFields ? mergeFields(child?.fields, details[0] as Fields) : child?.fields;
      return new LogRecord(level, first, { loggerName: node.name ?? undefined, fields, resourceBundle: node.bundle });
    }
  }
  const call = classifyArguments(first, details, !given);
  if (call.fields && child?.serializers) {
    call.fields = serialized(call.fields, child.serializers);
  }
  if (child?.serializers && !call.thrown && isError(call.fields?.err)) {
    // pino's way to log an error, for a child with pino's options. On any other logger a field stays a field.
    const { err, ...others } = call.fields;
    call.thrown = err;
    call.fields = Object.keys(others).length > 0 ? others : undefined;
  }
  const content = call.hasMessage ? call.content : call.thrown ? read(call.thrown, "message") : "";
  return new LogRecord(level, content, {
    loggerName: node.name ?? undefined,
    fields: call.fields ? mergeFields(child?.fields, call.fields) : child?.fields,
    thrown: given && "thrown" in given ? given.thrown : call.thrown,
    parameters: given?.parameters ?? call.parameters,
    patternStyle: !given && call.parameters ? "javascript" : undefined,
    resourceBundle: given && "resourceBundle" in given ? given.resourceBundle : node.bundle,
    sourceClass: given?.sourceClass,
    sourceMethod: given?.sourceMethod,
  });
}

/** The arguments of a call, by what they stand for. */
interface Call {
  readonly hasMessage: boolean;
  readonly content: unknown;
  readonly parameters: unknown[] | undefined;
  fields: Fields | undefined;
  thrown: Error | undefined;
}

function classifyArguments(first: unknown, details: unknown[], fillsPrintf: boolean): Call {
  let content = typeof first === "function" ? evaluate(first as () => unknown) : first;
  let hasMessage = true;
  let fields: Fields | undefined;
  let thrown: Error | undefined;
  if (isError(content) || isPlainObject(content)) {
    // As pino, console and Java allow, the message may follow its fields or error, or be left out.
    if (isError(content)) thrown = content;
    else fields = mergeFields(undefined, content);
    hasMessage = typeof details[0] === "string" || typeof details[0] === "function";
    if (hasMessage || details[0] === undefined) content = details.shift();
    if (typeof content === "function") content = evaluate(content as () => unknown);
  }
  const placeholders = fillsPrintf && typeof content === "string" && isPrintf(content) ? placeholdersOf(content) : [];
  const values: unknown[] = [];
  for (const detail of details) {
    const isPlaced = placeholders[values.length] === true;
    const isThrown = !thrown && isError(detail);
    if (isThrown) thrown = detail;
    if (!isPlaced && isPlainObject(detail)) fields = mergeFields(fields, detail);
    else if (isPlaced || !isThrown) values.push(detail);
  }
  // Beside `%s` and its kin, a lone array is a value like any other.
  const parameters = values.length === 0 ? undefined : placeholders.length > 0 ? values : unwrapped(values);
  return { hasMessage, content, parameters, fields, thrown };
}

function evaluate(supplier: () => unknown): unknown {
  try {
    return supplier();
  } catch (error) {
    return threw(error);
  }
}

/** The members of a lone array; otherwise the values themselves. */
export function unwrapped(values: unknown[]): unknown[] {
  try {
    return values.length === 1 && Array.isArray(values[0]) ? values[0].slice() : values;
  } catch {
    return values;
  }
}
