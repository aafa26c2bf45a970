// Times are shown in the browser's own zone.

const TIME = { hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: 3 } as const;
const clock = new Intl.DateTimeFormat("en-GB", TIME);
/** Swedish dates are in the order of ISO 8601. */
const calendar = new Intl.DateTimeFormat("sv", { year: "numeric", month: "2-digit", day: "2-digit" });

/** Such as 10:00:01.250, or nothing for NaN. */
export function formatTime(millis: number): string {
  return Number.isNaN(new Date(millis).getTime()) ? "" : clock.format(millis);
}

/** Such as 2026-03-01 10:00:01.250, or nothing for NaN. */
export function formatDateTime(millis: number): string {
  const time = formatTime(millis);
  return time && `${calendar.format(millis)} ${time}`;
}
