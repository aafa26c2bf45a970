import { type Row, SEVERE, WARNING } from "./row.ts";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
export const DAY: number = 24 * HOUR;
/** The lengths of time that a bar may stand for. Beyond a day, they double. */
const STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12, 24].map((count) => count * HOUR),
];

/** The records of one stretch of time. */
export interface Bar {
  records: number;
  warnings: number;
  errors: number;
}

export interface Histogram {
  /** When the first bar begins, and how long each lasts, in ms. */
  readonly start: number;
  readonly step: number;
  readonly bars: readonly Bar[];
}

/** Counts the rows by time, in `maxBars` bars at most. They may be in any order. Rows without a time are left out. */
export function histogramOf(rows: readonly Row[], maxBars: number): Histogram {
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { millis } of rows) {
    if (millis < first) first = millis;
    if (millis > last) last = millis;
  }
  if (first > last) return { start: 0, step: 1, bars: [] };
  // Bars begin at multiples of the step, so that they keep their records while more arrive.
  const barsFor = (step: number): number => Math.floor(last / step) - Math.floor(first / step) + 1;
  let step = STEPS.find((step) => barsFor(step) <= maxBars) ?? DAY;
  while (barsFor(step) > Math.max(maxBars, 2)) step *= 2;
  const bars = Array.from({ length: barsFor(step) }, () => ({ records: 0, warnings: 0, errors: 0 }));
  const histogram = { start: Math.floor(first / step) * step, step, bars };
  for (const row of rows) {
    if (Number.isNaN(row.millis)) continue;
    const bar = bars[barIndexOf(histogram, row)] as Bar;
    bar.records++;
    if (row.severity >= SEVERE) bar.errors++;
    else if (row.severity >= WARNING) bar.warnings++;
  }
  return histogram;
}

/** The index of the bar that covers the row's time; NaN if it has none. */
export function barIndexOf({ start, step }: Histogram, { millis }: Row): number {
  return Math.floor((millis - start) / step);
}

/** Where a jump to a bar lands: on its errors in turn, or without any on its warnings, or else on its first record. */
export function jumpTarget(
  histogram: Histogram,
  index: number,
  rows: readonly Row[],
  selected: Row | undefined,
): Row | undefined {
  const inBar = rows.filter((row) => barIndexOf(histogram, row) === index);
  for (const least of [SEVERE, WARNING]) {
    const marked = inBar.filter((row) => row.severity >= least);
    if (marked.length > 0) return marked[(marked.indexOf(selected as Row) + 1) % marked.length];
  }
  return inBar[0];
}

/** A step as people say it, such as "5 s". */
export function formatStep(step: number): string {
  if (step >= DAY) return step === DAY ? "1 day" : `${step / DAY} days`;
  if (step >= HOUR) return `${step / HOUR} h`;
  if (step >= MINUTE) return `${step / MINUTE} min`;
  return step >= SECOND ? `${step / SECOND} s` : `${step} ms`;
}
