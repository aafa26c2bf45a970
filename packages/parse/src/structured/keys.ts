import { Level } from "@logweave/core";
import { withoutEscapes } from "../event/escapes.ts";
import { isObject } from "../event/event.ts";
import { LETTERS, levelWord, otelLevel, pinoLevel, syslogLevel } from "../event/levels.ts";

/** The parts of an event that a key can give. */
export const Part = { level: 0, message: 1, time: 2, name: 3, error: 4, nested: 5 } as const;

/** What a key means. Of two keys for one part, that with the lower rank wins, and the other stays a field. */
export interface Meaning {
  readonly part: number;
  readonly rank: number;
}

const USUAL_KEYS: Readonly<Record<keyof typeof Part, string>> = {
  level: `levelname level_name levelName level log.level severity severityText severity_text SeverityText lvl loglevel
    logLevel _logLevel log_level LogLevel Level @level @l severityNumber severity_number SeverityNumber PRIORITY levelno status s L`,
  message: `msg message @message Message RenderedMessage @m @mt MessageTemplate short_message MESSAGE textPayload
    body Body event log text M`,
  time: `time timestamp @timestamp ts @t Timestamp Time asctime datetime timeUnixNano time_unix_nano timeMillis
    __REALTIME_TIMESTAMP startTime instant date t T`,
  name: `logger log.logger logger.name logger_name loggerName LoggerName categoryName category Category SourceContext
    @module SYSLOG_IDENTIFIER name context channel target instrumentationScope scope N`,
  error: "err error exception Exception @x exc_info thrown stack_trace stacktrace stackTrace stack",
  nested: "properties attributes fields Properties jsonPayload",
};

/** The keys that loggers use for an event's own parts. */
export const MEANINGS: ReadonlyMap<string, Meaning> = new Map(
  Object.entries(USUAL_KEYS).flatMap(([part, keys]) =>
    keys.split(/\s+/).map((key, rank): [string, Meaning] => [key, { part: Part[part as keyof typeof Part], rank }]),
  ),
);

/** Whether a key may be a part of an error, as `error.stack_trace` and `exception.type` are. */
export const isDottedError = (key: string): boolean => key.charCodeAt(0) === 101 && key.includes(".");

type Json = Record<string, unknown>;

/** The level that a key's value stands for, on the scale that goes with the key. */
export function levelIn(key: string, value: unknown, json: Json): Level | undefined {
  if (key === "PRIORITY") return typeof value === "object" ? undefined : syslogLevel(Number(value));
  if (typeof value === "string") {
    // These two keys mean a level only in Datadog's and MongoDB's lines.
    if (key === "s") return "ctx" in json ? LETTERS[value.charAt(0)] : undefined;
    if (key === "L" && !("M" in json)) return undefined;
    if (key === "status" && !("message" in json && hasTime(json))) return undefined;
    const word = levelWord(value) ?? levelWord(withoutEscapes(value).trim().toLowerCase());
    return key === "status" && value === "success" ? undefined : word?.level;
  }
  if (typeof value !== "number") return isObject(value) ? levelWord(value.levelStr as string)?.level : undefined;
  // Python counts from DEBUG at 10, one step below pino.
  if (key === "levelno") return pinoLevel(value + 10);
  if (/^severity_?number$/i.test(key)) return otelLevel(value);
  if (key !== "level" && key !== "severity" && key !== "lvl") return undefined;
  if (value >= 10) return key === "severity" && value >= 100 ? googleLevel(value) : pinoLevel(value);
  // consola counts from 0 too, and names the level in `type`.
  if (typeof json.type === "string" && "args" in json) return levelWord(json.type)?.level ?? Level.INFO;
  return syslogLevel(value);
}

const googleLevel = (number: number): Level | undefined => syslogLevel(8 - Math.floor(number / 100));

const hasTime = (json: Json): boolean =>
  "timestamp" in json || "time" in json || "date" in json || "@timestamp" in json;

/** The logger's name in a key's value. Keys that are also common in data count only beside their logger's other keys. */
export function nameIn(key: string, value: unknown, json: Json): string | undefined {
  if (typeof value !== "string") {
    const isHolder = key === "logger" || key === "instrumentationScope" || key === "scope";
    if (isHolder && isObject(value) && typeof value.name === "string") return value.name;
    const isPath = (key === "category" || key === "logger") && Array.isArray(value);
    return isPath && value.every((part) => typeof part === "string") ? value.join(".") : undefined;
  }
  switch (key) {
    case "name": // pino, bunyan and Python
      return typeof json.level === "number" || "hostname" in json || "levelname" in json ? value : undefined;
    case "context": // Nest
      return typeof json.timestamp === "number" && "pid" in json ? value : undefined;
    case "channel": // Monolog
      return "level_name" in json ? value : undefined;
    case "target": // Rust's tracing
      return "fields" in json ? value : undefined;
    case "N": // zap's keys for development
      return "L" in json && "M" in json ? value : undefined;
    case "category":
    case "scope":
      return undefined;
    default:
      return value;
  }
}
