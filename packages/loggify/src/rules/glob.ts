/** Escapes, classes, counts, alternatives and wildcards; then what is special in a regular expression only. */
const TOKEN = /\\.|\[(?:\\.|[^\]\\])+\]|\{\d+(?:,\d*)?\}|\{[^{}]*\}|\*\*\*|\*\*\/|\*\*|[*?.+^$]/gs;

const WILDCARDS: Record<string, string> = {
  "?": "[^/!]",
  "*": "[^/!]*",
  "**": "[^!]*",
  "**/": "(?:[^!]*/)?",
  "***": ".*",
};

function translate(glob: string): string {
  return glob.replace(TOKEN, (token) => {
    if (token.length === 1 || token.startsWith("*")) return WILDCARDS[token] ?? `\\${token}`;
    if (!/^\{(?!\d+(,\d*)?\})/.test(token)) return token;
    return `(?:${token.slice(1, -1).split(",").map(translate).join("|")})`;
  });
}

/**
 * Compiles a glob that must match a whole text. `?` and `*` stop at `/` and at `!`, which separates an archive from
 * its entry; `**` crosses `/`, and `***` both. Classes, groups, `|` and counts are those of regular expressions.
 * With `inside`, all that lies within a matching folder or archive matches too. Throws a SyntaxError.
 */
export function compileGlob(glob: string, inside = false): RegExp {
  // Compiled alone first, so that a stray bracket cannot pair up with those added here.
  const { source } = new RegExp(translate(glob), "s");
  return new RegExp(`^(?:${source})${inside ? "(?:[/!].*)?" : ""}$`, "s");
}

/** Why a pattern did not compile, without the pattern itself. */
export function patternFault(error: unknown): string {
  return ((error as Error).message.split(": ").at(-1) as string).toLowerCase();
}
