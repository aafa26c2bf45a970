// ARITH, CONVERT, INSTANCEOF and CAST. Every operator stays in its place, so each conversion still happens once.
import type {
  BinaryExpression,
  PrivateInExpression,
  TSAsExpression,
  TSSatisfiesExpression,
  TSTypeAssertion,
  UnaryExpression,
} from "oxc-parser";
import { visitPlace } from "./calls.ts";
import { type Around, operand } from "./members.ts";
import { isAnonymous, unwrap } from "./syntax.ts";
import { type Part, shown, type Weaver } from "./weaver.ts";

export function visitBinary(weaver: Weaver, node: BinaryExpression | PrivateInExpression, around: Around): void {
  const { left, operator, right } = node;
  const type = operator === "instanceof" ? weaver.quote(right) : undefined;
  const point = weaver.point(type === undefined ? "ARITH" : "INSTANCEOF", left.end, type);
  const visit = (side: typeof left): Part => {
    const value = side.type === "PrivateIdentifier" ? undefined : operand(weaver, side, point !== undefined);
    return value ? shown(value.code) : point ? weaver.quote(side) : "";
  };
  const parts = [visit(left), ` ${operator} `, type ?? visit(right)];
  if (type !== undefined) weaver.value(right);
  if (point) around.after.push((result) => weaver.log(point, ...parts, " => ", shown(result)));
  else if (weaver.file.isTypeScript && operator.startsWith(">") && weaver.edits.isWrappedAt(right.start)) {
    // TypeScript would read `a < b, c > (d)` as a call with type arguments.
    weaver.edits.wrap(left, "(", ")");
    weaver.edits.wrap(node, "(", ")");
  }
}

export function visitUnary(weaver: Weaver, { operator, argument, start }: UnaryExpression, around: Around): void {
  if (operator === "delete") visitPlace(weaver, argument, around, false);
  // `typeof` is the one place where an undeclared name may be read.
  if (operator === "delete" || (operator === "typeof" && unwrap(argument).type === "Identifier")) return;
  const twice = operator === "!" && argument.type === "UnaryExpression" && argument.operator === "!";
  const action = operator === "+" || twice ? "CONVERT" : operator === "-" || operator === "~" ? "ARITH" : undefined;
  const point = action && weaver.point(action, start);
  const value = operand(weaver, twice ? argument.argument : argument, point !== undefined);
  if (!point || !value) return;
  around.after.push((result) => weaver.log(point, twice ? "!!" : operator, shown(value.code), " => ", shown(result)));
}

export function visitCast(
  weaver: Weaver,
  node: TSAsExpression | TSSatisfiesExpression | TSTypeAssertion,
  around: Around,
): void {
  weaver.value(node.expression);
  const type = weaver.quote(node.typeAnnotation);
  // A function that is cast still takes the name of its variable, unless a temporary comes between.
  const point = type === "const" || isAnonymous(node) ? undefined : weaver.point("CAST", node.start, type);
  const keyword = node.type === "TSSatisfiesExpression" ? "satisfies" : "as";
  if (point) around.after.push((result) => weaver.log(point, shown(result), ` ${keyword} ${type}`));
}
