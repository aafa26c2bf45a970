import { type Fields, isPlainObject } from "../record/fields.ts";
import { Level } from "../record/level.ts";
import { LogRecord, type RecordOptions } from "../record/log-record.ts";

/** The parts of a record that its JSON does not show. */
export interface Unwritten {
  levelValue?: number;
  sequenceNumber: number;
  threadId: number;
  /** Whether the `caller` key is the renderer's, and not a field. */
  caller?: boolean;
  /** False if the `attributes` key is known to be a field. */
  attributes?: boolean;
}

/** Makes a record again of what `JsonRenderer` wrote. Any other text becomes the message of one. */
export function restoreRecord(line: string, unwritten: Unwritten): LogRecord {
  const { levelValue, sequenceNumber, threadId, caller } = unwritten;
  const json = parse(line);
  if (!isPlainObject(json)) return new LogRecord(undefined, line.trimEnd(), { sequenceNumber, threadId });
  const { time, level, logger, source, msg, err, ...rest } = json;
  const fields: Record<string, unknown> = rest;
  const list = unwritten.attributes === false ? undefined : fields.attributes;
  const attributes = Array.isArray(list) && list.length > 0 ? list : undefined;
  if (attributes) delete fields.attributes;
  const origin = caller && isPlainObject(fields.caller) ? callerOf(fields.caller) : undefined;
  if (origin) delete fields.caller;
  return new LogRecord(typeof level === "string" && level !== "" ? levelOf(level, levelValue) : undefined, msg, {
    millis: typeof time === "string" ? Date.parse(time) : undefined,
    loggerName: text(logger),
    source: text(source),
    attributes,
    fields: Object.keys(fields).length > 0 ? fields : undefined,
    thrown: errorOf(err),
    sequenceNumber,
    threadId,
    ...origin,
  });
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

function callerOf(caller: Fields): RecordOptions {
  const sourceLine = typeof caller.line === "number" ? caller.line : undefined;
  return {
    sourceClass: text(caller.class),
    sourceMethod: text(caller.method),
    sourceFile: text(caller.file),
    sourceLine,
  };
}

const MAX_LEVELS = 1000;
const levels = new Map<string, Level>();

/** A level that this process does not know, and whose value was not kept, ranks as INFO. */
function levelOf(name: string, value: number | undefined): Level {
  const cached = levels.get(name);
  if (cached && (value === undefined || cached.value === value)) return cached;
  const known = parseLevel(name);
  const wanted = value ?? known?.value ?? Level.INFO.value;
  const level = known?.name === name && known.value === wanted ? known : new Level(name, wanted);
  if (levels.size < MAX_LEVELS) levels.set(name, level);
  return level;
}

function parseLevel(name: string): Level | undefined {
  try {
    return Level.parse(name);
  } catch {
    return undefined;
  }
}

const STANDARD_KEYS = ["name", "message", "stack", "cause", "errors"];

/** What was written from an error becomes one again, so that renderers show its stack and cause as such. */
function errorOf(value: unknown): unknown {
  if (!isPlainObject(value) || typeof value.name !== "string" || typeof value.message !== "string") return value;
  // Not `new Error`, which would spend its time on a stack of this place.
  const error: Error = Object.create(Error.prototype);
  for (const [key, member] of Object.entries(value)) {
    const nested = key === "errors" && Array.isArray(member) ? member.map(errorOf) : errorOf(member);
    const enumerable = !STANDARD_KEYS.includes(key);
    Object.defineProperty(error, key, { value: nested, enumerable, writable: true, configurable: true });
  }
  return error;
}
