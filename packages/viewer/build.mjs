// Bundles the page into dist/page, from where the server reads it.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

await build({
  absWorkingDir: fileURLToPath(new URL("src/page", import.meta.url)),
  entryPoints: ["index.html", "icon.svg", { in: "main.ts", out: "page" }, { in: "style/page.css", out: "page" }],
  outdir: "../../dist/page",
  loader: { ".html": "copy", ".svg": "copy" },
  bundle: true,
  format: "esm",
  target: ["chrome123", "firefox120", "safari17.5"],
});
