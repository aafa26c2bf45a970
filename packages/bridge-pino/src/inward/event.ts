import { rebuildError } from "@logweave/core/bridge";
import { isError, isPlainObject } from "@logweave/core/internal";
import { FORMATTERS, HOOKS, type Pino, SERIALIZERS, type Slots } from "../library/insides.ts";
import { asError } from "./errors.ts";
import { type Members, merged, without } from "./members.ts";
import type { Profile } from "./profile.ts";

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
  return { content: content ?? "", fields: merged(bindings, own), thrown };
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
