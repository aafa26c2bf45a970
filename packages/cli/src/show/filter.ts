import { Level, type LogRecord } from "@logweave/core";
import { loggerNameOf, messageText, reasonOf, showValue } from "@logweave/core/internal";
import { compileQuery, type QueryRecord } from "@logweave/query";
import { splitLevelSetting } from "../options/level-setting.ts";
import type { Entry } from "./entry.ts";

/** The options that choose records. */
export interface Choices {
  readonly level: readonly string[];
  readonly where?: readonly string[];
  readonly since?: string;
  readonly until?: string;
}

type Test = (entry: Entry) => boolean;

/** The test that all of the options make together. Throws an error that names the wrong option. */
export function filterOf({ level, where = [], since, until }: Choices): Test {
  const tests: Test[] = [];
  if (level.length > 0) tests.push(named("--level", () => levelTest(level)));
  const from = since === undefined ? -Infinity : named("--since", () => momentOf(since));
  const to = until === undefined ? Infinity : named("--until", () => momentOf(until));
  if (from >= to) throw new Error("--since must be earlier than --until");
  if ((since ?? until) !== undefined)
    tests.push(({ millis }) => millis === undefined || (millis >= from && millis < to));
  for (const text of where) {
    const query = named("--where", () => compileQuery(text));
    tests.push(({ record }) => query(queryRecordOf(record), record.level?.value));
  }
  return (entry) => tests.every((test) => test(entry));
}

function named<T>(option: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new Error(`${option}: ${reasonOf(error)}`);
  }
}

/** As in the tree of loggers, the level that is set on the nearest ancestor counts. */
function levelTest(settings: readonly string[]): Test {
  const least = new Map<string, number>();
  for (const setting of settings) {
    const [name, level] = splitLevelSetting(setting);
    least.set(name.replace(/(^|\.)\*$/, ""), Level.parse(level).value);
  }
  const names = [...least.keys()].sort((left, right) => right.length - left.length);
  return ({ record }) => {
    const logger = names[0] === "" ? "" : loggerNameOf(record.loggerName ?? "");
    const nearest = names.find((name) => name === "" || logger === name || logger.startsWith(`${name}.`));
    return nearest === undefined || (record.level ?? Level.INFO).value >= (least.get(nearest) as number);
  };
}

const UNITS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
};
const DURATION =
  /(\d+(?:\.\d+)?) ?(ms|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?|w(?:eeks?)?)(?![a-z]) ?/g;

/** Reads a date, a time of today, or a duration before now. A date or time without a zone is local. */
function momentOf(written: string): number {
  const text = written.trim();
  const duration = text.replace(/^-| ago$/g, "");
  if (text === "now") return Date.now();
  if (duration !== "" && duration.replace(DURATION, "") === "") {
    const parts = Array.from(
      duration.matchAll(DURATION),
      ([, count, unit = ""]) => Number(count) * (UNITS[unit] ?? UNITS[unit.charAt(0)] ?? 0),
    );
    return parts.reduce((moment, part) => moment - part, Date.now());
  }
  if (text === "today" || text === "yesterday") return new Date().setHours(text === "today" ? 0 : -24, 0, 0, 0);
  const clock = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (clock !== null) return new Date().setHours(Number(clock[1]), Number(clock[2]), Number(clock[3] ?? 0), 0);
  const millis = /^\d{4}-\d\d-\d\d(?:[T ]\d|$)/.test(text)
    ? Date.parse(text.length === 10 ? `${text}T00:00` : text)
    : Number.NaN;
  if (Number.isNaN(millis))
    throw new Error(`"${written}" is no time: write 2026-03-01T10:00, 2026-03-01, 10:00 or 15m`);
  return millis;
}

/** The record with the keys of its JSON line. */
function queryRecordOf(record: LogRecord): QueryRecord {
  const { millis, level, loggerName, source, attributes, fields, thrown } = record;
  const subject: Record<string, unknown> = { ...fields, msg: messageText(record, showValue) };
  if (millis !== undefined) subject.time = millis;
  if (level !== undefined) subject.level = level.name;
  if (loggerName !== undefined) subject.logger = loggerName;
  if (source !== undefined) subject.source = source;
  if (attributes.length > 0) subject.attributes = attributes;
  if (thrown !== undefined) subject.err = thrown;
  return subject;
}
