// JSON loses what a value is: an Error with no serializer is `{}`, and a request is all of its socket's internals. The
// functions here compare pino's line with the values that it was made from, and put that right.

import { copyAsPrinted, isError, rebuildError, summarizeNetworkObject, withheld } from "@logweave/core/bridge";
import { FORMATTERS, HOOKS, SERIALIZERS } from "../library/types.ts";
import type { Call } from "./call.ts";
import type { Line } from "./event.ts";
import { type Members, withMember } from "./json.ts";

/** How a value came to be printed: as it is, through `redact`, or through a serializer or `toJSON`. */
type FieldHandling = "plain" | "redacted" | "reshaped";

const MAX_DEPTH = 8;

/** Corrects the line in place. `object` and `message` are what pino made it from. */
export function restoreValues(line: Line, object: Members, message: unknown, call: Call, whole: boolean): void {
  const { logger, slots, cache } = call;
  // Either of these may have masked anything.
  if (logger[HOOKS]?.streamWrite || logger[FORMATTERS].log) return;
  const errorKey: string = logger[slots.errorKey] ?? "err";
  const messageKey: string = logger[slots.messageKey];
  const treatmentOf = (key: string): FieldHandling => (cache.redactorOf?.(key) ? "redacted" : "plain");
  const restoredMember = (key: string, given: unknown, printed: unknown): unknown => {
    if (key !== errorKey && logger[SERIALIZERS][key]) return printed;
    if (whole && given !== undefined && treatmentOf(key) === "plain")
      return copyAsPrinted(given, { printer: "json", whole });
    return restored(given, printed, key === errorKey && isError(given) ? "reshaped" : treatmentOf(key), 0);
  };
  const { members } = line;
  for (const key in members) {
    if (whole || typeof members[key] === "object")
      members[key] = restoredMember(key, ownValue(object, key), members[key]);
  }
  if (typeof line.message === "object") {
    line.message = restoredMember(messageKey, message ?? ownValue(object, messageKey), line.message);
  }
  // pino takes an Error of another realm for an object of fields.
  if (isError(call.object) && members?.[errorKey] === undefined && !((call.object as object) instanceof Error)) {
    const error = restored(call.object, {}, cache.redactorOf?.(messageKey) ? "redacted" : treatmentOf(errorKey), 0);
    if (!isError(error)) return;
    line.members = withMember(members, errorKey, error);
    line.message ??= error.message;
  }
}

/** Reads a property without running its getter a second time. */
const ownValue = (object: object, key: string): unknown => Object.getOwnPropertyDescriptor(object, key)?.value;

function restored(given: unknown, printed: unknown, outer: FieldHandling, depth: number): unknown {
  if (typeof given !== "object" || given === null || typeof printed !== "object" || printed === null) return printed;
  if (depth > MAX_DEPTH || ArrayBuffer.isView(given)) return printed;
  const members = printed as Members;
  const treatment = "toJSON" in given ? "reshaped" : outer;
  const summary = summarizeNetworkObject(given);
  if (summary !== undefined && treatment === "plain") return summary;
  if (summary !== undefined) {
    const kept = Object.keys(summary).filter((key) => key !== "type" && members[key] !== undefined);
    return { type: summary.type, ...Object.fromEntries(kept.map((key) => [key, members[key]])) };
  }
  for (const key in members) {
    if (typeof members[key] === "object")
      members[key] = restored(ownValue(given, key), members[key], treatment, depth + 1);
  }
  if (treatment === "reshaped") return printed;
  if ((given instanceof Map || given instanceof Set) && given.size > 0) return withheld(given.constructor.name);
  if (!isError(given)) return printed;
  // A path of `redact` may have been meant for the message.
  const bare = copyAsPrinted(withoutMembers(given), {
    printer: "none",
    printedText: treatment === "plain" ? undefined : "",
  });
  const { name, message, stack, cause, errors } = bare as AggregateError;
  return rebuildError({ name, message, stack, cause, errors, ...members });
}

/** The parts of an error that JSON cannot see, and that `redact` therefore cannot have removed. */
function withoutMembers(error: Error): Error {
  const hidden = ["name", "message", "stack", "cause", "errors"].filter((key) => !Object.keys(error).includes(key));
  return rebuildError(Object.fromEntries(hidden.map((key) => [key, Reflect.get(error, key)])));
}
