import { ValueStyle } from "@logweave/core/internal";
import type { CallExpression, ImportExpression, NewExpression, Node, TaggedTemplateExpression } from "oxc-parser";
import { helperCalled } from "./compiler-helpers.ts";
import { partsOfIdiom } from "./idioms.ts";
import { type Around, type Operand, operand, quotedValue, visitMember } from "./members.ts";
import { dottedName, isSkippable, stringOf, unwrap } from "./syntax.ts";
import { type Part, shown, type Weaver } from "./weaver.ts";

const CONVERTERS = new Set(["Number", "String", "BigInt", "Boolean"]);

interface Argument extends Operand {
  readonly spread: boolean;
}

interface Callee {
  readonly target?: Operand | undefined;
  /** Its last part to be evaluated, if that was captured. */
  readonly last?: Operand | undefined;
  /** Whether a `?.` stands between its start and the call. */
  readonly chained: boolean;
}

/** A member, a name or a chain stays in its place: it gives the call its `this`, and makes `eval` direct. */
export function visitPlace(weaver: Weaver, written: Node, around: Around, wanted: boolean): Callee {
  const node = unwrap(written);
  if (node.type === "Identifier" || node.type === "Super") return { chained: false };
  if (node.type === "MemberExpression") {
    const { target, key } = visitMember(weaver, node, around, wanted);
    return { target, last: key ?? target, chained: isSkippable(node) };
  }
  if (node.type !== "ChainExpression" && !isSkippable(node)) {
    return { last: operand(weaver, written, wanted), chained: false };
  }
  around.link(node.type === "ChainExpression" ? node.expression : node, around);
  return { chained: true };
}

function visitArguments(weaver: Weaver, nodes: readonly Node[], wanted: boolean): Argument[] {
  return nodes.flatMap((node): Argument[] => {
    const spread = node.type === "SpreadElement";
    const value = spread ? node.argument : node;
    // The message shows what is spread, not its elements: it must be iterated only once.
    if (spread && value.type === "Identifier" && weaver.isLocal(value)) return [{ code: value.name, spread }];
    if (spread && !wanted) quotedValue(weaver, value);
    const captured = spread && !wanted ? undefined : operand(weaver, value, wanted);
    return captured ? [{ ...captured, spread }] : [];
  });
}

function visitIdiom(weaver: Weaver, node: CallExpression | NewExpression): boolean {
  const [first, second] = node.arguments;
  const name = dottedName(node.callee) === "__name" ? stringOf(second) : undefined;
  if (first && name !== undefined) weaver.names.set(unwrap(first), { name });
  const parts = partsOfIdiom(node, ({ start, end }) => weaver.file.source.slice(start, end));
  if (parts === undefined) {
    // Babel and SWC use names that an author might choose too, so calls of their helpers keep their points.
    if (!helperCalled(node)?.startsWith("__")) return false;
    visitArguments(weaver, node.arguments, false);
    return true;
  }
  weaver.within({ quiet: true }, () => {
    for (const part of parts) weaver.value(part);
  });
  return true;
}

/** INVOKE, RESULT and CONVERT. A call in the middle of an optional chain has no value that could be taken. */
export function visitCall(
  weaver: Weaver,
  node: CallExpression | TaggedTemplateExpression,
  around: Around,
  hasValue: boolean,
): void {
  const isCall = node.type === "CallExpression";
  if (isCall && visitIdiom(weaver, node)) return;
  const [written, given] = isCall ? [node.callee, node.arguments] : [node.tag, node.quasi.expressions];
  const offset = written.end - 1;
  const invoke = weaver.point("INVOKE", offset);
  const converts = written.type === "Identifier" && CONVERTERS.has(written.name) && !weaver.isLocal(written);
  const convert = converts && hasValue && given.length === 1 ? weaver.point("CONVERT", offset) : undefined;
  const callee = visitPlace(weaver, written, around, invoke !== undefined);
  const values = visitArguments(weaver, given, (invoke ?? convert) !== undefined);
  const list = values.flatMap(({ code, spread }, index): Part[] => [
    (index > 0 ? ", " : "") + (spread ? "..." : ""),
    shown(code),
  ]);
  if (invoke) {
    const target = callee.target ? [shown(callee.target.code, ValueStyle.TARGET_FIRST)] : [];
    const log = weaver.log(invoke, `${weaver.quote(written)}: `, ...target, "args=(", ...list, ")");
    // As late as can be: after the last operand that is evaluated.
    const mayBeSkipped = isCall && (node.optional || callee.chained);
    const last = values.findLast((value) => value.node) ?? (mayBeSkipped ? undefined : callee.last);
    if (last?.node) weaver.follow(last.node, last.code, log);
    else if (mayBeSkipped) weaver.edits.before(given[0]?.start ?? node.end - 1, `...(${log},[]),`);
    else around.before.push(log);
  }
  if (hasValue) logResult(weaver, () => weaver.quote(written), offset, around);
  if (convert) {
    around.after.push((result) => weaver.log(convert, `${weaver.quote(written)}(`, ...list, ") => ", shown(result)));
  }
}

function logResult(weaver: Weaver, callee: () => string, offset: number, around: Around): void {
  const point = weaver.point("RESULT", offset);
  if (point) around.after.push((result) => weaver.log(point, callee(), shown(result, ValueStyle.RESULT)));
}

/** `import(...)`. Bundlers read a specifier that is written out, even in part, so that stays as it is. */
export function visitImport(weaver: Weaver, { source, start }: ImportExpression, around: Around): void {
  const invoke = weaver.point("INVOKE", start);
  if (source.type === "Literal" || source.type === "TemplateLiteral" || source.type === "BinaryExpression") {
    if (invoke) around.before.push(weaver.log(invoke, `import: args=(${weaver.quote(source)})`));
  } else {
    weaver.value(source);
    if (invoke) weaver.observe(source, invoke, (value) => ["import: args=(", shown(value), ")"]);
  }
  logResult(weaver, () => "import", start, around);
}

/** NEW. */
export function visitNew(weaver: Weaver, node: NewExpression, around: Around): void {
  if (visitIdiom(weaver, node)) return;
  const type = weaver.quote(node.callee);
  const point = weaver.point("NEW", node.start, type);
  if (point) around.before.push(weaver.log(point, type));
  visitPlace(weaver, node.callee, around, false);
  visitArguments(weaver, node.arguments, false);
}
