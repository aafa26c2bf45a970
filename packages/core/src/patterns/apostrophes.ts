/** A doubled apostrophe, a placeholder with at most one level of braces inside it, or a quoted section. */
const TOKEN = /''|\{(\d{1,4})(?:[^{}]|\{[^{}]*\})*\}|'((?:[^']|'')*)('?)/g;
const APOSTROPHE = /''|\{\d(?:[^{}]|\{[^{}]*\})*\}|'/g;

/**
 * In a MessageFormat pattern an apostrophe starts a quoted section, so "can't find {0}" loses both the apostrophe
 * and its argument. This doubles the lone apostrophes of such a pattern, and leaves any other pattern as it is.
 */
export function withPlainApostrophes(pattern: string, parameterCount: number): string {
  if (!pattern.includes("'") || hasSoundQuotes(pattern, parameterCount)) return pattern;
  return pattern.replace(APOSTROPHE, (token) => (token === "'" ? "''" : token));
}

/** Whether each quoted section is closed, does not start inside a word, and hides no parameter's only placeholder. */
function hasSoundQuotes(pattern: string, parameterCount: number): boolean {
  const shown = new Set<number>();
  const hidden: number[] = [];
  for (const { 1: index, 2: quoted, 3: closing, index: at } of pattern.matchAll(TOKEN)) {
    if (index !== undefined) shown.add(Number(index));
    if (quoted === undefined) continue;
    const quotesBrace = /^[{}]/.test(quoted);
    const afterWord = /[^\s!-|~]|[\dA-Za-z}]/.test(pattern[at - 1] ?? "");
    if (!quotesBrace && (closing === "" || afterWord)) return false;
    for (const [, digits] of quoted.matchAll(/\{(\d+)[,}]/g)) hidden.push(Number(digits));
  }
  return hidden.every((index) => index >= parameterCount || shown.has(index));
}
