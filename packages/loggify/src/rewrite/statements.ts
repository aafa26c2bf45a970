import type { CatchClause, ExportDefaultDeclaration, ForInStatement, ForOfStatement, Node } from "oxc-parser";
import { annotated, applyDeclaredRules } from "./annotations.ts";
import { visitClass } from "./classes.ts";
import { visitFunction, visitReturn } from "./functions.ts";
import { quotedValue } from "./members.ts";
import { earlyStart } from "./module.ts";
import { blockNames, bodyNames, extend } from "./scope.ts";
import { logStored, visitDeclaration, visitPattern } from "./stores.ts";
import { namesOf, unwrap } from "./syntax.ts";
import { shown, type Weaver } from "./weaver.ts";

/** Visits a list of statements, whose declarations the caller has put in scope. */
export function visitStatements(weaver: Weaver, nodes: readonly Node[]): void {
  weaver.within({}, () => {
    for (const node of nodes) if (!applyDeclaredRules(weaver, node)) visitStatement(weaver, node);
  });
}

function visitStatement(weaver: Weaver, node: Node | null | undefined): void {
  if (!node) return;
  const { frame } = weaver.context;
  const used = frame?.used ?? 0;
  annotated(weaver, node, () => visitParts(weaver, node));
  weaver.edits.terminate(node);
  if (frame) frame.used = used;
}

function scoped(weaver: Weaver, names: readonly string[], visit: () => void): void {
  weaver.within({ scope: extend(weaver.context.scope, names) }, visit);
}

/** Visits an expression and logs its value. */
function visitLogged(weaver: Weaver, action: "THROW" | "SWITCH", offset: number, value: Node): void {
  weaver.value(value);
  const point = weaver.point(action, offset);
  if (point) weaver.observe(value, point, (result) => [shown(result)]);
}

function visitParts(weaver: Weaver, node: Node): unknown {
  switch (node.type) {
    case "ExpressionStatement":
      if (typeof node.directive === "string") return;
      weaver.value(node.expression);
      // A bracket at the start of a line would continue the line before.
      return weaver.edits.isWrappedAt(node.start) && weaver.edits.before(node.start, "0,");
    case "VariableDeclaration":
      return visitDeclaration(weaver, node);
    case "FunctionDeclaration":
      return visitFunction(weaver, node, { prelude: earlyStart(weaver, node) });
    case "ClassDeclaration":
      return visitClass(weaver, node);
    case "ReturnStatement":
      return visitReturn(weaver, node);
    case "ThrowStatement":
      return visitLogged(weaver, "THROW", node.start, node.argument);
    case "BlockStatement":
      return scoped(weaver, blockNames(node.body), () => visitStatements(weaver, node.body));
    case "IfStatement":
      weaver.value(node.test);
      visitStatement(weaver, node.consequent);
      return visitStatement(weaver, node.alternate);
    case "WhileStatement":
    case "DoWhileStatement":
      weaver.value(node.test);
      return visitStatement(weaver, node.body);
    case "ForStatement":
      return scoped(weaver, blockNames([node.init]), () => {
        if (node.init?.type === "VariableDeclaration") visitDeclaration(weaver, node.init);
        else weaver.value(node.init);
        weaver.value(node.test);
        weaver.value(node.update);
        visitStatement(weaver, node.body);
      });
    case "ForInStatement":
    case "ForOfStatement":
      return scoped(weaver, blockNames([node.left]), () => visitLoop(weaver, node));
    case "SwitchStatement":
      visitLogged(weaver, "SWITCH", node.start, node.discriminant);
      return scoped(weaver, blockNames(node.cases.flatMap(({ consequent }) => consequent)), () => {
        for (const { test, consequent } of node.cases) {
          weaver.value(test);
          visitStatements(weaver, consequent);
        }
      });
    case "TryStatement":
      visitStatement(weaver, node.block);
      if (node.handler) visitCatch(weaver, node.handler);
      return visitStatement(weaver, node.finalizer);
    case "LabeledStatement":
      return visitStatement(weaver, node.body);
    case "WithStatement":
      // In the body every name, an injected one too, would first be looked up on the object.
      return weaver.value(node.object);
    case "ExportNamedDeclaration":
      return (
        node.declaration && annotated(weaver, node.declaration, () => visitParts(weaver, node.declaration as Node))
      );
    case "ExportDefaultDeclaration":
      return visitDefault(weaver, node);
    case "TSExportAssignment":
      return quotedValue(weaver, node.expression);
    case "TSModuleDeclaration": {
      const body = node.declare ? [] : (node.body?.body ?? []);
      return scoped(weaver, bodyNames(body), () => visitStatements(weaver, body));
    }
    default:
      return;
  }
}

function visitDefault(weaver: Weaver, { declaration }: ExportDefaultDeclaration): void {
  weaver.names.set(unwrap(declaration), { name: "default" });
  if (declaration.type === "ClassDeclaration") visitClass(weaver, declaration, true);
  else if (declaration.type === "FunctionDeclaration") visitParts(weaver, declaration);
  // A bare name may be that of a type.
  else quotedValue(weaver, declaration);
}

function visitLoop(weaver: Weaver, { left, right, body }: ForInStatement | ForOfStatement): void {
  const target = left.type === "VariableDeclaration" ? (left.declarations[0]?.id as Node) : left;
  visitPattern(weaver, target);
  quotedValue(weaver, right);
  visitStatement(weaver, body);
  const logs = logStored(weaver, target);
  if (logs.length === 0) return;
  weaver.edits.before(body.start, `{${logs};`);
  weaver.edits.after(body.end, "}");
}

/** CATCH. A clause without a name for what it caught is given one. */
function visitCatch(weaver: Weaver, { param, body, start }: CatchClause): void {
  const point = weaver.point("CATCH", start);
  scoped(weaver, namesOf(param), () => {
    visitPattern(weaver, param);
    visitStatement(weaver, body);
  });
  if (point === undefined) return;
  const name = param?.type === "Identifier" ? param.name : `${weaver.logName}c`;
  const log = `${weaver.log(point, shown(name))};`;
  if (param === null) weaver.edits.before(body.start, `(${name})`);
  if (param === null || param.type === "Identifier") weaver.edits.after(body.start + 1, log);
  else {
    // `catch ({ code }) {…}` becomes `catch (c) { log; let { code } = (c); {…} }`.
    weaver.edits.before(param.start, `${name}){${log}let `);
    weaver.edits.after(Math.max(param.end, param.typeAnnotation?.end ?? 0), `=(${name}`);
    weaver.edits.before(body.start, ";");
    weaver.edits.after(body.end, "}");
  }
}
