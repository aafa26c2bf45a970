import { readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * esbuild makes a chunk for each set of entries that share code, and each chunk adds about a millisecond to importing
 * core. This plugin has the entries that are used beside the main one import all that it does, so they share its
 * chunks. No code is added, since those imports are unused.
 * @param {string} core The package's folder.
 * @returns {import("esbuild").Plugin}
 */
export function fewerChunks(core) {
  const main = readFileSync(join(core, "src/index.ts"), "utf8");
  const imports = Array.from(main.matchAll(/ from ("\.[^"]+");$/gm), ([, path]) => `import ${path};`).join("");
  return {
    name: "fewer-chunks",
    setup(build) {
      /** @param {RegExp} filter @param {string} text */
      const append = (filter, text) =>
        build.onLoad({ filter }, ({ path }) => ({ contents: readFileSync(path, "utf8") + text, loader: "ts" }));
      append(/src[\\/](bridge|internal|testing)\.ts$/, imports);
      append(/src[\\/]runtime\.ts$/, 'import "./logger.ts";');
    },
  };
}
