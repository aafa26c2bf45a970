// logweave's own lines are known by the order of their first keys. In them no other key has a meaning, so that a
// field named `message` or `name` is read back as the field that it was.
import { Level } from "@logweave/core";
import { type Draft, draftOf, isObject, put } from "../event/event.ts";
import { customLevel, definedLevel, levelWord, pinoLevel } from "../event/levels.ts";
import { timeOf } from "../event/time-values.ts";
import { errorIn } from "./errors.ts";

type Json = Record<string, unknown>;

/** A format's keys for the parts of a record. */
interface Format {
  /** Time, level, logger, source and message. */
  readonly head: readonly [string, string, string, string, string];
  readonly error: string;
  readonly accepts: (level: unknown, time: unknown, levelName: unknown) => boolean;
  /** Keys that stand for a field of another name. */
  readonly renamed?: Readonly<Record<string, string>>;
  /** Fields of these names are written with an underscore in front. */
  readonly escaped: readonly string[];
}

const DEFAULT_HEAD = ["time", "level", "logger", "source", "msg"] as const;
const isWord = (level: unknown): boolean => typeof level === "string" && levelWord(level) !== undefined;

const FORMATS: readonly Format[] = [
  // A word such as "info" or "ERROR" shows that another logger wrote the line.
  { head: DEFAULT_HEAD, error: "err", escaped: [], accepts: (level) => typeof level === "string" && isOwnName(level) },
  {
    head: ["time", "level", "name", "source", "msg"],
    error: "err",
    escaped: ["_name", "_levelName"],
    accepts: (level, time, levelName) =>
      typeof level === "number" && (level % 10 === 0 || typeof levelName === "string") && typeof time === "number",
  },
  {
    head: ["time", "severity", "logger", "source", "message"],
    error: "err",
    escaped: ["_severity", "_message", "_levelName", "_stack_trace", "_timestamp"],
    renamed: { "logging.googleapis.com/trace": "trace_id", "logging.googleapis.com/spanId": "span_id" },
    accepts: isWord,
  },
  {
    head: ["timestamp", "status", "logger.name", "logger.source", "message"],
    error: "error",
    escaped: ["_timestamp", "_status", "_message", "_error", "_levelName", "_@timestamp"],
    accepts: (level) => isWord(level) && level !== "success",
  },
  {
    head: ["@timestamp", "log.level", "log.logger", "event.provider", "message"],
    error: "error",
    escaped: ["_@timestamp", "_message", "_error", "_levelName", "_log", "_ecs"],
    renamed: { "trace.id": "trace_id", "span.id": "span_id" },
    accepts: isWord,
  },
];
const LOGFMT: Format = { head: DEFAULT_HEAD, error: "err", escaped: ["_levelName"], accepts: isWord };

function isOwnName(name: string): boolean {
  const word = levelWord(name);
  return (
    name !== "" &&
    !name.includes("\x1b") &&
    (word === undefined || word.level.name === name || (word.ambiguous && name === name.toUpperCase()))
  );
}

/** The event of a line in one of logweave's formats, or undefined. `keys` are the object's, in their printed order. */
export function ownEvent(json: Json, keys: readonly string[], isLogfmt = false): Draft | undefined {
  const first = keys[0];
  const second = keys[1] ?? "";
  if (first !== "time" && first !== "timestamp" && first !== "@timestamp") return undefined;
  const fits = ({ head, accepts }: Format): boolean =>
    first === head[0] && second === head[1] && accepts(json[second], json[first], json.levelName);
  const format = isLogfmt ? [LOGFMT].find(fits) : FORMATS.find(fits);
  if (format === undefined) return undefined;
  const [time, level, logger, source, message] = format.head;
  const isDefault = format === FORMATS[0];
  let next = 2;
  const exact = !isDefault && typeof json.levelName === "string";
  if (exact && keys[next] === "levelName") next++;
  if (keys[next] === logger) next++;
  if (keys[next] === source) next++;
  const millis = keys[next] === message ? timeOf(json[time]) : undefined;
  if (millis === undefined || typeof json[message] !== "string") return undefined;

  const word = json[level] as string | number;
  const usual = typeof word !== "number" ? levelWord(word)?.level : exact ? placeOf(word) : pinoLevel(word);
  const event = draftOf(
    json[message],
    isDefault || exact ? ownLevel(json[exact ? "levelName" : level] as string, usual) : usual,
    undefined,
    millis,
  );
  for (const key of keys) {
    const value = json[key];
    if (key === time || key === level || key === message || (exact && key === "levelName")) continue;
    if (key === logger && typeof value === "string") event.name = value;
    else if (key === source && typeof value === "string") event.source = value;
    else if (key === "attributes" && Array.isArray(value) && value.length > 0) event.attributes = value;
    else if (key === format.error) event.thrown = errorIn(value) ?? value;
    else if (key === "ecs.version" && format.head[0] === "@timestamp") continue;
    // The line for Google Cloud repeats the error's stack at the top.
    else if (key !== "stack_trace" || !(isObject(event.thrown) && event.thrown.stack === value)) {
      event.fields ??= {};
      put(event.fields, isDefault ? key : fieldName(key, format, json), value);
    }
  }
  return event;
}

/** The name that a field had before the format gave it this key. */
function fieldName(key: string, { escaped, renamed = {} }: Format, json: Json): string {
  if (escaped.includes(key)) return key.slice(1);
  const name = Object.hasOwn(renamed, key) ? (renamed[key] as string) : key;
  return Object.hasOwn(json, name) ? key : name;
}

/** The rank of a custom level that the `pino` format has written as this number. */
function placeOf(number: number): Level {
  const value = number >= 30 ? 500 + number * 10 : number >= 20 ? number * 30 - 100 : 100 + number * 20;
  return customLevel(String(number), Math.round(value));
}

/** A level of the application's own keeps its name. Unless it is defined here too, it ranks as the format's word, or as INFO. */
function ownLevel(name: string, rank: Level | undefined): Level {
  const standard: unknown = Level[name as keyof typeof Level];
  if (standard instanceof Level) return standard;
  return /^-?\d{1,9}$/.test(name) ? customLevel(name, Number(name)) : definedLevel(name, rank ?? Level.INFO);
}
