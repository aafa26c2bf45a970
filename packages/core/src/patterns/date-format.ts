import { dayOfYear, monthName, weekdayName, zeroPadded, zoneName, zoneOffset } from "./calendar.ts";

type Print = (date: Date) => string;

const STYLES = {
  date: { short: "M/d/yy", medium: "MMM d, y", long: "MMMM d, y", full: "EEEE, MMMM d, y" },
  time: { short: "h:mm a", medium: "h:mm:ss a", long: "h:mm:ss a z", full: "h:mm:ss a zzzz" },
};

/** Compiles the style of `{0,date,style}` or `{0,time,style}`: a keyword or a `java.text.SimpleDateFormat` pattern. */
export function dateFormat(type: "date" | "time", style: string): Print {
  const styles: Record<string, string> = STYLES[type];
  const keyword = style.trim().toLowerCase() || "medium";
  const pattern = Object.hasOwn(styles, keyword) ? (styles[keyword] ?? style) : style;
  const parts = Array.from(pattern.matchAll(/([a-zA-Z])\1*|''|'(?:''|[^'])*'|./gs), ([token, letter]): Print => {
    if (letter !== undefined) return field(letter, token.length);
    if (token === "'") throw new SyntaxError("Unterminated quote");
    const text = token.length > 2 ? token.slice(1, -1).replaceAll("''", "'") : token.charAt(0);
    return () => text;
  });
  return (date) => (Number.isNaN(date.getTime()) ? "Invalid Date" : parts.map((part) => part(date)).join(""));
}

const NUMBERS: Record<string, (date: Date) => number> = {
  M: (date) => date.getMonth() + 1,
  L: (date) => date.getMonth() + 1,
  d: (date) => date.getDate(),
  D: dayOfYear,
  F: (date) => Math.ceil(date.getDate() / 7),
  u: (date) => date.getDay() || 7,
  w: (date) => Math.ceil(dayOfYear(endOfWeek(date)) / 7),
  W: (date) => Math.ceil((date.getDate() + 6 - date.getDay()) / 7),
  H: (date) => date.getHours(),
  k: (date) => date.getHours() || 24,
  K: (date) => date.getHours() % 12,
  h: (date) => date.getHours() % 12 || 12,
  m: (date) => date.getMinutes(),
  s: (date) => date.getSeconds(),
  S: (date) => date.getMilliseconds(),
};

function field(letter: string, count: number): Print {
  const name = (full: string) => (count >= 4 ? full : full.slice(0, 3));
  if ((letter === "M" || letter === "L") && count >= 3) return (date) => name(monthName(date));
  const number = NUMBERS[letter];
  if (number !== undefined) return (date) => zeroPadded(number(date), count);
  switch (letter) {
    case "G":
      return (date) => (date.getFullYear() > 0 ? "AD" : "BC");
    case "y":
      return (date) => year(date, count);
    case "Y":
      return (date) => year(endOfWeek(date), count);
    case "E":
      return (date) => name(weekdayName(date));
    case "a":
      return (date) => (date.getHours() < 12 ? "AM" : "PM");
    case "z":
      return (date) => zoneName(date, count >= 4 ? "long" : "short");
    case "Z":
      return (date) => zoneOffset(date, "");
  }
  if (letter !== "X" || count > 3) throw new SyntaxError(`Bad date field: ${letter.repeat(count)}`);
  return (date) =>
    date.getTimezoneOffset() === 0 ? "Z" : zoneOffset(date, count === 3 ? ":" : "").slice(0, count === 1 ? 3 : 6);
}

function year(date: Date, count: number): string {
  const ofEra = date.getFullYear() > 0 ? date.getFullYear() : 1 - date.getFullYear();
  return zeroPadded(count === 2 ? ofEra % 100 : ofEra, count);
}

/** An American week belongs to the year of its Saturday. */
function endOfWeek(date: Date): Date {
  const saturday = new Date(date);
  saturday.setDate(date.getDate() + 6 - date.getDay());
  return saturday;
}
