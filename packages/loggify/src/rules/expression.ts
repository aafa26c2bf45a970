import { comparison, isTrue, type Value } from "./comparison.ts";
import { patternFault } from "./glob.ts";
import type { Point } from "./point.ts";
import type { Scanner } from "./scanner.ts";

const MAX_NESTING = 100;

const PARAMETERS: readonly (keyof Point)[] = [
  "action",
  "source",
  "line",
  "class",
  "classAccess",
  "method",
  "methodAccess",
  "type",
  "classAndField",
  "variable",
];

interface Term {
  (point: Point): Value;
  /** The parameter's short form, which matches too: "Cart" for a class, "add" for a method. */
  short?: (point: Point) => Value;
  isLiteral?: boolean;
}

const SHORT_FORMS: Partial<Record<keyof Point, (point: Point) => Value>> = {
  class: (point) => point.class.slice(point.class.lastIndexOf(".") + 1),
  method: (point) => point.method.slice(0, point.method.indexOf("(")),
};

const KEYWORDS = new Map<string, Value>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** Parses a discriminator expression, as far as it goes, into a test of points. */
export function parseExpression(scanner: Scanner): (point: Point) => boolean {
  const term = anyOf(scanner, 0);
  return (point) => isTrue(term(point));
}

function anyOf(scanner: Scanner, depth: number): Term {
  const terms = [allOf(scanner, depth)];
  while (scanner.take("||")) terms.push(allOf(scanner, depth));
  return terms.length === 1 ? (terms[0] as Term) : (point) => terms.some((term) => isTrue(term(point)));
}

function allOf(scanner: Scanner, depth: number): Term {
  const terms = [negation(scanner, depth)];
  while (scanner.take("&&")) terms.push(negation(scanner, depth));
  return terms.length === 1 ? (terms[0] as Term) : (point) => terms.every((term) => isTrue(term(point)));
}

/** `!` takes a whole comparison, so `!class == "x"` reads as it is meant. */
function negation(scanner: Scanner, depth: number): Term {
  if (depth > MAX_NESTING) scanner.fail(`nested more than ${MAX_NESTING} deep`);
  if (!scanner.take("!")) return relation(scanner, depth);
  const term = negation(scanner, depth + 1);
  return (point) => !isTrue(term(point));
}

function relation(scanner: Scanner, depth: number): Term {
  const left = operand(scanner, depth);
  const written = scanner.take(/==|!=|=\*|=~|<=|>=|<|>/y);
  if (written === undefined) return left;
  const operator = written === "!=" ? "==" : written;
  const at = scanner.position();
  const right = operand(scanner, depth);
  if (!right.isLiteral && /[*~]/.test(operator)) scanner.fail(`expected a pattern in quotes after ${operator}`, at);
  let fixed: ((left: Value) => boolean) | undefined;
  try {
    if (right.isLiteral) fixed = comparison(operator, right({} as Point));
  } catch (error) {
    scanner.fail(`bad pattern: ${patternFault(error)}`, at);
  }
  const short = operator.startsWith("=") ? left.short : undefined;
  return (point) => {
    const test = fixed ?? comparison(operator, right(point));
    return (test(left(point)) || (short !== undefined && test(short(point)))) !== (written === "!=");
  };
}

function operand(scanner: Scanner, depth: number): Term {
  const at = scanner.position();
  if (scanner.take("(")) {
    const term = anyOf(scanner, depth + 1);
    return scanner.take(")") ? term : scanner.fail('expected ")"');
  }
  const quoted = scanner.take(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/y);
  // Other backslashes stay, for the patterns.
  if (quoted) return literal(quoted.slice(1, -1).replace(/\\(["'\\])/g, "$1"));
  if (scanner.take(/["']/y)) scanner.fail("this string has no closing quote", at);
  const number = scanner.take(/-?\d+(?:\.\d+)?/y);
  if (number) return literal(Number(number));
  const word = scanner.take(/[\w$]+/y);
  if (word !== undefined && KEYWORDS.has(word)) return literal(KEYWORDS.get(word) as Value);
  const parameter = PARAMETERS.find((name) => name === (word === "name" ? "variable" : word));
  if (parameter === undefined) {
    const found = word === undefined ? "" : `unknown parameter "${word}"; `;
    scanner.fail(`${found}expected a string in quotes, a number or one of ${PARAMETERS.join(", ")}`, at);
  }
  return Object.assign((point: Point) => point[parameter] ?? null, { short: SHORT_FORMS[parameter] });
}

const literal = (value: Value): Term => Object.assign(() => value, { isLiteral: true });
