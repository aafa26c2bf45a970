// The CommonJS form of a package, for loaders that cannot require an ES module, such as jest's. Node itself takes the
// ES module for `require` too, through the "module-sync" condition, so that a process has one copy of each class.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { transform } from "esbuild";
import { withClassNames } from "./tidy.mjs";

/** @typedef {{ path: string, text: string }} File */

/**
 * The CommonJS files and declarations that a package's `exports` name, with the chunks that they need.
 * @param {string} folder @param {import("./packages.mjs").Manifest} manifest @param {File[]} modules Its ES modules.
 * @returns {Promise<File[]>}
 */
export async function commonJsFiles(folder, manifest, modules) {
  const entries = JSON.stringify(manifest.exports).match(/\.\/dist\/[\w-]+(?=\.cjs)/g) ?? [];
  const needed = new Set(entries.map((entry) => `${basename(entry)}.js`));
  const byName = new Map(modules.map((file) => [basename(file.path), file]));
  /** @type {Promise<File>[]} */
  const converted = [];
  // The loop also visits the names that it adds.
  for (const name of needed) {
    const file = byName.get(name);
    if (file === undefined) throw new Error(`${manifest.name} exports ${name}, which src/ has no entry for`);
    for (const [, chunk] of file.text.matchAll(CHUNK)) needed.add(`${chunk}.js`);
    // A chunk is named for its content, so one that exists is up to date.
    if (!name.startsWith("chunk-") || !existsSync(commonJsPath(file.path))) converted.push(toCommonJs(file));
  }
  const declarations = entries.map((entry) => ({ path: join(folder, `${entry}.d.cts`), text: declaration(entry) }));
  return [...(await Promise.all(converted)), ...declarations];
}

/** @param {string} path */
const commonJsPath = (path) => path.replace(/\.js$/, ".cjs");

const CHUNK = /"\.\/(chunk-\w+)\.js"/g;

/** Converted file by file, since esbuild shares chunks between entries only in ES modules. @param {File} file */
async function toCommonJs({ path, text }) {
  const source = text.replace(CHUNK, '"./$1.cjs"');
  const banner = ['"use strict";'];
  if (source.includes("import.meta.url")) banner.push(`const importMetaUrl = ${OWN_URL};`);
  // jest keeps its modules in a cache of its own, which only its `require` shows. Core's watchCopies searches it.
  if (source.includes(REQUIRE_CACHE)) banner.push(`globalThis[${REQUIRE_CACHE}] = require.cache;`);
  const { code } = await transform(source, {
    format: "cjs",
    platform: "node",
    target: "node20.19",
    define: { "import.meta.url": "importMetaUrl" },
    banner: banner.join("\n"),
  });
  return { path: commonJsPath(path), text: withClassNames(code) };
}

const REQUIRE_CACHE = 'Symbol.for("logweave.requireCache")';
const OWN_URL = 'globalThis.process?.getBuiltinModule?.("node:url").pathToFileURL(__filename).href';

/**
 * Both forms share one set of declarations. With two, the Logger of a CommonJS library would not be assignable to the
 * Logger of an ES module application.
 * @param {string} entry
 */
function declaration(entry) {
  return `// @ts-ignore: these are only declarations, so it does not matter that they are an ES module's.
export * from "./${basename(entry)}.js";
`;
}
