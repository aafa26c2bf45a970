import { Level } from "@logweave/core";
import { parseExpression } from "./expression.ts";
import { ACTIONS, type Action, type Point } from "./point.ts";
import { Scanner } from "./scanner.ts";

/** `ACTION[,ACTION]...=LEVEL[:EXPRESSION]`, parsed. */
export interface Rule {
  readonly actions: ReadonlySet<Action>;
  readonly level: Level;
  readonly test: ((point: Point) => boolean) | undefined;
}

const LEVELS = ["OFF", "FATAL", "SEVERE", "WARNING", "INFO", "CONFIG", "FINE", "FINER", "FINEST"];
const ALIASES = ["ERROR", "WARN", "DEBUG", "TRACE"];

/** Parses rules, each text holding one a line. Throws a SyntaxError that points at the column. */
export function parseRules(texts: readonly string[]): Rule[] {
  return texts.flatMap((text) => text.split(/\r?\n/).filter((line) => line.trim() !== "")).map(parseRule);
}

function parseRule(text: string): Rule {
  const scanner: Scanner = new Scanner(text);
  const actions = new Set<Action>();
  do {
    const name = word(scanner, "action", [...ACTIONS, "ALL"]);
    for (const action of name === "ALL" ? ACTIONS : [name as Action]) actions.add(action);
  } while (scanner.take(","));
  if (!scanner.take("=")) scanner.fail('expected "," or "=": a rule is ACTION[,ACTION]...=LEVEL[:EXPRESSION]');
  const level = Level.parse(word(scanner, "level", [...LEVELS, ...ALIASES]));
  const test = scanner.take(":") ? parseExpression(scanner) : undefined;
  if (!scanner.atEnd()) {
    const valid = test ? "one of ==, !=, =*, =~, <, <=, >, >=, &&, ||" : '":" and an expression';
    scanner.fail(`expected ${valid}, or the end of the rule`);
  }
  return { actions, level, test };
}

function word(scanner: Scanner, kind: string, valid: readonly string[]): string {
  const at = scanner.position();
  const written = scanner.take(/\w+/y);
  const name = written?.toUpperCase() ?? "";
  if (valid.includes(name)) return name;
  const problem = written === undefined ? `the ${kind} is missing` : `unknown ${kind} "${written}"`;
  return scanner.fail(`${problem}; expected one of ${valid.join(", ")}`, at);
}
