import { isError } from "@logweave/core/bridge";
import { FORMATTERS, SERIALIZERS } from "../library/types.ts";
import type { Call } from "./call.ts";
import type { Line } from "./event.ts";
import { copyAsJson, type Members, NOT_SIMPLE, parseJson, withMember } from "./json.ts";
import { restoreValues } from "./restore.ts";

/** A test of whether {@link lineWithoutJson} may stand in for this version of pino at present. */
export function canSkipJson(version: unknown): () => boolean {
  // These are the versions that it is tested to match.
  if (!/^(8\.2\d|9|10)\./.test(String(version))) return () => false;
  // Error trackers listen on pino's diagnostics channel, which fires only when pino makes a line.
  const { channel } = process.getBuiltinModule("node:diagnostics_channel");
  const [start, end] = [channel("tracing:pino_asJson:start"), channel("tracing:pino_asJson:end")];
  return () => !start.hasSubscribers && !end.hasSubscribers;
}

/** Counts the objects that needed pino's own stringifier. Only among those is there anything to restore. */
let stringified = 0;

/**
 * What pino's line would say, without making and parsing it, which would cost twice what pino alone does. It runs the
 * logger's own mixin, formatter, serializers and redactors, in pino's order. Only for a line that goes nowhere else.
 */
export function lineWithoutJson(call: Call, whole: boolean): Line {
  const { logger, slots, object: given } = call;
  const messageKey: string = logger[slots.messageKey];
  const errorKey: string = logger[slots.errorKey];
  const serializers = logger[SERIALIZERS];
  let object = (given ?? undefined) as Members | undefined;
  let { message } = call;
  if (given instanceof Error) {
    object = { [errorKey]: given };
    if (message === undefined) message = given.message;
  } else if (message === undefined && object !== undefined && object[messageKey] === undefined && object[errorKey]) {
    message = (object[errorKey] as Error).message;
  }
  const mixin = logger[slots.mixin];
  if (mixin) {
    object ??= {};
    const mixed = mixin(object, call.number, logger);
    const merge = logger[slots.mixinMergeStrategy];
    object = merge ? merge(object, mixed) : Object.assign(mixed, object);
  }
  const formatters = logger[FORMATTERS];
  if (formatters.log) object = formatters.log(object ?? {}) ?? undefined;

  const line: Line = { members: undefined, message: undefined, bindings: call.cache.bindings };
  const flat = !logger[slots.nestedKey];
  const before = stringified;
  for (const key in object) {
    let value = object[key];
    if (value === undefined || !Object.hasOwn(object, key)) continue;
    if (serializers[key]) value = serializers[key](value);
    else if (key === errorKey && serializers.err) value = serializers.err(value);
    value = asWritten(value, key, call);
    if (value === undefined) continue;
    if (flat && key === messageKey) line.message = value;
    else line.members = withMember(line.members, key, value);
  }
  if (message !== undefined) {
    const value = asWritten(serializers[messageKey] ? serializers[messageKey](message) : message, messageKey, call);
    if (value !== undefined) line.message = value;
  }
  const unusual = stringified !== before || (given?.constructor !== Object && isError(given));
  if (unusual || whole) restoreValues(line, object ?? {}, message, call, whole);
  return line;
}

/** The value that a reader of pino's line would get. */
function asWritten(value: unknown, key: string, { logger, slots, cache }: Call): unknown {
  if (value === undefined || typeof value === "function") return undefined;
  const redact = cache.redactorOf?.(key);
  if (redact === undefined) {
    if (typeof value === "string") return value;
    try {
      const copy = copyAsJson(value);
      if (copy !== NOT_SIMPLE) return copy;
    } catch {
      // A getter that throws: pino has its own words for that.
    }
  }
  if (typeof value === "object") stringified++;
  const finite = typeof value === "number" && !Number.isFinite(value) ? null : value;
  const json = (redact ?? logger[slots.stringify])(finite, logger[slots.stringifySafe]);
  return json && (json[0] === '"' ? JSON.parse(json) : parseJson(json));
}
