import { reasonOf } from "../process/faults.ts";
import { showValue } from "../render/text-renderer.ts";

/** A rule that was broken, and how. */
export interface Violation {
  readonly rule: string;
  readonly detail: string;
}

/** Thrown by a kit. Its message names every broken rule. */
export class ConformanceError extends Error {
  override name = "ConformanceError";
  readonly violations: readonly Violation[];

  constructor(violations: readonly Violation[]) {
    super(violations.map(({ rule, detail }) => `Broken rule "${rule}": ${detail}`).join("\n"));
    this.violations = violations;
  }
}

/** The kit was called wrongly, which says nothing about any rule. */
export class Misuse extends TypeError {}

/** Checks, by the names of their rules. A check throws when its rule is broken. */
export type Rules<Subject> = Record<string, (subject: Subject) => Promise<void>>;

/** Runs every check, each inside `around`, and throws if any failed. */
export async function checkRules<Subject>(
  rules: Rules<Subject>,
  around: (check: (subject: Subject) => Promise<void>) => Promise<void>,
): Promise<void> {
  const violations: Violation[] = [];
  for (const [rule, check] of Object.entries(rules)) {
    await around(check).catch((error) => {
      if (error instanceof Misuse) throw error;
      violations.push({ rule, detail: reasonOf(error) });
    });
  }
  if (violations.length > 0) throw new ConformanceError(violations);
}

/** Compares plain data. */
export function expectSame(what: string, actual: unknown, expected: unknown): void {
  if (JSON.stringify(actual) === JSON.stringify(expected)) return;
  throw new Error(`${what}: expected ${showValue(expected)}, got ${showValue(actual)}`);
}

/** Every message of the kits has this form, by which it is found again in any output. */
export const mark = (label: string | number): string => `logweave-kit-${label}-end`;

/** The labels of the marks in a text, in order. */
export const marksIn = (text: string): string[] =>
  Array.from(text.matchAll(/logweave-kit-(\w+)-end/g), (match) => match[1] as string);
