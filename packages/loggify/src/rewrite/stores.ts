// STORE, PUT and ASTORE. What was stored is taken from the assignment's own value, never read back from an object.
import { ValueStyle } from "@logweave/core/internal";
import type {
  AssignmentExpression,
  IdentifierReference,
  Node,
  UpdateExpression,
  VariableDeclaration,
} from "oxc-parser";
import { isRequire, listsExports } from "./idioms.ts";
import { type Around, lastTarget, memberName, memberPoint, quotedValue, readAhead, visitMember } from "./members.ts";
import type { Name } from "./site.ts";
import { dottedName, isAnonymous, targetsOf, unwrap } from "./syntax.ts";
import { type Chosen, type Part, shown, type Weaver } from "./weaver.ts";

interface Store {
  readonly point: Chosen;
  /** The message, after the value. */
  readonly place: Part[];
}

const isPattern = (node: Node): boolean => node.type === "ObjectPattern" || node.type === "ArrayPattern";

/** Notes what a function, class or object is called after the place that it is stored in. */
function nameAfter(weaver: Weaver, target: Node, value: Node): void {
  const path = dottedName(target)?.split(".");
  const name = path?.pop();
  if (path === undefined || name === undefined || (name === "exports" && path[0] === "module")) return;
  const owner = path.findLast((link) => !/^(this|prototype|exports|module)$/.test(link));
  weaver.names.set(unwrap(value), { name, owner } satisfies Name);
}

function visitTarget(weaver: Weaver, node: Node, around: Around): Store | undefined {
  if (node.type === "Identifier") {
    const point = weaver.point("STORE", node.start, node.name);
    return point && { point, place: [` => ${node.name}`] };
  }
  if (node.type !== "MemberExpression") return undefined;
  const point = memberPoint(weaver, node, true);
  const { target, key } = visitMember(weaver, node, around, point !== undefined);
  return point && { point, place: [" => ", ...memberName(weaver, node, key), ...lastTarget(target)] };
}

/** Visits the expressions inside a pattern: defaults, computed keys, and the objects of members. */
export function visitPattern(weaver: Weaver, written: Node | null): void {
  const node = written && unwrap(written);
  if (node?.type === "ArrayPattern") for (const element of node.elements) visitPattern(weaver, element);
  else if (node?.type === "ObjectPattern") for (const property of node.properties) visitPattern(weaver, property);
  else if (node?.type === "RestElement") visitPattern(weaver, node.argument);
  else if (node?.type === "TSParameterProperty") visitPattern(weaver, node.parameter);
  else if (node?.type === "MemberExpression") visitMember(weaver, node, undefined, false);
  else if (node?.type === "Property") {
    if (node.computed) weaver.value(node.key);
    visitPattern(weaver, node.value);
  } else if (node?.type === "AssignmentPattern") {
    visitPattern(weaver, node.left);
    nameAfter(weaver, node.left, node.right);
    weaver.value(node.right);
  }
}

/** The code that logs what a pattern or a loop's head has stored. Only a local variable is read for that. */
export function logStored(weaver: Weaver, pattern: Node): string[] {
  return targetsOf(pattern).flatMap((target) => {
    const name = target.type === "Identifier" ? target.name : weaver.quote(target);
    const isMember = target.type === "MemberExpression";
    const point = isMember ? memberPoint(weaver, target, true) : weaver.point("STORE", target.start, name);
    return point ? [weaver.log(point, weaver.isLocal(target) ? shown(name) : "?", ` => ${name}`)] : [];
  });
}

export function visitAssignment(weaver: Weaver, node: AssignmentExpression, around: Around): void {
  const { operator, right } = node;
  const left = unwrap(node.left);
  if (isPattern(left)) {
    visitPattern(weaver, left);
    quotedValue(weaver, right);
    for (const log of logStored(weaver, left)) around.after.push(() => log);
    return;
  }
  const isLogical = operator === "&&=" || operator === "||=" || operator === "??=";
  const arithmetic = operator === "=" || isLogical ? undefined : weaver.point("ARITH", node.left.end);
  const reads = operator !== "=" && weaver.isLocal(left);
  const old = reads ? readAhead(weaver, left as IdentifierReference, around, arithmetic !== undefined) : undefined;
  const store = visitTarget(weaver, left, around);
  nameAfter(weaver, left, right);
  if (listsExports(left, right)) weaver.within({ quiet: true }, () => weaver.value(right));
  else weaver.value(right);
  if (arithmetic) {
    const operands = [
      old ? shown(old) : weaver.quote(left),
      ` ${operator.slice(0, -1)} `,
      shown(weaver.capture(right)),
    ];
    around.after.push((result) => weaver.log(arithmetic, ...operands, " => ", shown(result)));
  }
  if (store === undefined) return;
  const message = (value: string): Part[] => [shown(value), ...store.place];
  // A logical assignment stores only if it gets as far as its right side.
  if (isLogical)
    weaver.observe(right, store.point, message, node.left.type === "Identifier" ? node.left.name : undefined);
  else around.after.push((result) => weaver.log(store.point, ...message(result)));
}

export function visitUpdate(weaver: Weaver, { argument, prefix, operator }: UpdateExpression, around: Around): void {
  const store = visitTarget(weaver, unwrap(argument), around);
  const slot = prefix ? ValueStyle.VALUE : operator === "++" ? ValueStyle.PLUS_ONE : ValueStyle.MINUS_ONE;
  if (store) around.after.push((result) => weaver.log(store.point, shown(result, slot), ...store.place));
}

export function visitDeclaration(weaver: Weaver, node: VariableDeclaration): void {
  if (node.declare) return;
  for (const declarator of node.declarations) {
    const { id, init } = declarator;
    if (init === null) continue;
    visitPattern(weaver, id);
    nameAfter(weaver, id, init);
    if (isPattern(id)) quotedValue(weaver, init);
    else weaver.value(init);
    if (id.type === "Identifier" && (node.kind.endsWith("using") || !(isAnonymous(init) || isRequire(init)))) {
      const point = weaver.point("STORE", id.start, id.name);
      if (point) weaver.observe(init, point, (value) => [shown(value), ` => ${id.name}`], id.name);
    } else {
      // One more declarator, which binds nothing, leaves the initialiser as it is written.
      const logs = logStored(weaver, id);
      if (logs.length > 0) weaver.edits.wrap(declarator, "", `,{}=(${logs},0)`);
    }
  }
}
