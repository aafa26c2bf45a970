import { matchAt } from "./sticky.ts";

/** A time found in text. */
export interface FoundTime {
  readonly millis: number;
  /** The index after its last character. */
  readonly end: number;
  /** It has a date or a fraction of a second, so it is unlikely to be a duration or part of a sentence. */
  readonly certain: boolean;
}

const DAY = 86_400_000;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const MONTH = `(?<name>${MONTHS.join("|")})[a-z]{0,6}\\.?`;
const WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?";
const BEFORE_CLOCK = "(?:,? {1,2}|[T:_|-]| - | at )(?=\\d\\d?:\\d\\d)";
const DATES = [
  "(?<year>\\d{4})[-/.]?(?<month>\\d\\d)[-/.]?(?<day>\\d\\d)",
  "(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)",
  "(?<first>\\d\\d?)(?<mark>[-/.])(?<second>\\d\\d?)\\k<mark>(?<year>\\d{4}|\\d\\d)",
  "(?<first>\\d\\d)(?<mark> )(?<second>\\d\\d) (?<year>\\d{4})",
  `${WEEKDAY}(?<day>\\d\\d?)[ /-]${MONTH}(?:[ /-](?<year>\\d{4}))?`,
  `${WEEKDAY}${MONTH}[ -]{1,2}(?<day>\\d\\d?)(?:st|nd|rd|th)?(?:,? (?<year>\\d{4}))?`,
  "(?<year>\\d\\d)?(?<month>[01]\\d)[-/]?(?<day>[0-3]\\d)",
].map((date) => new RegExp(date + BEFORE_CLOCK, "iy"));

/** Hours east of UTC. An abbreviation that several zones share is read as local time. */
const ZONES: Readonly<Record<string, number | undefined>> = {
  ...{ Z: 0, UTC: 0, GMT: 0, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, JST: 9, KST: 9, AEST: 10, AEDT: 11 },
  ...{ EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, CST: undefined, IST: undefined, BST: undefined },
};
const CLOCK = /(\d\d?):([0-5]\d)(?::([0-6]\d)(?:[.,](\d{1,9})|:(\d{3,4}))?)?(?:[ \u202f]?([AP])M\b)?/iy;
const ZONE = new RegExp(
  `(?:(?: ?(?:UTC|GMT)| )?([+-])([01]\\d)(?::?([0-5]\\d))?| ?(${Object.keys(ZONES).join("|")}))(?!\\w)(?: UTC\\b)?`,
  "y",
);
/** C's `ctime` puts the year last. */
const LATE_YEAR = / (20\d\d|19\d\d)\b/y;
const MAY_START = /(?:\d|[A-Z][a-z]{2,8}\.?,?[ -]{1,2}(?:\d|[A-Z][a-z]{2} ))[^:]{0,40}(?<=\d):\d\d/y;

/** The usual form: the date and minute, the seconds, their fraction, and the zone. */
const USUAL =
  /(\d{4}-\d\d-\d\d[T ]\d\d:\d\d):([0-5]\d)(?:[.,](\d{1,9}))?(Z|[+-]\d\d:\d\d|(?=\]| [[|]| - | {2}|\t|$| (?:INFO|WARN|ERROR|DEBUG)))(?![\w+-]| UTC)/y;
/** The last minute that was read in that usual form. Most lines share it with the line before. */
const latest = { minute: "", zone: "", millis: 0 };

/** Reads a time of day, with or without a date, that starts exactly at this index. */
export function timeAt(text: string, start: number): FoundTime | undefined {
  const code = text.charCodeAt(start);
  MAY_START.lastIndex = start;
  if (code < 48 || code > 90) return undefined;
  const compact = code === 50 && text.charCodeAt(start + 13) !== 58 ? compactTimeAt(text, start) : undefined;
  if (compact !== undefined || !MAY_START.test(text)) return compact;
  const usual = matchAt(USUAL, text, start);
  if (usual === null) return repeatedTimeAt(text, start);
  const [whole, minute = "", seconds, fraction = "", zone = ""] = usual;
  if (minute !== latest.minute || zone !== latest.zone) {
    const millis = anyTimeAt(minute + zone, 0)?.millis;
    if (millis === undefined) return undefined;
    Object.assign(latest, { minute, zone, millis });
  }
  return {
    millis: latest.millis + Number(seconds) * 1000 + millisOf(fraction),
    end: start + whole.length,
    certain: true,
  };
}

/** A time without colons, as in `20260320T051217Z` and `2026-03-20_05-12-17`. One that goes on as a file's name is none. */
const COMPACT =
  /(20\d\d)[-.]?(\d\d)[-.]?(\d\d)[T_ -](\d\d)([-.]?)(\d\d)\5(\d\d)([.,]\d{1,9})?(Z|[+-]\d{4})?(?=[\s\]|:]|$)/y;

function compactTimeAt(text: string, start: number): FoundTime | undefined {
  const match = matchAt(COMPACT, text, start);
  if (match === null) return undefined;
  const [whole, year, month, day, hours, , minutes, seconds, fraction = "", zone = ""] = match;
  const found = anyTimeAt(`${year}-${month}-${day}T${hours}:${minutes}:${seconds}${fraction}${zone}`, 0);
  return found && { ...found, end: start + whole.length };
}

const millisOf = (fraction: string): number => Number(fraction.length === 3 ? fraction : `${fraction}000`.slice(0, 3));

/** The last time in another form, with the characters after it, which showed where it ends. */
let repeated: { text: string; length: number; found: FoundTime; readAt: number } | undefined;

/** Times in other forms seldom have fractions of a second, so runs of lines have the same. */
function repeatedTimeAt(text: string, start: number): FoundTime | undefined {
  const now = Date.now();
  const last = repeated;
  if (last !== undefined && Math.abs(now - last.readAt) < 1000 && text.startsWith(last.text, start)) {
    return { millis: last.found.millis, end: start + last.length, certain: last.found.certain };
  }
  const found = anyTimeAt(text, start);
  if (found !== undefined && found.end + 8 <= text.length) {
    repeated = { text: text.slice(start, found.end + 8), length: found.end - start, found, readAt: now };
  }
  return found;
}

function anyTimeAt(text: string, start: number): FoundTime | undefined {
  let date: RegExpExecArray | null = null;
  for (const pattern of DATES) date ??= matchAt(pattern, text, start);
  const clock = matchAt(CLOCK, text, start + (date?.[0].length ?? 0));
  if (clock === null) return undefined;
  const [, hours, minutes, seconds, fraction = clock[5], , half] = clock;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0);
  if (Number(hours) > 23) return undefined;
  const zone = matchAt(ZONE, text, CLOCK.lastIndex);
  let end = CLOCK.lastIndex + (zone?.[0].length ?? 0);
  const parts = { ...date?.groups };
  const lateYear = /^[A-Z][a-z]+,? [A-Z]/.test(date?.[0] ?? "") && !parts.year && matchAt(LATE_YEAR, text, end);
  if (lateYear) [parts.year, end] = [lateYear[1] as string, LATE_YEAR.lastIndex];
  if (/\w/.test(text.charAt(end))) return undefined;

  const offset = zone === null ? undefined : offsetOf(zone);
  const time = [hour, Number(minutes), Number(seconds ?? 0), millisOf(fraction ?? "")] as const;
  const on = (year: number, month: number, day: number): number =>
    offset === undefined
      ? new Date(year, month - 1, day, ...time).getTime()
      : Date.UTC(year, month - 1, day, ...time) - offset;
  const millis = date === null ? latestDay(on) : onDate(parts, on);
  return millis === undefined ? undefined : { millis, end, certain: date !== null || fraction !== undefined };
}

function offsetOf([, sign, hours, minutes = "0", name = ""]: RegExpExecArray): number | undefined {
  if (sign !== undefined) return Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  const east = ZONES[name];
  return east === undefined ? undefined : east * 3_600_000;
}

type OnDay = (year: number, month: number, day: number) => number;

/** The latest day on which the time has come. An hour's grace allows for clocks that differ. */
function latestDay(on: OnDay): number | undefined {
  const now = new Date();
  return [1, 0, -1, -2]
    .map((days) => on(now.getFullYear(), now.getMonth() + 1, now.getDate() + days))
    .find((millis) => millis <= now.getTime() + DAY / 24);
}

function onDate(parts: Record<string, string | undefined>, on: OnDay): number | undefined {
  const valid: (...date: Parameters<OnDay>) => number | undefined = (year, month, day) =>
    month >= 1 && month <= 12 && day >= 1 && day <= 31 ? on(year < 100 ? year + 2000 : year, month, day) : undefined;
  const year = Number(parts.year);
  if (parts.first !== undefined) {
    // 01/02/26 has three readings. One that means today wins; otherwise the month is first, but not with dots or spaces.
    const [first, second] = [Number(parts.first), Number(parts.second)];
    const readings = [valid(year, first, second), valid(year, second, first)];
    if (parts.mark === "." || parts.mark === " ") readings.reverse();
    const possible = [...readings, valid(first, second, year)].filter((millis) => millis !== undefined);
    return possible.find((millis) => Math.abs(millis - Date.now()) < DAY) ?? possible[0];
  }
  const month = parts.name === undefined ? Number(parts.month) : MONTHS.indexOf(parts.name.toLowerCase()) + 1;
  const day = Number(parts.day);
  if (parts.year !== undefined) return valid(year, month, day);
  const thisYear = new Date().getFullYear();
  const millis = valid(thisYear, month, day);
  return millis !== undefined && millis > Date.now() + DAY ? valid(thisYear - 1, month, day) : millis;
}
