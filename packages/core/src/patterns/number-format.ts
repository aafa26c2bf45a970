import { type NumberPattern, parseNumberPattern } from "./number-pattern.ts";

/** The number `0.digits × 10^point`. The digits have no zero at either end, and zero has none. */
interface Decimal {
  digits: string;
  point: number;
  /** The double that the digits are the shortest name of; absent when they are exact. */
  double?: number;
}

/** Compiles the style of `{0,number,style}`: a keyword or a `java.text.DecimalFormat` pattern. */
export function numberFormat(style: string): (value: number | bigint) => string {
  const pattern = parseNumberPattern(patternOf(style));
  return (value) => {
    if (Number.isNaN(value)) return "NaN";
    const negative = value < 0 || Object.is(value, -0);
    const { prefix, suffix } = negative ? pattern.negative : pattern.positive;
    const size = scaled(negative ? -value : value, pattern.multiplier);
    if (size === Number.POSITIVE_INFINITY) return `${prefix}∞${suffix}`;
    return prefix + (pattern.exponent > 0 ? scientific : fixed)(decimal(size), pattern) + suffix;
  };
}

function patternOf(style: string): string {
  switch (style.trim().toLowerCase()) {
    case "":
      return "#,##0.###";
    case "integer":
      return "#,##0";
    case "percent":
      return "#,##0%";
    case "currency":
      return "¤#,##0.00";
    default:
      return style;
  }
}

/** Whole numbers are multiplied exactly, as Java's longs are. */
function scaled(value: number | bigint, multiplier: number): number | bigint {
  if (multiplier === 1) return value;
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return BigInt(value) * BigInt(multiplier);
  return value * multiplier;
}

function decimal(value: number | bigint): Decimal {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) {
    const text = String(value);
    return text === "0" ? { digits: "", point: 0 } : { digits: withoutEndZeros(text), point: text.length };
  }
  const [mantissa = "", exponent] = value.toExponential().split("e");
  return { digits: mantissa.replace(".", ""), point: Number(exponent) + 1, double: value };
}

function withoutEndZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

/** Keeps that many leading digits, rounding half to even. */
function round(number: Decimal, keep: number): Decimal {
  if (keep >= number.digits.length) return number;
  let digits = number.digits.slice(0, Math.max(keep, 0));
  if (keep >= 0 && roundsUp(number, keep)) digits = String(BigInt(digits) + 1n);
  return digits === ""
    ? { digits, point: 0 }
    : { digits: withoutEndZeros(digits), point: number.point + digits.length - keep };
}

function roundsUp({ digits, point, double }: Decimal, keep: number): boolean {
  const dropped = digits.slice(keep);
  if (dropped !== "5") return dropped > "5";
  // The JDK takes 0.0005, 0.00005 and so on for exact ties.
  if (keep === 0 && point <= -3) return false;
  // Otherwise the binary value decides what only looks like a tie: 2.675 is stored as 2.67499...
  const exact = double === undefined ? digits : withoutEndZeros(double.toExponential(99).replace(/\.|e.*/g, ""));
  return exact === digits ? Number(digits[keep - 1]) % 2 === 1 : exact > digits;
}

function fixed(number: Decimal, pattern: NumberPattern): string {
  const { digits, point } = round(number, number.point + pattern.maxFraction);
  const integer = (point > 0 ? digits.slice(0, point).padEnd(point, "0") : "").padStart(pattern.minInteger, "0");
  const fraction = (point < 0 ? "0".repeat(-point) + digits : digits.slice(point)).padEnd(pattern.minFraction, "0");
  if (fraction !== "") return `${group(integer, pattern.grouping)}.${fraction}`;
  return group(integer || "0", pattern.grouping) + (pattern.alwaysPoint ? "." : "");
}

function group(integer: string, size: number): string {
  if (size === 0) return integer;
  let text = integer.slice(0, integer.length % size || size);
  for (let at = text.length; at < integer.length; at += size) text += `,${integer.slice(at, at + size)}`;
  return text;
}

function scientific(number: Decimal, pattern: NumberPattern): string {
  const { minInteger, maxInteger } = pattern;
  const { digits, point } = round(number, maxInteger + pattern.maxFraction);
  // `##0.#E0` is engineering notation: the exponent is a multiple of the number of integer places.
  const engineering = maxInteger > 1 && maxInteger > minInteger;
  let integerDigits = engineering ? 1 : minInteger;
  if (engineering && digits !== "") integerDigits = point - Math.floor((point - 1) / maxInteger) * maxInteger;
  const exponent = digits === "" ? 0 : point - integerDigits;
  const shown = digits.padEnd(Math.max(minInteger + pattern.minFraction, integerDigits), "0");
  const fraction = shown.slice(integerDigits);
  const mantissa = shown.slice(0, integerDigits) + (fraction !== "" || pattern.alwaysPoint ? "." : "") + fraction;
  return `${mantissa}E${exponent < 0 ? "-" : ""}${String(Math.abs(exponent)).padStart(pattern.exponent, "0")}`;
}
