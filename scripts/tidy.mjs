// Corrections to what esbuild writes.

/** @param {string} code An ES module. */
export function tidied(code) {
  // esbuild imports chunks for side effects that they do not have, which other bundlers warn about.
  const lean = code.replace(/^import "\.\/chunk-\w+\.js";\n/gm, "");
  return inAscii(withPureClasses(withClassNames(lean)));
}

/**
 * esbuild renames a class that refers to itself to `_Name` or `Name2`, which users would see. (Its `keepNames` would
 * add a call to every closure.)
 * @param {string} code
 */
export function withClassNames(code) {
  const renamed = code.matchAll(/^var (\w+) = (?:\/\* @__PURE__ .*\s*return )?class (_\1|\1\d+)\b/gm);
  const names = new Map(Array.from(renamed, ([, name, other]) => [other, name]));
  return names.size === 0 ? code : code.replace(/\b(?:_\w+|[A-Z]\w*\d)\b/g, (word) => names.get(word) ?? word);
}

/**
 * A bundler keeps a class with static or computed members even if nothing uses it, and with it all that it refers to.
 * Our classes have no effect outside themselves, and this tells the bundler so. (V8 would parse an arrow function twice.)
 * @param {string} code
 */
function withPureClasses(code) {
  return code.replace(/^var (\w+) = class (?:\1 )?(.*\{\n(?: .*\n|\n)*\});$/gm, (whole, name, rest) =>
    /^ {2}(static |\[)/m.test(rest)
      ? `var ${name} = /* @__PURE__ */ (function () { return class ${name} ${rest}; })();`
      : whole,
  );
}

/**
 * One character outside ASCII makes Node decode and parse the whole file more slowly. esbuild leaves them in regular
 * expressions, where an escape means the same. In a raw template it would not, so such lines stay.
 * @param {string} code
 */
function inAscii(code) {
  const escaped = (/** @type {string} */ char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replace(/^.*[\x80-\uffff].*$/gm, (line) =>
    line.includes("`") && line.includes(".raw") ? line : line.replace(/[\x80-\uffff]/g, escaped),
  );
}
