import { compileGlob, patternFault } from "./glob.ts";

/** Whether a file is to be loggified, given the paths that it goes by. The first says if it is a dependency. */
export type Selector = (paths: readonly string[]) => boolean;

interface Clause {
  readonly includes: boolean;
  readonly pattern: RegExp;
  readonly namesDependencies: boolean;
}

/** A glob with the `,` or `~` before it. Those characters are plain inside brackets or after a backslash. */
const CLAUSE = /([,~]?)((?:\\.|\[[^\]]*\]|\{[^}]*\}|[^,~])+)/gs;

export const isDependency = (path: string): boolean => /(^|[/!])node_modules([/!]|$)/.test(path);

/**
 * Compiles selectors such as `src/**,lib/**~**.test.js`: `,` includes, `~` excludes, the last match decides, and a
 * leading `~` means "all but". Files in node_modules are included only by a glob that spells out "node_modules".
 */
export function compileSelector(selectors: readonly string[]): Selector {
  const clauses = selectors.flatMap(clausesOf);
  const byDefault = clauses[0]?.includes !== true;
  return (paths) => {
    const dependency = isDependency(paths[0] ?? "");
    const decisive = clauses.findLast(
      ({ includes, pattern, namesDependencies }) =>
        (!dependency || !includes || namesDependencies) && paths.some((path) => pattern.test(path)),
    );
    return decisive?.includes ?? (byDefault && !dependency);
  };
}

function clausesOf(selector: string): Clause[] {
  const matches = [...selector.matchAll(CLAUSE)];
  if (matches.length === 0) throw new SyntaxError(`Bad selector "${selector}": it holds no glob`);
  return matches.map(([, sign, glob = ""]) => {
    try {
      const pattern = compileGlob(glob.trim().replace(/^\.\/|\/$/g, ""), true);
      return { includes: sign !== "~", pattern, namesDependencies: glob.includes("node_modules") };
    } catch (error) {
      throw new SyntaxError(`Bad selector "${selector}": ${patternFault(error)}`);
    }
  });
}
