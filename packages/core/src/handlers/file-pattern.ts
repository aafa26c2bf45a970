/**
 * The absolute path that a FileHandler's pattern gives. `%t` and `%h` start afresh in the temporary and the home
 * folder. A generation or unique number that matters, and has no `%g` or `%u` to stand in, is added after a dot.
 */
export function patternPath(pattern: string, count: number): (generation: number, unique: number) => string {
  const os = process.getBuiltinModule("node:os");
  const path = process.getBuiltinModule("node:path");
  const tokens: string[] = pattern.match(/%[thgu%]|[^%]+|%/gi) ?? [];
  const kinds = tokens.map((token) => token.toLowerCase());
  const restart = kinds.findLastIndex((kind) => kind === "%t" || kind === "%h");
  // Resolved now, since the program may change its working folder between rotations.
  const base = restart === -1 ? process.cwd() : path.resolve(kinds[restart] === "%t" ? os.tmpdir() : os.homedir());
  return (generation, unique) => {
    const values = new Map([
      ["%g", `${generation}`],
      ["%u", `${unique}`],
      ["%%", "%"],
    ]);
    let name = "";
    for (const token of tokens.slice(restart + 1)) name += values.get(token.toLowerCase()) ?? token;
    if (count > 1 && !kinds.includes("%g")) name += `.${generation}`;
    if (unique > 0 && !kinds.includes("%u")) name += `.${unique}`;
    return restart === -1 ? path.resolve(base, name) : path.join(base, name);
  };
}
