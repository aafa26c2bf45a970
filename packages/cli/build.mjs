// Bundles `logweave run` and the preload, with core, the parser and the bridges, into dist/bundle.cjs. As one script,
// V8 can keep it compiled between runs, which it cannot do for ES modules on every Node: see src/bundle/load-bundle.ts.
import { createHash } from "node:crypto";
import { renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["src/bundle/contents.ts"],
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20.19",
  define: { "import.meta.url": "bundleUrl" },
  // Reading the file is a good part of the time that remains. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 120,
  write: false,
});
// esbuild renames a class that refers to itself to `_Name`, which users would see.
const bundled = outputFiles[0]?.text ?? "";
const renamed = new Set(Array.from(bundled.matchAll(/\b(\w+)=\s*class _\1\b/g), (match) => match[1]));
const code = bundled
  .replace(/\b_(\w+)/g, (whole, name) => (renamed.has(name) ? name : whole))
  // The bundle is read as Latin-1, which is quickest. esbuild escapes strings, but not regular expressions.
  .replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
const hash = createHash("sha256").update(code).digest("hex").slice(0, 16);
const file = fileURLToPath(new URL("dist/bundle.cjs", import.meta.url));
// The file appears whole, so a running test never loads half of it.
writeFileSync(`${file}.${process.pid}`, `/*${hash}*/(function (module, require, bundleUrl) {${code}})`);
renameSync(`${file}.${process.pid}`, file);
