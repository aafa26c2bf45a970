// Questions about the syntax tree.
import type {
  ArrowFunctionExpression,
  Class,
  Expression,
  Function as FunctionNode,
  Node,
  PropertyKey,
  Span,
} from "oxc-parser";

export type AnyFunction = FunctionNode | ArrowFunctionExpression;

/** The node without brackets and TypeScript's wrappers, none of which exists at run time. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
    case "TSNonNullExpression":
    case "TSInstantiationExpression":
      return unwrap(node.expression);
    default:
      return node;
  }
}

export function isFunction(node: Node): node is AnyFunction {
  return (
    node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression" || node.type === "FunctionDeclaration"
  );
}

export const isClass = (node: Node): node is Class =>
  node.type === "ClassExpression" || node.type === "ClassDeclaration";

/** Whether this is a function or class that takes its name from whatever it is assigned to. */
export function isAnonymous(node: Node): boolean {
  const inner = unwrap(node);
  return (isFunction(inner) || isClass(inner)) && inner.id === null;
}

/** Whether a `?.` can skip this link of a chain. Brackets around such a link would end the chain. */
export function isSkippable(node: Node): boolean {
  for (let link = node; ; ) {
    if (link.type === "TSNonNullExpression") link = link.expression;
    else if (link.type !== "MemberExpression" && link.type !== "CallExpression") return false;
    else if (link.optional) return true;
    else link = link.type === "MemberExpression" ? link.object : link.callee;
  }
}

/** "a.b.c" for a short chain of plain names; otherwise undefined. */
export function dottedName(node: Node, links = 4): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "ThisExpression") return "this";
  if (node.type === "MetaProperty") return `${node.meta.name}.${node.property.name}`;
  if (node.type !== "MemberExpression" || node.computed || links === 0) return undefined;
  const owner = dottedName(node.object, links - 1);
  return owner && `${owner}.${keyName(node.property, false)}`;
}

/** The name of a property, if the source says it. */
export function keyName(key: PropertyKey, computed: boolean): string | undefined {
  if (key.type === "Literal") return "regex" in key ? undefined : String(key.value);
  if (computed) return undefined;
  return key.type === "PrivateIdentifier" ? `#${key.name}` : key.type === "Identifier" ? key.name : undefined;
}

/** The text of a string, or of a template without substitutions. */
export function stringOf(node: Node | null | undefined): string | undefined {
  const inner = node && unwrap(node);
  if (inner?.type === "Literal") return typeof inner.value === "string" ? inner.value : undefined;
  if (inner?.type !== "TemplateLiteral" || inner.expressions.length > 0) return undefined;
  return inner.quasis[0]?.value.cooked ?? undefined;
}

/** The variables and properties that a pattern writes to. */
export function targetsOf(node: Node | null): Node[] {
  switch (node?.type) {
    case undefined:
      return [];
    case "ObjectPattern":
      return node.properties.flatMap((property) => targetsOf(property.type === "Property" ? property.value : property));
    case "ArrayPattern":
      return node.elements.flatMap(targetsOf);
    case "AssignmentPattern":
      return targetsOf(node.left);
    case "RestElement":
      return targetsOf(node.argument);
    case "TSParameterProperty":
      return targetsOf(node.parameter);
    default:
      return [unwrap(node as Node)];
  }
}

export function namesOf(pattern: Node | null): string[] {
  return targetsOf(pattern).flatMap((target) => (target.type === "Identifier" ? [target.name] : []));
}

/** The statement inside `export`, or the statement itself. */
export function unexported(node: Node): Node {
  const exported = node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration";
  return (exported && node.declaration) || node;
}

/** The function or class that a statement or member defines. */
export function definitionOf(node: Node | null | undefined): AnyFunction | Class | undefined {
  const inner = node && unwrap(unexported(node));
  if (!inner || isFunction(inner) || isClass(inner)) return inner ?? undefined;
  if (inner.type === "VariableDeclaration") return definitionOf(inner.declarations[0]?.init);
  if (inner.type === "ExpressionStatement") return definitionOf(inner.expression);
  if (inner.type === "AssignmentExpression") return definitionOf(inner.right);
  return "key" in inner && "value" in inner ? definitionOf(inner.value as Expression | null) : undefined;
}

/** Where a statement starts, decorators before `export` included. */
export function startOf(node: Node): number {
  const inner = unexported(node);
  return Math.min(node.start, ("decorators" in inner ? inner.decorators?.[0]?.start : undefined) ?? node.start);
}

/** The last directive, such as "use strict", of a body. Nothing may be put before it. */
export function lastDirective(body: readonly Node[]): Span | undefined {
  return body.findLast((node) => node.type === "ExpressionStatement" && typeof node.directive === "string");
}
