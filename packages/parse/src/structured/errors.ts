import { rebuildError } from "@logweave/core/bridge";
import { isObject, put } from "../event/event.ts";
import { errorInStack } from "../stacks/stack.ts";

const MAX_CAUSES = 32;
const NAME_KEYS = ["name", "type", "kind", "class"];
const STACK_KEYS = ["stack", "stack_trace", "stacktrace", "stackTrace"];

/** The Error that a value is the serialised form of, or undefined if it is something else. */
export function errorIn(value: unknown, depth = 0): Error | undefined {
  if (typeof value === "string") return errorInStack(value);
  if (!isObject(value) || depth > MAX_CAUSES) return undefined;
  const nameKey = NAME_KEYS.find((key) => typeof value[key] === "string");
  const stackKey = STACK_KEYS.find((key) => typeof value[key] === "string");
  if (stackKey === undefined && (nameKey === undefined || typeof value.message !== "string")) return undefined;
  const stack = stackKey === undefined ? undefined : (value[stackKey] as string);
  const printed = stack && (nameKey === undefined || value.message === undefined) ? errorInStack(stack) : undefined;
  const parts: Record<string, unknown> = {
    name: nameKey === undefined ? (printed || undefined)?.name : value[nameKey],
    message: (printed || undefined)?.message,
    stack,
  };
  const nested = (member: unknown): unknown => (isObject(member) && errorIn(member, depth + 1)) || member;
  for (const key of Object.keys(value)) {
    const member = value[key];
    // pino repeats the name in `type`.
    if (key === nameKey || key === stackKey || (key === "type" && member === parts.name)) continue;
    const isList = (key === "errors" || key === "aggregateErrors") && Array.isArray(member);
    // Any other property with a name and a message is data, unless it has a stack too.
    const isError = key === "cause" || (isObject(member) && STACK_KEYS.some((name) => name in member));
    put(parts, key, isList ? member.map(nested) : isError ? nested(member) : member);
  }
  return rebuildError(parts);
}

const DOTTED_KEYS = ["message", ...NAME_KEYS, ...STACK_KEYS];

/** Takes an error out of fields such as `error.type` and `error.stack_trace`, as ECS and OpenTelemetry write them. */
export function takeDottedError(fields: Record<string, unknown>): Error | undefined {
  for (const prefix of ["err.", "error.", "exception."]) {
    if (!DOTTED_KEYS.some((key) => prefix + key in fields)) continue;
    const keys = Object.keys(fields).filter((key) => key.startsWith(prefix));
    const error = errorIn(Object.fromEntries(keys.map((key) => [key.slice(prefix.length), fields[key]])));
    if (error === undefined) continue;
    for (const key of keys) delete fields[key];
    return error;
  }
  return undefined;
}
