// Rules in the source: `@Loggify(...)` as a comment or a decorator, and `$$loggifierRules`.
import type { Comment, Decorator, Node } from "oxc-parser";
import { parseRules, type Rule } from "../rules/rule.ts";
import { definitionOf, dottedName, isClass, startOf, stringOf, unexported } from "./syntax.ts";
import type { Weaver } from "./weaver.ts";

const RULES_VARIABLE = "$$loggifierRules";

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
/** At the start of a line of a comment. The arguments are optional here so that bad ones can be reported. */
const ANNOTATION = new RegExp(`^[ \\t*/]*@Loggify\\s*\\((?:((?:${STRING.source}|[\\s*,[\\]{}])*)\\))?`, "gm");

function rulesAt(weaver: Weaver, offset: number, texts: readonly (string | undefined)[]): Rule[] {
  if (texts.length === 0 || texts.includes(undefined)) {
    throw weaver.file.error(offset, "loggification rules must be written out as strings");
  }
  try {
    return parseRules(texts as string[]);
  } catch (error) {
    throw weaver.file.error(offset, (error as Error).message);
  }
}

function commentRules(weaver: Weaver, comment: Comment): Rule[] {
  const unquote = (text: string): string =>
    text.slice(1, -1).replace(/\\(["'\\n])/g, (_, escaped) => (escaped === "n" ? "\n" : escaped));
  return [...comment.value.matchAll(ANNOTATION)].flatMap(([, list]) =>
    rulesAt(weaver, comment.start, list?.match(STRING)?.map(unquote) ?? []),
  );
}

/**
 * Notes what each annotating comment stands before, and returns the rules for the whole file: those of comments at
 * the top level that a blank line follows, or that head the file and are not on a function or class.
 */
export function readComments(weaver: Weaver): Rule[] {
  const { source, comments, program } = weaver.file;
  const ofFile: Rule[] = [];
  for (const [index, comment] of comments.entries()) {
    const rules = comment.value.includes("@Loggify") ? commentRules(weaver, comment) : [];
    if (rules.length === 0) continue;
    let [target, detached] = [comment.end, false];
    for (let next = index + 1; ; next++) {
      const gap = target;
      while (/\s/.test(source.charAt(target))) target++;
      detached ||= /\n\s*\n/.test(source.slice(gap, target));
      if (comments[next]?.start !== target) break;
      target = (comments[next] as Comment).end;
    }
    const statement = program.body.find((node) => node.end > target);
    const topLevel = statement === undefined || startOf(statement) === target;
    const heads = statement === undefined || statement === program.body[0] || statement.type === "ImportDeclaration";
    if (topLevel && (detached || (heads && !definitionOf(statement)))) ofFile.push(...rules);
    else weaver.annotations.set(target, [...(weaver.annotations.get(target) ?? []), ...rules]);
  }
  return ofFile;
}

/** Visits a node under the rules of the comment before it, if there is one. */
export function annotated(weaver: Weaver, node: Node, visit: () => void): void {
  const start = weaver.annotations.size === 0 ? -1 : startOf(node);
  const rules = weaver.annotations.get(start);
  if (rules === undefined) {
    visit();
    return;
  }
  weaver.annotations.delete(start);
  const definition = definitionOf(node);
  weaver.within({}, () => {
    weaver.addRules(rules, definition !== undefined && !isClass(definition));
    visit();
  });
}

/** Applies a class's or member's `@Loggify` decorators, and removes them, since Node cannot run decorators. */
export function applyDecorators(weaver: Weaver, decorators: readonly Decorator[], ofMember: boolean): void {
  for (const [index, decorator] of decorators.entries()) {
    const call = decorator.expression;
    if (call.type !== "CallExpression" || !/(^|\.)Loggify$/.test(dottedName(call.callee) ?? "")) continue;
    const given = call.arguments.flatMap((node) => (node.type === "ArrayExpression" ? node.elements : [node]));
    weaver.addRules(rulesAt(weaver, decorator.start, given.map(stringOf)), ofMember);
    // The decorator may have been all that ended the field before it.
    weaver.edits.blank(decorator, ofMember && index === 0 ? ";" : " ");
  }
}

/** If this declares `$$loggifierRules`, applies them to what follows it and returns true. */
export function applyDeclaredRules(weaver: Weaver, declaration: Node): boolean {
  const node = unexported(declaration);
  let [name, value]: (Node | null | undefined)[] = [];
  if (node.type === "PropertyDefinition" && node.static && !node.computed) [name, value] = [node.key, node.value];
  else if (node.type === "VariableDeclaration" && node.declarations.length === 1) {
    [name, value] = [node.declarations[0]?.id, node.declarations[0]?.init];
  }
  if (name?.type !== "Identifier" || name.name !== RULES_VARIABLE) return false;
  weaver.addRules(rulesAt(weaver, node.start, [joinedString(value)]));
  return true;
}

/** The value of strings joined by `+`. */
function joinedString(node: Node | null | undefined): string | undefined {
  if (node?.type !== "BinaryExpression" || node.operator !== "+") return stringOf(node);
  const [left, right] = [joinedString(node.left), joinedString(node.right)];
  return left === undefined || right === undefined ? undefined : left + right;
}
