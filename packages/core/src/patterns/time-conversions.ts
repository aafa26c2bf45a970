import { dayOfYear, isoDay, monthName, weekdayName, zeroPadded, zoneName, zoneOffset } from "./calendar.ts";

const two = (value: number): string => zeroPadded(value, 2);

/** What `%t` followed by this letter prints in a `java.util.Formatter` string; undefined for a letter that has no meaning. */
export function timeConversion(letter: string): ((date: Date) => string) | undefined {
  return CONVERSIONS[letter];
}

/** Fills in the letters of a layout, such as `H:M`. */
function composite(layout: string, date: Date): string {
  let text = "";
  for (const char of layout) text += CONVERSIONS[char]?.(date) ?? char;
  return text;
}

const CONVERSIONS: Record<string, (date: Date) => string> = {
  H: (date) => two(date.getHours()),
  I: (date) => two(date.getHours() % 12 || 12),
  k: (date) => `${date.getHours()}`,
  l: (date) => `${date.getHours() % 12 || 12}`,
  M: (date) => two(date.getMinutes()),
  S: (date) => two(date.getSeconds()),
  L: (date) => zeroPadded(date.getMilliseconds(), 3),
  N: (date) => zeroPadded(date.getMilliseconds() * 1e6, 9),
  p: (date) => (date.getHours() < 12 ? "am" : "pm"),
  z: (date) => zoneOffset(date, ""),
  Z: (date) => zoneName(date, "short"),
  s: (date) => `${Math.floor(date.getTime() / 1000)}`,
  Q: (date) => `${date.getTime()}`,
  B: monthName,
  b: (date) => monthName(date).slice(0, 3),
  h: (date) => monthName(date).slice(0, 3),
  A: weekdayName,
  a: (date) => weekdayName(date).slice(0, 3),
  C: (date) => two(Math.floor(date.getFullYear() / 100)),
  Y: (date) => zeroPadded(date.getFullYear(), 4),
  y: (date) => two(date.getFullYear() % 100),
  j: (date) => zeroPadded(dayOfYear(date), 3),
  m: (date) => two(date.getMonth() + 1),
  d: (date) => two(date.getDate()),
  e: (date) => `${date.getDate()}`,
  R: (date) => composite("H:M", date),
  T: (date) => composite("H:M:S", date),
  r: (date) => composite("I:M:S p", date).toUpperCase(),
  D: (date) => composite("m/d/y", date),
  F: isoDay,
  c: (date) => composite("a b d T Z Y", date),
};

/** As Java's ZonedDateTime prints itself: `2026-01-31T09:30+01:00[Europe/Paris]`, with seconds unless they are zero. */
export function zonedText(date: Date): string {
  const clock = date.getMilliseconds() > 0 ? "T.L" : date.getSeconds() > 0 ? "T" : "R";
  const offset = date.getTimezoneOffset() === 0 ? "Z" : zoneOffset(date, ":");
  return `${isoDay(date)}T${composite(clock, date)}${offset}[${zoneName(date, "id")}]`;
}
