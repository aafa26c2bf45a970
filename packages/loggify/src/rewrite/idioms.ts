// Code that other tools recognise by its text: Node finds a CommonJS module's export names that way, and bundlers
// their dependencies and constants. It must stay as it is written.
import type { CallExpression, NewExpression, Node } from "oxc-parser";
import { helperCalled } from "./compiler-helpers.ts";
import { dottedName, isFunction, keyName, stringOf, unwrap } from "./syntax.ts";
import type { Weaver } from "./weaver.ts";

const EXPORTS = /^(module\.)?exports$/;

/** An object whose members are replaced or found by text, such as the `process.env` of `process.env.NODE_ENV`. */
export function isFixedObject(node: Node): boolean {
  if (node.type !== "MemberExpression" && node.type !== "MetaProperty") return false;
  return /^(process\.env$|module\.(exports|hot)$|import\.meta)/.test(dottedName(node) ?? "");
}

/** `require("x")`, alone or inside a compiler's helper. It stands for an import declaration, and like one is no point. */
export function isRequire(node: Node): boolean {
  if (node.type !== "CallExpression" || node.arguments[0] === undefined) return false;
  const [callee, first] = [dottedName(node.callee) ?? "", node.arguments[0]];
  if (/^require(\.(resolve|context))?$/.test(callee)) return stringOf(first) !== undefined;
  return /(^|\.)(__export(Star)?|_interopRequireWildcard)$/.test(callee) && isRequire(first);
}

/** The parts of an expression, or of a member of an object or class, that it turns into text if they are functions. */
function partsUsedAsText(node: Node): readonly Node[] {
  if (node.type === "TemplateLiteral") return node.expressions;
  if (node.type === "BinaryExpression") return /^(\+|[<>]=?)$/.test(node.operator) ? [node.left, node.right] : [];
  if (node.type === "CallExpression") return dottedName(node.callee) === "String" ? node.arguments : [];
  if (node.type !== "MemberExpression") return "key" in node && "computed" in node && node.computed ? [node.key] : [];
  return node.computed ? [node.property] : dottedName(node.property) === "toString" ? [node.object] : [];
}

/** Notes the functions whose text a node uses, as in `"(" + function () {} + ")()"`. Those stay as written. */
export function keepTexts(weaver: Weaver, node: Node): void {
  for (const part of partsUsedAsText(node)) if (isFunction(unwrap(part))) weaver.verbatim.add(unwrap(part));
}

/** Whether Node reads export names out of what is assigned to this target. */
export function listsExports(target: Node, value: Node): boolean {
  return value.type === "ObjectExpression" && dottedName(target) === "module.exports";
}

/**
 * For a call that is such an idiom, the parts inside it that may still be loggified; otherwise undefined.
 * `text` gives the source of a node.
 */
export function partsOfIdiom(node: CallExpression | NewExpression, text: (node: Node) => string): Node[] | undefined {
  const callee = dottedName(node.callee) ?? "";
  const [first, second, third] = node.arguments;
  if (first === undefined) return undefined;
  if (isRequire(node)) return [];
  // How esbuild, and so tsx, keeps a function's name.
  if (callee === "__name" && stringOf(second) !== undefined) return [first];
  // The getters of a module's exports.
  if (/^__?export$/.test(helperCalled(node) ?? "")) return [];
  if (callee.startsWith("import.meta.") || callee.startsWith("module.hot.")) return node.arguments.filter(isFunction);
  if (callee === "URL" && second && dottedName(second) === "import.meta.url") return [];
  if (/^(Shared)?Worker$/.test(callee) && first.type === "NewExpression") return partsOfIdiom(first, text);
  if (callee === "Object.defineProperty" && EXPORTS.test(dottedName(first) ?? "")) {
    if (stringOf(second) === undefined || third?.type !== "ObjectExpression") return undefined;
    return third.properties.flatMap((property) =>
      property.type === "Property" && keyName(property.key, property.computed) === "value" ? [property.value] : [],
    );
  }
  // Babel's `export *`.
  const loop = node.callee.type === "MemberExpression" && first.type === "FunctionExpression";
  return loop && /^Object\.keys\([\w$]+\)\.forEach$/.test(text(node.callee)) && text(first).includes("__esModule")
    ? []
    : undefined;
}
