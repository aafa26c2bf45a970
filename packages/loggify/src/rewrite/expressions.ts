import type { Node } from "oxc-parser";
import { annotated } from "./annotations.ts";
import { visitCall, visitImport, visitNew } from "./calls.ts";
import { visitClass, visitObject } from "./classes.ts";
import { visitFunction, withOwnFrame } from "./functions.ts";
import { keepTexts } from "./idioms.ts";
import { type Around, quotedValue, visitMember, visitRead } from "./members.ts";
import { visitBinary, visitCast, visitUnary } from "./operators.ts";
import { visitAssignment, visitUpdate } from "./stores.ts";
import { isAnonymous } from "./syntax.ts";
import { shown, type Weaver } from "./weaver.ts";

/** Each level adds brackets, and engines limit how deep those may nest. What lies deeper stays as it is. */
const MAX_DEPTH = 150;

/** Visits an expression whose value is used, and puts around it what its points need. */
export function visitValue(weaver: Weaver, node: Node): void {
  const { frame } = weaver.context;
  if (weaver.depth >= MAX_DEPTH) return;
  // An anonymous function needs no temporaries, and must stay where it gets its name.
  if (frame === undefined && !isAnonymous(node)) {
    withOwnFrame(weaver, node, () => visitValue(weaver, node));
    return;
  }
  const used = frame?.used ?? 0;
  const around: Around = { before: [], after: [], link: (link, outer) => visitLink(weaver, link, outer, false) };
  keepTexts(weaver, node);
  weaver.depth++;
  annotated(weaver, node, () => visitParts(weaver, node, around));
  weaver.depth--;
  const before = around.before.map((code) => `${code},`).join("");
  if (around.after.length > 0) {
    const result = weaver.temporary();
    weaver.edits.wrap(node, `(${before}${result}=`, `,${around.after.map((log) => log(result))},${result})`);
  } else if (before !== "") weaver.edits.wrap(node, `(${before}`, ")");
  if (frame) frame.used = used;
}

/** Only the last link of an optional chain has a value that can be taken. */
function visitLink(weaver: Weaver, node: Node, around: Around, isLast: boolean): void {
  if (node.type === "TSNonNullExpression") visitLink(weaver, node.expression, around, isLast);
  else if (node.type === "CallExpression") visitCall(weaver, node, around, isLast);
  else if (node.type === "MemberExpression") {
    if (isLast) visitRead(weaver, node, around);
    else visitMember(weaver, node, around, false);
  }
}

function visitParts(weaver: Weaver, node: Node, around: Around): unknown {
  const all = (nodes: readonly (Node | null)[]): void => {
    for (const part of nodes) {
      if (part?.type === "SpreadElement") quotedValue(weaver, part.argument);
      else weaver.value(part);
    }
  };
  if (isConstant(weaver, node)) {
    const point = weaver.point("CONST", node.start);
    return point && around.after.push((result) => weaver.log(point, shown(result)));
  }
  switch (node.type) {
    case "Identifier": {
      const point = weaver.point("LOAD", node.start, node.name);
      return point && around.after.push((result) => weaver.log(point, `${node.name} => `, shown(result)));
    }
    case "ThisExpression":
      weaver.context.self.used = true;
      return;
    case "MemberExpression":
    case "CallExpression":
      return visitLink(weaver, node, around, true);
    case "ChainExpression":
      return visitLink(weaver, node.expression, around, true);
    case "TaggedTemplateExpression":
      return visitCall(weaver, node, around, true);
    case "ImportExpression":
      return visitImport(weaver, node, around);
    case "NewExpression":
      return visitNew(weaver, node, around);
    case "AssignmentExpression":
      return visitAssignment(weaver, node, around);
    case "UpdateExpression":
      return visitUpdate(weaver, node, around);
    case "BinaryExpression":
      return visitBinary(weaver, node, around);
    case "UnaryExpression":
      return visitUnary(weaver, node, around);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return visitCast(weaver, node, around);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return visitFunction(weaver, node);
    case "ClassExpression":
      return visitClass(weaver, node);
    case "ObjectExpression":
      return visitObject(weaver, node);
    case "JSXElement":
    case "JSXFragment":
      return visitMarkup(weaver, node);
    case "ArrayExpression":
      return all(node.elements);
    case "TemplateLiteral":
    case "SequenceExpression":
      return all(node.expressions);
    case "LogicalExpression":
      return all([node.left, node.right]);
    case "ConditionalExpression":
      return all([node.test, node.consequent, node.alternate]);
    case "YieldExpression":
      return node.delegate && node.argument ? quotedValue(weaver, node.argument) : weaver.value(node.argument);
    case "AwaitExpression":
      return weaver.value(node.argument);
    case "ParenthesizedExpression":
    case "TSNonNullExpression":
    case "TSInstantiationExpression":
      return weaver.value(node.expression);
    default:
      return;
  }
}

function isConstant(weaver: Weaver, node: Node): boolean {
  if (node.type === "Identifier") return /^(undefined|NaN|Infinity)$/.test(node.name) && !weaver.isLocal(node);
  if (node.type === "TemplateLiteral") return node.expressions.length === 0;
  if (node.type !== "UnaryExpression") return node.type === "Literal";
  const { operator, argument } = node;
  return operator === "-" && argument.type === "Literal" && /^(number|bigint)$/.test(typeof argument.value);
}

/** Only what stands in braces is JavaScript: tags, text and quoted attributes stay as they are. */
function visitMarkup(weaver: Weaver, node: Node | null): void {
  if (node?.type === "JSXExpressionContainer" || node?.type === "JSXSpreadChild") weaver.value(node.expression);
  else if (node?.type === "JSXSpreadAttribute") weaver.value(node.argument);
  else if (node?.type === "JSXAttribute") visitMarkup(weaver, node.value);
  else if (node?.type === "JSXElement" || node?.type === "JSXFragment") {
    const attributes = node.type === "JSXElement" ? node.openingElement.attributes : [];
    for (const part of [...attributes, ...node.children]) visitMarkup(weaver, part);
  }
}
