// The parts of a date that Java's formats print and `Date` does not offer, in US English and local time.

const MONTHS = "January February March April May June July August September October November December";
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
let months: string[] | undefined;
let weekdays: string[] | undefined;

export function monthName(date: Date): string {
  months ??= MONTHS.split(" ");
  return months[date.getMonth()] ?? "";
}

export function weekdayName(date: Date): string {
  weekdays ??= WEEKDAYS.split(" ");
  return weekdays[date.getDay()] ?? "";
}

/** Counts from 1. */
export function dayOfYear(date: Date): number {
  const year = date.getFullYear();
  return (Date.UTC(year, date.getMonth(), date.getDate()) - Date.UTC(year, 0, 0)) / 86_400_000;
}

export function zeroPadded(value: number, width: number): string {
  return String(value).padStart(width, "0");
}

/** Such as `2026-01-31`. */
export function isoDay(date: Date): string {
  return `${zeroPadded(date.getFullYear(), 4)}-${zeroPadded(date.getMonth() + 1, 2)}-${zeroPadded(date.getDate(), 2)}`;
}

/** The offset from UTC, such as `+05:30`, with the given separator. */
export function zoneOffset(date: Date, separator: string): string {
  const east = -Math.trunc(date.getTimezoneOffset());
  const size = Math.abs(east);
  return (east < 0 ? "-" : "+") + zeroPadded(Math.floor(size / 60), 2) + separator + zeroPadded(size % 60, 2);
}

const zoneNames = new Map<string, string>();

/** The zone as `Europe/Paris` (id), `CET` (short) or `Central European Standard Time` (long). */
export function zoneName(date: Date, style: "id" | "short" | "long"): string {
  // Intl takes far longer than a record does. The key changes with the season, and when the program sets TZ.
  const key = `${style} ${date.getTimezoneOffset()} ${globalThis.process?.env?.TZ}`;
  let name = zoneNames.get(key);
  if (name === undefined) {
    name = style === "id" ? (new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC") : findName(date, style);
    zoneNames.set(key, name);
  }
  return name;
}

function findName(date: Date, timeZoneName: "short" | "long"): string {
  // A locale knows only the abbreviations that are in use where it is spoken.
  for (const locale of timeZoneName === "long" ? ["en-US"] : ["en-US", "en-GB", "en-AU", "en-IN", "en-ZA", "ja-JP"]) {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName }).formatToParts(date);
    const name = parts.find((part) => part.type === "timeZoneName")?.value;
    if (name !== undefined && !/\d/.test(name)) return name;
  }
  return `GMT${zoneOffset(date, ":")}`;
}
