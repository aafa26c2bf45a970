import { ValueStyle } from "@logweave/core/internal";
import type { IdentifierReference, MemberExpression, Node } from "oxc-parser";
import { isFixedObject, keepTexts } from "./idioms.ts";
import { isSkippable, keyName, stringOf } from "./syntax.ts";
import { type Chosen, type Part, shown, type Weaver } from "./weaver.ts";

/** Code to run around a whole expression, collected from its parts. */
export interface Around {
  /** Only for the part that is evaluated first. */
  readonly before: string[];
  /** Each is given the temporary that holds the expression's value. */
  readonly after: ((result: string) => string)[];
  /** Visits a call that is a link of the expression's optional chain. */
  readonly link: (node: Node, around: Around) => void;
}

/** A value that a message shows: the code that reads it, and the expression if it was captured in a temporary. */
export interface Operand {
  readonly code: string;
  readonly node?: Node;
}

export interface Operands {
  readonly target: Operand | undefined;
  readonly key: Operand | undefined;
}

/** Visits an expression, and keeps its value if a point wants it. */
export function operand(weaver: Weaver, node: Node, wanted: boolean): Operand | undefined {
  weaver.value(node);
  return wanted ? { code: weaver.capture(node), node } : undefined;
}

/** Visits an expression that the engine quotes in errors such as "x is not iterable". A name there stays bare. */
export function quotedValue(weaver: Weaver, node: Node): void {
  if (node.type !== "Identifier") weaver.value(node);
}

/**
 * Reads a variable ahead of the expression that starts with it, so that the expression stays as written, and with it
 * errors such as "o.go is not a function". Returns the code for its value.
 */
export function readAhead(
  weaver: Weaver,
  node: IdentifierReference,
  around: Around | undefined,
  wanted: boolean,
): string {
  const { name, start } = node;
  if (!weaver.isLocal(node)) return `${weaver.logName}.global(${JSON.stringify(name)})`;
  const load = around && weaver.point("LOAD", start, name);
  if (load) around.before.push(weaver.log(load, `${name} => `, shown(name)));
  if (!around || !wanted) return name;
  const temporary = weaver.temporary();
  around.before.push(`${temporary}=${name}`);
  return temporary;
}

function visitObject(weaver: Weaver, node: Node, around: Around | undefined, wanted: boolean): Operand | undefined {
  if (node.type === "ThisExpression" || node.type === "Super") {
    weaver.context.self.used = true;
    return { code: "this" };
  }
  if (node.type === "Identifier") return { code: readAhead(weaver, node as IdentifierReference, around, wanted) };
  if (isFixedObject(node)) return undefined;
  if (around === undefined || !isSkippable(node)) return operand(weaver, node, wanted);
  around.link(node, around);
  return undefined;
}

/** Visits the object and the key of a member that is read, written, called or deleted. The access itself stays put. */
export function visitMember(
  weaver: Weaver,
  node: MemberExpression,
  around: Around | undefined,
  wanted: boolean,
): Operands {
  keepTexts(weaver, node);
  const target = visitObject(weaver, node.object, around, wanted);
  // A key in quotes is a name, not a constant. One that `?.` may skip has no value to show.
  const varies = node.computed && stringOf(node.property) === undefined;
  return { target, key: varies ? operand(weaver, node.property, wanted && !isSkippable(node)) : undefined };
}

/** Asks the rules about reading or writing a member. */
export function memberPoint(weaver: Weaver, node: MemberExpression, writes: boolean): Chosen | undefined {
  const { start } = node.property;
  if (node.computed) return weaver.point(writes ? "ASTORE" : "ALOAD", start);
  const name = keyName(node.property, false);
  if (name === "length" && !writes) return weaver.point("LENGTH", start);
  const owner = node.object.type === "ThisExpression" ? weaver.context.site.class : weaver.quote(node.object);
  return weaver.point(writes ? "PUT" : "GET", start, `${owner}.${name}`);
}

/** The member as a message names it: as written, but with the value of a computed key. */
export function memberName(weaver: Weaver, node: MemberExpression, key?: Operand): Part[] {
  return key ? [`${weaver.quote(node.object)}[`, shown(key.code), "]"] : [weaver.quote(node)];
}

export const lastTarget = (target: Operand | undefined): Part[] =>
  target ? [shown(target.code, ValueStyle.TARGET_LAST)] : [];

/** GET, ALOAD and LENGTH. */
export function visitRead(weaver: Weaver, node: MemberExpression, around: Around): void {
  const point = memberPoint(weaver, node, false);
  const { target, key } = visitMember(weaver, node, around, point !== undefined);
  if (point === undefined) return;
  const name = memberName(weaver, node, key);
  around.after.push((result) => weaver.log(point, ...name, " => ", shown(result), ...lastTarget(target)));
}
