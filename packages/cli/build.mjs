// Bundles `logweave run` and the preload, with core, the parser and the bridges, into dist/bundle.cjs. As one script,
// V8 can keep it compiled between runs, which it cannot do for ES modules on every Node: see src/bundle/load-bundle.ts.
import { createHash } from "node:crypto";
import { renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { withClassNames } from "../../scripts/tidy.mjs";

/** @param {string} entry @param {import("esbuild").BuildOptions} options */
async function bundled(entry, options) {
  const absWorkingDir = fileURLToPath(new URL(".", import.meta.url));
  const common = { absWorkingDir, entryPoints: [entry], bundle: true, target: "node20.19" };
  const { outputFiles } = await build({ ...common, ...options, platform: "node", write: false });
  return outputFiles[0]?.text ?? "";
}

/** The file appears whole, so a running test never loads half of it. @param {string} name @param {string} text */
function write(name, text) {
  const file = fileURLToPath(new URL(`dist/${name}`, import.meta.url));
  writeFileSync(`${file}.${process.pid}`, text);
  renameSync(`${file}.${process.pid}`, file);
}

const contents = await bundled("src/bundle/contents.ts", { format: "cjs", define: { "import.meta.url": "bundleUrl" } });
// Every process reads this text, so it has no spare white space. Names stay, for stack traces.
const compact = await transform(withClassNames(contents), { minifyWhitespace: true, lineLimit: 200 });
// The bundle is read as Latin-1, which is quickest. esbuild escapes strings, but not regular expressions.
const code = compact.code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
const hash = createHash("sha256").update(code).digest("hex").slice(0, 16);
write("bundle.cjs", `/*${hash}*/(function (module, require, bundleUrl) {${code}})`);
// The preload's entry is one file, since each further import would add to every start.
write("register.js", await bundled("src/register.ts", { format: "esm" }));
