// ENTRY and RETURN.
import { Slot } from "@logweave/core/internal";
import type { Node, ReturnStatement } from "oxc-parser";
import { bodyNames, extend } from "./scope.ts";
import { functionSite, type Name } from "./site.ts";
import { visitPattern } from "./stores.ts";
import { type AnyFunction, lastDirective, namesOf } from "./syntax.ts";
import { type Frame, type Part, shown, type Weaver } from "./weaver.ts";

export interface Role {
  readonly name?: Name | undefined;
  /** Whether ENTRY shows `this`. By default it does if the function mentions it. */
  readonly target?: boolean | undefined;
  /** Code for the very start of the body. */
  readonly prelude?: string | undefined;
}

export const newFrame = (): Frame => ({ used: 0, size: 0 });

/** The statement that declares a frame's temporaries. */
export const declared = (weaver: Weaver, frame: Frame): string =>
  frame.size === 0 ? "" : `var ${weaver.temporaries(frame)};`;

/** Gives an expression in a parameter list or a field initialiser a function of its own to hold temporaries. */
export function withOwnFrame(weaver: Weaver, node: Node, visit: () => void): void {
  const frame = newFrame();
  // A direct eval would declare its variables in that function.
  const quiet = weaver.context.quiet || /\beval\s*\(/.test(weaver.file.source.slice(node.start, node.end));
  weaver.within({ frame, quiet }, visit);
  if (frame.size > 0) weaver.edits.wrap(node, `(((${weaver.temporaries(frame)})=>(`, "))())");
}

function parameterLabel(node: Node): string {
  if (node.type === "AssignmentPattern") return parameterLabel(node.left);
  if (node.type === "TSParameterProperty") return parameterLabel(node.parameter);
  if (node.type === "RestElement") return `...${parameterLabel(node.argument)}`;
  const names = namesOf(node).join(", ");
  return node.type === "ObjectPattern" ? `{${names}}` : node.type === "ArrayPattern" ? `[${names}]` : names;
}

/** The parameter list stays as it is, but for expressions inside it, so `length` and the order of errors do too. */
export function visitFunction(weaver: Weaver, node: AnyFunction, role: Role = {}): void {
  const { body } = node;
  const generated = weaver.file.generatedKind(node);
  if (body === null || weaver.verbatim.has(node) || generated === "helper") return;
  const statements: readonly Node[] = body.type === "BlockStatement" ? body.body : [];
  if (statements[0]?.type === "ExpressionStatement" && statements[0].directive === "use asm") return;
  const isArrow = node.type === "ArrowFunctionExpression";
  const parameters = node.params.filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");
  const names = parameters.flatMap(namesOf);
  const given = role.name ?? weaver.names.get(node);
  const name = node.id && !role.name ? { ...given, name: node.id.name } : given;
  const site = functionSite(weaver.context.site, name, parameters.map(parameterLabel));
  const scope = extend(weaver.context.scope, [...names, ...namesOf(node.id), ...(isArrow ? [] : ["arguments"])]);
  const self = isArrow ? weaver.context.self : { used: false };
  const frame = newFrame();
  weaver.within({ site, scope, self, frame: undefined, quiet: false }, () => {
    for (const parameter of parameters) visitPattern(weaver, parameter);
    const entry = generated ? undefined : weaver.point("ENTRY", node.start);
    weaver.within({ frame, scope: extend(scope, bodyNames(statements)) }, () => {
      if (body.type === "BlockStatement") weaver.statements(statements);
      else visitReturned(weaver, body, body.start);
    });
    const target = (role.target ?? (self.used && !isArrow)) ? [shown("this", Slot.TARGET_FIRST)] : [];
    const log = entry && weaver.log(entry, ...target, "args=(", ...argumentParts(names, statements), ")");
    const start = `${role.prelude ?? ""}${declared(weaver, frame)}${log ? `${log};` : ""}`;
    if (body.type !== "BlockStatement") {
      if (start !== "") weaver.edits.wrap(body, `{${start}return(`, ")}");
      return;
    }
    const directive = lastDirective(statements);
    if (start !== "") weaver.edits.after(directive?.end ?? body.start + 1, directive ? `;${start}` : start);
    const end = fallsOffEnd(statements) && !generated ? weaver.point("RETURN", body.end - 1) : undefined;
    if (end) weaver.edits.before(body.end - 1, `;${weaver.log(end)}`);
  });
}

function argumentParts(names: readonly string[], body: readonly Node[]): Part[] {
  // A function that is declared in the body has already replaced the parameter of its name.
  const isHidden = (name: string): boolean =>
    body.some((node) => node.type === "FunctionDeclaration" && node.id?.name === name);
  return names.flatMap((name, index) => [`${index > 0 ? ", " : ""}${name}=`, isHidden(name) ? "?" : shown(name)]);
}

export function fallsOffEnd(statements: readonly Node[]): boolean {
  return !statements.some(({ type }) => type === "ReturnStatement" || type === "ThrowStatement");
}

function visitReturned(weaver: Weaver, value: Node, offset: number): void {
  weaver.value(value);
  const point = weaver.point("RETURN", offset);
  if (point) weaver.observe(value, point, (result) => [shown(result, Slot.RETURNED)]);
}

export function visitReturn(weaver: Weaver, node: ReturnStatement): void {
  if (node.argument) visitReturned(weaver, node.argument, node.start);
  // A bare `return` must stay bare: an async generator awaits any value, even undefined.
  const point = node.argument ? undefined : weaver.point("RETURN", node.start);
  if (point) {
    weaver.edits.before(node.start, `{${weaver.log(point)};`);
    weaver.edits.after(node.end, "}");
  }
}
