import { compileGlob } from "./glob.ts";

export type Value = string | number | boolean | null;

export const isTrue = (value: Value): boolean => Boolean(value);

const asNumber = (value: Value): number =>
  typeof value === "number" || (typeof value === "string" && value.trim() !== "") ? Number(value) : Number.NaN;

/** Numbers compare as numbers, all else as text. NaN when a side is absent, so that no comparison holds. */
function order(left: Value, right: Value): number {
  if (left === null || right === null) return left === right ? 0 : Number.NaN;
  const difference = asNumber(left) - asNumber(right);
  if (!Number.isNaN(difference) && (typeof left === "number" || typeof right === "number")) return difference;
  return String(left) < String(right) ? -1 : Number(String(left) > String(right));
}

/** The test that an operator makes of its left side, given its right. Throws a SyntaxError for a bad pattern. */
export function comparison(operator: string, right: Value): (left: Value) => boolean {
  const text = String(right);
  // No name holds a wildcard, so equality with one can only mean a glob.
  const isGlob = operator === "=*" || (operator === "==" && /[*?]/.test(text));
  if (isGlob || operator === "=~") {
    const pattern = isGlob ? compileGlob(text) : new RegExp(`^(?:${new RegExp(text).source})$`, "s");
    return (left) => left !== null && right !== null && (left === right || pattern.test(String(left)));
  }
  if (operator === "<") return (left) => order(left, right) < 0;
  if (operator === "<=") return (left) => order(left, right) <= 0;
  if (operator === ">") return (left) => order(left, right) > 0;
  if (operator === ">=") return (left) => order(left, right) >= 0;
  return (left) => order(left, right) === 0;
}
