import type { Node } from "oxc-parser";
import { namesOf, unexported } from "./syntax.ts";

/** The variables in reach. Reading one of them again cannot be observed; reading a global can run a getter. */
export interface Scope {
  readonly names: ReadonlySet<string>;
  readonly outer: Scope | undefined;
}

export function isDeclared(scope: Scope | undefined, name: string): boolean {
  for (let inner = scope; inner !== undefined; inner = inner.outer) if (inner.names.has(name)) return true;
  return false;
}

export function extend(outer: Scope | undefined, names: readonly string[]): Scope | undefined {
  return names.length === 0 ? outer : { names: new Set(names), outer };
}

/** What these statements declare for their own block. */
export function blockNames(statements: readonly (Node | null)[]): string[] {
  return statements.flatMap((statement) => {
    const node = statement && unexported(statement);
    if (node === null || ("declare" in node && node.declare)) return [];
    if (node.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => namesOf(id));
    return (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") && node.id ? [node.id.name] : [];
  });
}

/** What a function's or module's statements declare for all of it: the same, and each `var` at any depth. */
export function bodyNames(statements: readonly Node[]): string[] {
  const names = blockNames(statements);
  const pending: (Node | null | undefined)[] = statements.flatMap(partsOf);
  while (pending.length > 0) {
    const node = pending.pop();
    if (node?.type === "VariableDeclaration" && node.kind === "var") names.push(...blockNames([node]));
    else if (node) for (const part of partsOf(node)) pending.push(part);
  }
  return names;
}

function partsOf(node: Node): readonly (Node | null | undefined)[] {
  switch (node.type) {
    case "BlockStatement":
      return node.body;
    case "IfStatement":
      return [node.consequent, node.alternate];
    case "ForStatement":
      return [node.init, node.body];
    case "ForInStatement":
    case "ForOfStatement":
      return [node.left, node.body];
    case "WhileStatement":
    case "DoWhileStatement":
    case "LabeledStatement":
    case "WithStatement":
      return [node.body];
    case "TryStatement":
      return [node.block, node.handler?.body, node.finalizer];
    case "SwitchStatement":
      return node.cases.flatMap(({ consequent }) => consequent);
    default:
      return [];
  }
}
