// ENTRY and RETURN.
import { ValueStyle } from "@logweave/core/internal";
import type { Node, ReturnStatement } from "oxc-parser";
import { asyncBodyIn } from "./compiler-helpers.ts";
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
  const continues = weaver.asyncBodies.has(node);
  const generated = continues ? undefined : weaver.file.generatedKind(node);
  if (body === null || weaver.verbatim.has(node) || generated === "helper") return;
  const statements: readonly Node[] = body.type === "BlockStatement" ? body.body : [];
  if (statements[0]?.type === "ExpressionStatement" && statements[0].directive === "use asm") return;
  const isArrow = node.type === "ArrowFunctionExpression";
  const parameters = node.params.filter((parameter) => parameter.type !== "Identifier" || parameter.name !== "this");
  const names = parameters.flatMap(namesOf);
  const given = role.name ?? weaver.names.get(node);
  const name = node.id && !role.name ? { ...given, name: node.id.name } : given;
  const site = continues
    ? weaver.context.site
    : functionSite(weaver.context.site, name, parameters.map(parameterLabel));
  const scope = extend(weaver.context.scope, [...names, ...namesOf(node.id), ...(isArrow ? [] : ["arguments"])]);
  const self = isArrow || continues ? weaver.context.self : { used: false };
  const started = continues ? weaver.context.start : { used: false };
  const frame = newFrame();
  weaver.within({ site, scope, self, start: started, frame: undefined, quiet: false }, () => {
    for (const parameter of parameters) visitPattern(weaver, parameter);
    const entry = generated || continues ? undefined : weaver.point("ENTRY", node.start);
    weaver.within({ frame, scope: extend(scope, bodyNames(statements)) }, () => {
      if (body.type === "BlockStatement") weaver.statements(statements);
      else visitReturned(weaver, body, body.start);
    });
    const target = (role.target ?? (self.used && !isArrow)) ? [shown("this", ValueStyle.TARGET_FIRST)] : [];
    const log = entry && weaver.log(entry, ...target, "args=(", ...argumentParts(names, statements), ")");
    const ends = body.type === "BlockStatement" && fallsOffEnd(statements) && !generated;
    const end = ends ? weaver.point("RETURN", body.end - 1) : undefined;
    const closing = end && weaver.log(end, ...durationParts(weaver));
    const opening = started?.used && !continues ? keepingStart(weaver, log) : log;
    const start = `${role.prelude ?? ""}${declared(weaver, frame)}${opening ? `${opening};` : ""}`;
    if (body.type !== "BlockStatement") {
      if (start !== "") weaver.edits.wrap(body, `{${start}return(`, ")}");
      return;
    }
    const directive = lastDirective(statements);
    if (start !== "") weaver.edits.after(directive?.end ?? body.start + 1, directive ? `;${start}` : start);
    if (closing) weaver.edits.before(body.end - 1, `;${closing}`);
  });
}

/** Logging ENTRY gives the time, so that a function whose points are off pays for no second test. */
function keepingStart({ startName, logName }: Weaver, entry: string | undefined): string {
  return `var ${startName}=${entry ?? `typeof ${logName}=="function"&&${logName}.now()`}`;
}

/** The part of a RETURN that gives the call's duration. */
function durationParts({ context, startName }: Weaver): Part[] {
  if (context.start === undefined) return [];
  context.start.used = true;
  return [shown(startName, ValueStyle.START)];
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
  const asyncBody = asyncBodyIn(value);
  if (asyncBody) weaver.asyncBodies.add(asyncBody);
  weaver.value(value);
  const point = asyncBody ? undefined : weaver.point("RETURN", offset);
  if (point) weaver.observe(value, point, (result) => [shown(result, ValueStyle.RETURNED), ...durationParts(weaver)]);
}

export function visitReturn(weaver: Weaver, node: ReturnStatement): void {
  if (node.argument) visitReturned(weaver, node.argument, node.start);
  // A bare `return` must stay bare: an async generator awaits any value, even undefined.
  const point = node.argument ? undefined : weaver.point("RETURN", node.start);
  if (point) {
    weaver.edits.before(node.start, `{${weaver.log(point, ...durationParts(weaver))};`);
    weaver.edits.after(node.end, "}");
  }
}
