let tables: { whole: string[]; group: string[]; fraction: string[] } | undefined;

function makeTables(): NonNullable<typeof tables> {
  const whole = Array.from({ length: 1000 }, (_, value) => `${value}`);
  const group = whole.map((digits) => digits.padStart(3, "0"));
  return { whole, group, fraction: group.map((digits) => `.${digits}`.replace(/\.?0*$/, "")) };
}

/** Numbers converted by the engine before the tables are made, which a short program then never pays for. */
let untilTables = 2000;

/**
 * A number as JSON; NaN and the infinities as strings. V8 keeps each number that it converts in a cache, which makes
 * the collector copy them all. So counts, prices and durations are put together from tables, three digits at a time.
 */
export function numberText(value: number): string {
  const thousandths = Math.round(value * 1000);
  // With so few digits, the decimal that divides back to the same number is also the shortest one that does.
  if (!(value >= 0 && value < 1e9) || thousandths / 1000 !== value || (tables === undefined && untilTables-- > 0)) {
    return Number.isFinite(value) ? `${value}` : `"${value}"`;
  }
  tables ??= makeTables();
  const { whole, group, fraction } = tables;
  const units = value | 0;
  const thousands = (units / 1000) | 0;
  let text: string;
  if (units < 1000) text = whole[units] as string;
  else if (units < 1e6) text = (whole[thousands] as string) + group[units % 1000];
  else text = (whole[(units / 1e6) | 0] as string) + group[thousands % 1000] + group[units % 1000];
  return units === value ? text : text + fraction[thousandths - units * 1000];
}
