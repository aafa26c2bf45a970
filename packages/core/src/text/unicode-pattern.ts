/**
 * A Unicode regular expression, made at first use. As a literal, one with a class such as `\p{L}` would cost
 * milliseconds whenever its file is loaded, since the engine builds the class just to check the syntax.
 */
export function unicodePattern(source: string, flags = ""): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, `${flags}u`);
    return pattern;
  };
}
