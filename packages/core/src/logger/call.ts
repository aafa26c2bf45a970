import { isError } from "../record/errors.ts";
import { type Fields, isPlainObject, mergeFields, read, threw } from "../record/fields.ts";
import type { Level } from "../record/level.ts";
import { LogRecord, type RecordOptions } from "../record/log-record.ts";
import type { LoggerNode } from "./logger-node.ts";

/**
 * Sorts the arguments of a logging call into a record, dropping none. A function in first place is called for the
 * message. Plain objects are fields, the first Error is `thrown`, a lone array is the parameters, and so is all else.
 */
export function recordOf(
  node: LoggerNode,
  bound: Fields | undefined,
  given: RecordOptions | undefined,
  level: Level,
  first: unknown,
  details: unknown[],
): LogRecord {
  // The usual calls, a text alone or with its fields, stay clear of the sorting.
  if (typeof first === "string" && given === undefined) {
    const detail = details.length === 1 ? details[0] : undefined;
    if (details.length === 0 || isPlainObject(detail)) {
      const fields = detail === undefined ? bound : mergeFields(bound, detail as Fields);
      return new LogRecord(level, first, { loggerName: node.name ?? undefined, fields, resourceBundle: node.bundle });
    }
  }
  return sorted(node, bound, given, level, first, details);
}

function sorted(
  node: LoggerNode,
  bound: Fields | undefined,
  given: RecordOptions | undefined,
  level: Level,
  first: unknown,
  details: unknown[],
): LogRecord {
  let content = typeof first === "function" ? evaluate(first as () => unknown) : first;
  if (typeof content === "object" && (isError(content) || isPlainObject(content))) {
    // As pino, console and Java allow, the message may follow its fields or error, or be left out.
    const subject = content;
    if (typeof details[0] === "function") content = evaluate(details.shift() as () => unknown);
    else content = typeof details[0] === "string" ? details.shift() : isError(subject) ? read(subject, "message") : "";
    details.unshift(subject);
  }
  let fields = bound;
  let thrown = given?.thrown;
  let parameters: unknown[] | undefined;
  for (const detail of details) {
    if (isPlainObject(detail)) fields = mergeFields(fields, detail);
    else if (thrown === undefined && isError(detail)) thrown = detail;
    else if (parameters === undefined) parameters = [detail];
    else parameters.push(detail);
  }
  return new LogRecord(level, content, {
    loggerName: node.name ?? undefined,
    fields,
    thrown,
    parameters: given?.parameters ?? (parameters && unwrapped(parameters)),
    resourceBundle: given !== undefined && "resourceBundle" in given ? given.resourceBundle : node.bundle,
    sourceClass: given?.sourceClass,
    sourceMethod: given?.sourceMethod,
  });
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
