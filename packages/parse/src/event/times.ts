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
const BEFORE_CLOCK = "(?:,? {1,2}|[T:_-]| - | at )(?=\\d\\d?:\\d\\d)";
const DATES = [
  "(?<year>\\d{4})[-/.]?(?<month>\\d\\d)[-/.]?(?<day>\\d\\d)",
  "(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)",
  "(?<first>\\d\\d?)(?<mark>[-/.])(?<second>\\d\\d?)\\k<mark>(?<year>\\d{4}|\\d\\d)",
  "(?<first>\\d\\d)(?<mark> )(?<second>\\d\\d) (?<year>\\d{4})",
  `${WEEKDAY}(?<day>\\d\\d?)[ /-]${MONTH}(?:[ /-](?<year>\\d{4}))?`,
  `${WEEKDAY}${MONTH}[ -]{1,2}(?<day>\\d\\d?)(?:,? (?<year>\\d{4}))?`,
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
const MAY_START = /\d[\d/.: -]|[A-Z][a-z]{2,8}\.?,?[ -]{1,2}(?:\d|[A-Z][a-z]{2} )/y;

/** Runs a sticky expression at an index. */
export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** Reads a time of day, with or without a date, that starts exactly at this index. */
export function timeAt(text: string, start: number): FoundTime | undefined {
  MAY_START.lastIndex = start;
  if (!MAY_START.test(text)) return undefined;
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
  const time = [hour, Number(minutes), Number(seconds ?? 0), Number(`${fraction ?? ""}000`.slice(0, 3))] as const;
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

/** Milliseconds from a count of seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by size. */
function fromEpoch(count: number): number | undefined {
  if (!(count >= 1e8 && count < 1e20)) return undefined;
  if (count < 1e11) return Math.floor(count * 1000 + 0.001);
  return Math.floor(count < 1e14 ? count : count < 1e17 ? count / 1e3 : count / 1e6);
}

/** The time that a whole value stands for, if it is one. */
export function timeOf(value: unknown): number | undefined {
  if (typeof value === "number") return fromEpoch(value);
  if (Array.isArray(value)) {
    // OpenTelemetry's pair of seconds and nanoseconds.
    return value.length === 2 && value.every(Number.isInteger) ? fromEpoch(value[0] + value[1] / 1e9) : undefined;
  }
  if (typeof value !== "string" || value.length > 64) return undefined;
  if (value.charCodeAt(10) === 84 && value.charCodeAt(4) === 45) {
    const millis = Date.parse(value);
    if (!Number.isNaN(millis)) return millis;
  }
  // Nanoseconds have more digits than a number holds exactly.
  if (/^\d{9,19}(?:\.\d+)?$/.test(value)) return fromEpoch(Number(/^\d{19}$/.test(value) ? value.slice(0, 13) : value));
  const found = timeAt(value, 0);
  return found?.end === value.length ? found.millis : undefined;
}
