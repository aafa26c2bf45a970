import { isObject } from "./event.ts";
import { timeAt } from "./times.ts";

/** Milliseconds from a count of seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by size. */
function fromEpoch(count: number): number | undefined {
  if (!(count >= 1e8 && count < 1e20)) return undefined;
  if (count < 1e11) return Math.floor(count * 1000 + 0.001);
  return Math.floor(count < 1e14 ? count : count < 1e17 ? count / 1e3 : count / 1e6 + 0.001);
}

const ISO_SECONDS = /:[0-5]\d\.\d\d\dZ$/;
let lastMinute = "none";
let lastMinuteMillis = 0;

/** Reads what `toISOString` writes. `Date.parse` costs a third of a line's `JSON.parse`, so it reads each minute once. */
function fromIso(text: string): number {
  if (!ISO_SECONDS.test(text)) return Date.parse(text);
  const minute = text.slice(0, 17);
  if (minute !== lastMinute) [lastMinute, lastMinuteMillis] = [minute, Date.parse(`${minute}00Z`)];
  const digit = (index: number): number => text.charCodeAt(index) - 48;
  return lastMinuteMillis + digit(17) * 10_000 + digit(18) * 1000 + digit(20) * 100 + digit(21) * 10 + digit(22);
}

/** The time that a whole value stands for, if it is one. */
export function timeOf(value: unknown): number | undefined {
  if (typeof value === "number") return fromEpoch(value);
  if (Array.isArray(value)) {
    // OpenTelemetry's pair of seconds and nanoseconds.
    return value.length === 2 && value.every(Number.isInteger) ? fromEpoch(value[0] + value[1] / 1e9) : undefined;
  }
  if (isObject(value)) {
    // MongoDB's date, and the seconds and nanoseconds of Google Cloud and Log4j.
    if (typeof value.$date === "string") return timeOf(value.$date);
    const { epochSecond, nanoOfSecond = 0, seconds = epochSecond, nanos = nanoOfSecond } = value;
    return timeOf(typeof value.$date === "number" ? value.$date : [seconds, nanos]);
  }
  if (typeof value !== "string" || value.length > 64) return undefined;
  if (value.charCodeAt(10) === 84 && value.charCodeAt(4) === 45) {
    const millis = value.length === 24 && value.charCodeAt(23) === 90 ? fromIso(value) : Date.parse(value);
    if (!Number.isNaN(millis)) return millis;
  }
  // Nanoseconds have more digits than a number holds exactly.
  if (/^\d{9,19}(?:\.\d+)?$/.test(value)) return fromEpoch(Number(/^\d{19}$/.test(value) ? value.slice(0, 13) : value));
  const found = timeAt(value, 0);
  return found?.end === value.length ? found.millis : undefined;
}
