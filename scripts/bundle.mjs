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
import { tidied } from "./tidy.mjs";

const { values, positionals } = parseArgs({ options: { clean: { type: "boolean" } }, allowPositionals: true });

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
// A package's own step may bundle its siblings' builds, so it also runs when one of its dependencies was built.
for (const { folder, path, manifest } of packages) {
  const ownStep = join(path, "build.mjs");
  const isDue = chosen.some((built) => built.folder === folder || manifest.dependencies?.[built.manifest.name]);
  if (isDue && existsSync(ownStep)) await import(pathToFileURL(ownStep).href);
}
