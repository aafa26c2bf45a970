import { isError, isPlainObject, rebuildError } from "@logweave/core/bridge";
import { FORMATTERS, HOOKS, type Pino, SERIALIZERS, type Slots } from "../library/insides.ts";
import type { Profile } from "./profile.ts";

type Members = Record<string, unknown>;

/** What one call comes to, in the terms of pino's line. Each part is the bridge's own copy. */
export interface Line {
  /** What the call itself adds, the error among them. */
  members: Members | undefined;
  message: unknown;
  bindings: Readonly<Members> | undefined;
}

/** What one call comes to, in the terms of a record. */
export interface Event {
  readonly content: unknown;
  readonly fields: Members | undefined;
  readonly thrown: unknown;
}

/** Takes the error out of the members, and puts the rest on top of the bindings. */
export function eventOf({ members, message, bindings }: Line, logger: Pino, slots: Slots): Event {
  if (members === undefined && !isError(message))
    return { content: message ?? "", fields: bindings, thrown: undefined };
  const errorKey: string = logger[slots.errorKey] ?? "err";
  let own = members;
  let content = message;
  let thrown: unknown = own?.[errorKey] === undefined ? undefined : asError(own[errorKey]);
  if (thrown !== undefined) own = without(own as Members, errorKey);
  else if (isError(message)) [thrown, content] = [message, message.message];
  const nestedKey: string | null = logger[slots.nestedKey];
  if (nestedKey && own !== undefined) own = { [nestedKey]: own };
  const fields = own === undefined || bindings === undefined ? (own ?? bindings) : { ...bindings, ...own };
  return { content: content ?? "", fields, thrown };
}

/** The members but one; undefined if none is left. */
export function without(members: Members, key: string): Members | undefined {
  const { [key]: _, ...rest } = members;
  return Object.keys(rest).length > 0 ? rest : undefined;
}

const CAUSED_BY = "\ncaused by: ";

/** The Error that an error serializer's output stands for; undefined for anything else. */
function asError(value: unknown): Error | undefined {
  if (isError(value)) return value;
  if (!isPlainObject(value)) return undefined;
  const { type, name, message, stack, aggregateErrors, ...own }: Members = value;
  if (typeof stack !== "string" && (typeof message !== "string" || typeof (type ?? name) !== "string"))
    return undefined;
  for (const [key, member] of Object.entries(own)) {
    if (typeof (member as Members | null)?.stack === "string") own[key] = asError(member);
  }
  if (name !== undefined && type !== name && type !== "Error") own.type = type;
  if (Array.isArray(aggregateErrors)) own.errors = aggregateErrors.map((item) => asError(item) ?? item);
  const parts = { name: name ?? type, message, stack };
  return rebuildError({ ...(own.cause === undefined ? unmerged(parts) : parts), ...own });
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

/**
 * An Error under a key with no serializer is `{}` in pino's line, by an accident of JSON. It gets back its name,
 * message and stack, unless the logger has any means of removing things.
 */
export function restoreErrors(
  line: Line,
  object: Members,
  message: unknown,
  logger: Pino,
  slots: Slots,
  profile: Profile,
): void {
  if (profile.redacts || logger[HOOKS]?.streamWrite || logger[FORMATTERS].log) return;
  const restored = (key: string, given: unknown, copy: unknown): unknown => {
    if (!isError(given) || "toJSON" in given || logger[SERIALIZERS][key] || !isPlainObject(copy)) return copy;
    return rebuildError({ ...copy, name: given.name, message: given.message, stack: given.stack });
  };
  const messageKey: string = logger[slots.messageKey];
  if (typeof line.message === "object")
    line.message = restored(messageKey, message ?? object[messageKey], line.message);
  const { members } = line;
  for (const key in members) {
    if (typeof members[key] !== "object" || key === logger[slots.errorKey]) continue;
    members[key] = restored(key, object[key], members[key]);
  }
}
