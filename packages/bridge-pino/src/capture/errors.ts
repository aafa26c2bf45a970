import { isError, isPlainObject, rebuildError } from "@logweave/core/bridge";
import { type Members, withMember } from "./json.ts";

const CAUSED_BY = "\ncaused by: ";

/** The Error that an error serializer's output stands for; undefined for anything else. */
export function asError(value: unknown): Error | undefined {
  if (isError(value)) return value;
  if (!isPlainObject(value)) return undefined;
  const { type, name = type, message, stack } = value;
  if (typeof stack !== "string" && (typeof message !== "string" || typeof name !== "string")) return undefined;
  let parts: Members = value.cause === undefined ? unmerged({ name, message, stack }) : { name, message, stack };
  for (const key of Object.keys(value)) {
    const member = value[key];
    if (key === "name" || key === "message" || key === "stack") continue;
    // `type` is the class's name, and adds something only where the error has another.
    if (key === "type" && (type === name || type === "Error")) continue;
    if (key === "aggregateErrors" && Array.isArray(member)) parts.errors = member.map((item) => asError(item) ?? item);
    else
      parts = withMember(parts, key, typeof (member as Members | null)?.stack === "string" ? asError(member) : member);
  }
  return rebuildError(parts);
}

/** pino's serializer appends the message and stack of each cause to the error's. This takes them apart again. */
function unmerged(parts: Members): Members {
  const { message, stack } = parts;
  if (typeof message !== "string" || typeof stack !== "string" || !stack.includes(CAUSED_BY)) return parts;
  const [first, ...stacks] = stack.split(CAUSED_BY);
  let rest = message;
  let cause: Error | undefined;
  for (const trace of stacks.reverse()) {
    const [, name, text = ""] = /^([^:\n]*)(?:: (.*?))?(?:\n {4}at |$)/s.exec(trace) ?? [];
    // The text is then not what the serializer makes, and stays as it is.
    if (name === undefined || !rest.endsWith(`: ${text}`)) return parts;
    rest = rest.slice(0, -text.length - 2);
    cause = rebuildError({ name, message: text, stack: trace, cause });
  }
  return { ...parts, message: rest, stack: first, cause };
}
