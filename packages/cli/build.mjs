// Bundles `logweave run` and the preload, with core, the parser and the bridges, into dist/bundle.cjs. As one script,
// V8 can keep it compiled between runs, which it cannot do for ES modules on every Node: see src/bundle/load-bundle.ts.
import { createHash } from "node:crypto";
import { renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { withClassNames } from "../../scripts/tidy.mjs";

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["src/bundle/contents.ts"],
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20.19",
  define: { "import.meta.url": "bundleUrl" },
  write: false,
});
const bundled = withClassNames(outputFiles[0]?.text ?? "");
// The bundle is read as Latin-1, which is quickest. esbuild escapes strings, but not regular expressions.
const code = bundled.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
const hash = createHash("sha256").update(code).digest("hex").slice(0, 16);
const file = fileURLToPath(new URL("dist/bundle.cjs", import.meta.url));
// The file appears whole, so a running test never loads half of it.
writeFileSync(`${file}.${process.pid}`, `/*${hash}*/(function (module, require, bundleUrl) {${code}})`);
renameSync(`${file}.${process.pid}`, file);
