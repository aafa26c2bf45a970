/** What a `java.text.DecimalFormat` pattern asks for. */
export interface NumberPattern {
  positive: Affixes;
  negative: Affixes;
  multiplier: number;
  minInteger: number;
  /** Matters only with an exponent. */
  maxInteger: number;
  minFraction: number;
  maxFraction: number;
  /** Digits between commas; 0 for no commas. */
  grouping: number;
  alwaysPoint: boolean;
  /** The least digits in the exponent; 0 for no exponent. */
  exponent: number;
}

interface Affixes {
  prefix: string;
  suffix: string;
}

/** One side of the `;`. `digits` gathers every unquoted run of `#0,.`, wherever it stands. */
interface Side extends Affixes {
  digits: string;
  exponent: number;
  multiplier: number;
  /** The text after the `;`, if there is one. */
  rest?: string;
}

/** Reads a pattern such as `#,##0.00;(#)`. Throws where the JDK does. */
export function parseNumberPattern(pattern: string): NumberPattern {
  const { prefix, suffix, digits, exponent, multiplier, rest } = readSide(pattern, false);
  const other = rest === "" ? { prefix, suffix } : readSide(rest ?? pattern, true);
  check(!("rest" in other));
  const distinct = other.prefix !== prefix || other.suffix !== suffix;

  const [grouped = "", fractionWithCommas, extra] = digits.split(".");
  const comma = grouped.lastIndexOf(",");
  const grouping = comma === -1 ? 0 : grouped.length - comma - 1;
  check(extra === undefined && !grouped.endsWith(",") && !fractionWithCommas?.includes(","));

  let integer = grouped.replaceAll(",", "");
  let fraction = fractionWithCommas ?? "";
  if (fractionWithCommas !== undefined && !digits.includes("0")) {
    // With a point and no zero, the digit next to the point counts as one: `#.##` is `0.##`, and `.##` is `.0#`.
    if (integer !== "") integer = `${integer.slice(1)}0`;
    else if (fraction !== "") fraction = `0${fraction.slice(1)}`;
  }
  check(/^#*0*$/.test(integer) && /^0*#*$/.test(fraction));

  return {
    positive: { prefix, suffix },
    negative: distinct ? other : { prefix: `-${prefix}`, suffix },
    multiplier,
    minInteger: integer.replaceAll("#", "").length,
    maxInteger: integer.length,
    minFraction: fraction.replaceAll("#", "").length,
    maxFraction: fraction.length,
    grouping,
    alwaysPoint: fractionWithCommas !== undefined && (integer === "" || fraction === ""),
    exponent,
  };
}

/** The negative side gives only its prefix and suffix, so its digits are skipped unchecked. */
function readSide(pattern: string, negative: boolean): Side {
  const side: Side = { prefix: "", suffix: "", digits: "", exponent: 0, multiplier: 1 };
  const tokens = negative ? /([#0,.][#0,.E]*)()|''|'(?:''|[^'])*'|¤¤|./gs : /([#0,.]+)(E0*)?|''|'(?:''|[^'])*'|¤¤|./gs;
  for (const { 0: token, 1: digits, 2: exponent, index } of pattern.matchAll(tokens)) {
    if (digits !== undefined) {
      side.digits += digits;
      if (!exponent) continue;
      check(side.exponent === 0 && exponent !== "E" && /[#0]/.test(side.digits));
      side.exponent = exponent.length - 1;
    } else if (token === ";") {
      check(side.digits !== "");
      return { ...side, rest: pattern.slice(index + 1) };
    } else {
      if (token === "%" || token === "‰") {
        check(side.multiplier === 1);
        side.multiplier = token === "%" ? 100 : 1000;
      }
      side[side.digits === "" ? "prefix" : "suffix"] += literal(token);
    }
  }
  return side;
}

function literal(token: string): string {
  check(token !== "'");
  if (token === "''") return "'";
  if (token.startsWith("'")) return token.slice(1, -1).replaceAll("''", "'");
  return token === "¤" ? "$" : token === "¤¤" ? "USD" : token;
}

function check(valid: boolean): void {
  if (!valid) throw new SyntaxError("Malformed number pattern");
}
