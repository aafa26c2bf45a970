import { FORMATTERS, type Pino, SERIALIZERS, type Slots } from "../library/insides.ts";
import { type Line, restoreErrors } from "./event.ts";
import { copyAsJson, NOT_SIMPLE, parseJson } from "./json.ts";
import { type Members, withMember } from "./members.ts";
import type { Profile, Stringifier } from "./profile.ts";

/** The versions whose way of making a line {@link directLine} is tested to match. */
export const DIRECT_VERSIONS: RegExp = /^(8\.2\d|9|10)\./;

/**
 * What pino's line would say, without making and parsing it, which would cost twice what pino alone does. It runs the
 * logger's own mixin, formatter, serializers and redactors, in pino's order. Only for a line that goes nowhere else.
 */
export function directLine(
  logger: Pino,
  slots: Slots,
  profile: Profile,
  given: unknown,
  text: unknown,
  level: number,
): Line {
  const messageKey: string = logger[slots.messageKey];
  const errorKey: string = logger[slots.errorKey];
  const serializers = logger[SERIALIZERS];
  let object = (given ?? undefined) as Members | undefined;
  let message = text;
  if (given instanceof Error) {
    object = { [errorKey]: given };
    if (message === undefined) message = given.message;
  } else if (message === undefined && object !== undefined && object[messageKey] === undefined && object[errorKey]) {
    message = (object[errorKey] as Error).message;
  }
  const mixin = logger[slots.mixin];
  if (mixin) {
    object ??= {};
    const mixed = mixin(object, level, logger);
    const merge = logger[slots.mixinMergeStrategy];
    object = merge ? merge(object, mixed) : Object.assign(mixed, object);
  }
  const formatters = logger[FORMATTERS];
  if (formatters.log) object = formatters.log(object ?? {}) ?? undefined;

  const line: Line = { members: undefined, message: undefined, bindings: profile.bindings };
  const flat = !logger[slots.nestedKey];
  let deep = false;
  for (const key in object) {
    let value = object[key];
    if (value === undefined || !Object.hasOwn(object, key)) continue;
    if (serializers[key]) value = serializers[key](value);
    else if (key === errorKey && serializers.err) value = serializers.err(value);
    value = written(value, key, logger, slots, profile);
    if (value === undefined) continue;
    deep ||= typeof value === "object";
    if (flat && key === messageKey) line.message = value;
    else line.members = withMember(line.members, key, value);
  }
  if (message !== undefined) {
    const value = serializers[messageKey] ? serializers[messageKey](message) : message;
    const shown = written(value, messageKey, logger, slots, profile);
    if (shown !== undefined) line.message = shown;
  }
  if (deep || typeof line.message === "object") restoreErrors(line, object ?? {}, message, logger, slots, profile);
  return line;
}

/** The value that a reader of pino's line would get. */
function written(value: unknown, key: string, logger: Pino, slots: Slots, profile: Profile): unknown {
  if (value === undefined || typeof value === "function") return undefined;
  const redact = profile.redacts ? (profile.stringifiers[key] ?? profile.wildcard) : undefined;
  if (redact === undefined) {
    if (typeof value === "string") return value;
    try {
      const copy = copyAsJson(value);
      if (copy !== NOT_SIMPLE) return copy;
    } catch {
      // A getter that throws: pino has its own words for that.
    }
  }
  const stringify: Stringifier = redact ?? logger[slots.stringify];
  const finite = typeof value === "number" && !Number.isFinite(value) ? null : value;
  const json = stringify(finite, logger[slots.stringifySafe]);
  return json === undefined ? undefined : parseJson(json);
}
