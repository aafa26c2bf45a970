// Builds each package's JavaScript; tsc adds the declarations. Usage: bundle.mjs [--clean] [folder ...]
// Packages are bundled because Node's loader spends more time per file than on the code in it.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { commonJsFiles } from "./commonjs.mjs";
import { fewerChunks } from "./fewer-chunks.mjs";
import { packages } from "./packages.mjs";

const { values, positionals } = parseArgs({ options: { clean: { type: "boolean" } }, allowPositionals: true });

/**
 * Undoes two of esbuild's habits that users would see: it renames a class that refers to itself to `_Name`, and it
 * imports chunks for side effects that they do not have, which other bundlers warn about. (Its `keepNames` would add a
 * call to every closure.)
 * @param {string} code
 */
function tidied(code) {
  const renamed = Array.from(code.matchAll(/^var (\w+) = class _\1\b/gm), (match) => match[1]);
  return code
    .replace(/\b_(\w+)/g, (whole, name) => (renamed.includes(name) ? name : whole))
    .replace(/^import "\.\/chunk-\w+\.js";\n/gm, "");
}

/** @param {import("./packages.mjs").Package} target */
async function bundle({ folder, path, manifest }) {
  if (values.clean) rmSync(join(path, "dist"), { recursive: true, force: true });
  const { outputFiles } = await build({
    absWorkingDir: path,
    // Every file directly under src/ is an entry; all else lives in a folder.
    entryPoints: readdirSync(join(path, "src"))
      .filter((name) => /(?<!\.test|\.d)\.ts$/.test(name))
      .map((name) => `src/${name}`),
    outdir: "dist",
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20.19",
    write: false,
    // The imports that fewerChunks adds are ignored, as they are meant to be.
    logOverride: { "ignored-bare-import": "silent" },
    plugins: folder === "core" ? [fewerChunks(path)] : [],
  });
  const modules = outputFiles.map((file) => ({ path: file.path, text: tidied(file.text) }));
  const files = [...modules, ...(await commonJsFiles(path, manifest, modules))];
  // Chunks go first and each file appears whole, so a running test never loads half a build.
  files.sort((a, b) => Number(b.path.includes("chunk-")) - Number(a.path.includes("chunk-")));
  for (const file of files) {
    mkdirSync(dirname(file.path), { recursive: true });
    writeFileSync(`${file.path}.${process.pid}`, file.text);
    renameSync(`${file.path}.${process.pid}`, file.path);
  }
}

const chosen = packages.filter(({ folder }) => positionals.length === 0 || positionals.includes(folder));
await Promise.all(chosen.map(bundle));
// A package's own step may bundle its siblings' builds.
for (const { path } of chosen) {
  const ownStep = join(path, "build.mjs");
  if (existsSync(ownStep)) await import(pathToFileURL(ownStep).href);
}
