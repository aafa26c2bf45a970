import { withoutEscapes } from "../event/escapes.ts";
import { addField, addFields, type Draft, draftOf, isObject, put } from "../event/event.ts";
import { namedLevel } from "../event/levels.ts";
import { timeOf } from "../event/time-values.ts";
import { findStack } from "../stacks/stack.ts";
import { errorIn, takeDottedError } from "./errors.ts";
import { isDottedError, levelIn, MEANINGS, nameIn, Part } from "./keys.ts";
import { ownEvent } from "./own-formats.ts";
import { plainPinoEvent } from "./pino-line.ts";
import { unwrap } from "./wrappers.ts";

type Json = Record<string, unknown>;

const NO_RANK = 1000;
/** These keys hold a message only beside a level or a time, since data often has them too. */
const FIRST_VAGUE_RANK = MEANINGS.get("body")?.rank ?? 0;

/**
 * The event that a line of JSON or logfmt stands for. An object that is no log event keeps all its keys as fields.
 * With `knownName`, no other value is taken for the logger's name.
 */
export function objectEvent(object: Json, knownName?: string): Draft {
  const usual = knownName === undefined ? plainPinoEvent(object) : undefined;
  if (usual !== undefined) return usual;
  const json = unwrap(object);
  const keys = Object.keys(json);
  const own = knownName === undefined ? ownEvent(json, printedOrder(keys)) : undefined;
  if (own !== undefined) return withFieldError(own);
  const event = draftOf("");
  // For each part, the key that gave it, and that key's rank.
  const used: (string | undefined)[] = [undefined, undefined, undefined, undefined, undefined, undefined];
  const ranks = [NO_RANK, NO_RANK, NO_RANK, NO_RANK, NO_RANK, NO_RANK];
  let dotted = false;
  // Reading all values at once is cheaper than reading each by its key.
  const values = Object.values(json);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    const meaning = MEANINGS.get(key);
    if (meaning === undefined) dotted ||= isDottedError(key);
    else if (meaning.part === Part.name && knownName !== undefined && json[key] !== knownName) continue;
    else if (meaning.rank < (ranks[meaning.part] as number) && take(event, meaning.part, key, values[index], json)) {
      used[meaning.part] = key;
      ranks[meaning.part] = meaning.rank;
    }
  }
  if (!isLogEvent(event, json, used[Part.level], ranks[Part.message] as number)) {
    return { ...draftOf(keys.length === 0 ? "{}" : ""), fields: keys.length === 0 ? undefined : json };
  }
  if (event.level === undefined) used[Part.level] = takeUnusualLevel(event, json);
  const message = used[Part.message];
  const nested = used[Part.nested];
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    const value = values[index];
    // An object that has more than the logger's name stays a field too.
    if (used.includes(key) && !(key === used[Part.name] && isObject(value) && Object.keys(value).length > 1)) continue;
    event.fields ??= {};
    put(event.fields, key, value);
  }
  if (nested !== undefined) dotted = takeNested(event, json[nested] as Json, message === undefined);
  if (dotted && event.fields !== undefined) event.thrown ??= takeDottedError(event.fields);
  event.message = withoutEscapes(event.message);
  if (message === "message" && event.thrown === undefined && event.message.includes("\n")) takeStackInMessage(event);
  return event;
}

/** An object lists keys such as "0" first, though logweave prints them after its own. */
function printedOrder(keys: readonly string[]): readonly string[] {
  const code = keys[0]?.charCodeAt(0) ?? 0;
  const count = code >= 48 && code <= 57 ? keys.findIndex((key) => !/^\d+$/.test(key)) : 0;
  return count <= 0 ? keys : [...keys.slice(count), ...keys.slice(0, count)];
}

/** Another logger's line may start as ours does, and have its error in dotted keys or as a bare stack. */
function withFieldError(event: Draft): Draft {
  const { fields } = event;
  if (fields === undefined || event.thrown !== undefined) return event;
  if ("error.stack_trace" in fields || "error.stack" in fields) event.thrown = takeDottedError(fields);
  else if (typeof fields.stack_trace === "string" && takeError(event, "stack_trace", fields.stack_trace))
    delete fields.stack_trace;
  return event;
}

/** Nest, and loggers for Google Cloud, write an error's stack as the message. */
function takeStackInMessage(event: Draft): void {
  const stack = findStack(event.message.split("\n"));
  if (stack === undefined || stack.after !== "") return;
  event.thrown = stack.error;
  event.message = stack.before || stack.error.message;
}

/** Sets a part of the event from a key, if the value suits that part. */
function take(event: Draft, part: number, key: string, value: unknown, json: Json): boolean {
  switch (part) {
    case Part.level: {
      const level = levelIn(key, value, json);
      event.level = level ?? event.level;
      return level !== undefined;
    }
    case Part.message:
      if (typeof value === "string") event.message = value;
      return typeof value === "string";
    case Part.time: {
      const millis = timeOf(value);
      event.millis = millis ?? event.millis;
      return millis !== undefined;
    }
    case Part.name: {
      const name = nameIn(key, value, json);
      event.name = name ?? event.name;
      return name !== undefined;
    }
    case Part.error:
      return setThrown(event, key, value);
    default:
      // Only where the logger puts all of a call's fields under this key.
      return isObject(value) && !("msg" in json) && holdsAllFields(key, json);
  }
}

function holdsAllFields(key: string, json: Json): boolean {
  if (key === "attributes") return "body" in json;
  if (key === "fields") return !("message" in json);
  return key !== "properties" || "logger" in json || "category" in json;
}

function isLogEvent(event: Draft, json: Json, levelKey: string | undefined, messageRank: number): boolean {
  const hasTime = event.millis !== undefined;
  if (messageRank < FIRST_VAGUE_RANK) return true;
  if (levelKey === undefined) return hasTime && messageRank !== NO_RANK && !("body" in json);
  return hasTime || typeof json[levelKey] !== "number";
}

/** A name that is none of the usual ones is a level only in a line that has a time too. Gives the key that it used. */
function takeUnusualLevel(event: Draft, json: Json): string | undefined {
  if (event.millis === undefined) return undefined;
  const key = ["level", "log.level", "levelname"].find((name) => typeof json[name] === "string");
  const name = key === undefined ? "" : (json[key] as string);
  if (!/^[\p{L}\d_+-][\p{L}\d_+. -]{0,39}$/u.test(name)) return undefined;
  event.level = namedLevel(name);
  return key;
}

/** Lifts nested fields to the top. Gives true, since they may hold a dotted error. */
function takeNested(event: Draft, nested: Json, needsMessage: boolean): true {
  for (const key of Object.keys(nested)) {
    const value = nested[key];
    if (needsMessage && key === "message" && typeof value === "string") event.message = value;
    else if (!takeError(event, key, value)) addField(event, key, value);
  }
  return true;
}

/** Makes the value the event's error, if the key is a usual one for that and the value is an error. */
function takeError(event: Draft, key: string, value: unknown): boolean {
  return event.thrown === undefined && MEANINGS.get(key)?.part === Part.error && setThrown(event, key, value);
}

/** Whatever `err` holds was thrown, since records are written with that key. Other keys must hold an error. */
function setThrown(event: Draft, key: string, value: unknown): boolean {
  const thrown = errorIn(value) ?? (key === "err" && value !== null ? value : undefined);
  event.thrown = thrown ?? event.thrown;
  return thrown !== undefined;
}

/** Adds the fields that were printed after a message, one of which may be its error. */
export function addPrintedFields(event: Draft, fields: Json): void {
  if (event.thrown !== undefined) addFields(event, fields);
  else takeNested(event, fields, false);
}
