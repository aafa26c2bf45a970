// Writes the API reference into reference/dist, from the comments in the built declarations.
// It fails if an export has no comment, or if a comment links to a name that does not exist.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { install } from "../scripts/install.mjs";
import { packages } from "../scripts/packages.mjs";

const folder = import.meta.dirname;
install(folder);

/** What a program may import. The command has only its preload, and `/internal` is for logweave's own packages. */
const entries = packages
  .filter(({ manifest }) => manifest.name !== "logweave")
  .flatMap(({ manifest }) => Object.keys(manifest.exports).map((subpath) => manifest.name + subpath.slice(1)))
  .filter((entry) => !/\.json$|\/internal$/.test(entry));

// TypeDoc names a module after its file, so each entry gets a file that says which import it stands for.
const stubs = join(folder, "dist/entries");
rmSync(join(folder, "dist"), { recursive: true, force: true });
mkdirSync(stubs, { recursive: true });
for (const [index, entry] of entries.entries()) {
  writeFileSync(join(stubs, `${index}.d.mts`), `/** @module ${entry} */\nexport * from "${entry}";\n`);
}

// Unless it is told otherwise, TypeDoc asks for comments only in this folder's own package.
const checked = packages.flatMap(({ manifest }) => ["--packagesRequiringDocumentation", manifest.name]);
try {
  execFileSync(process.execPath, ["node_modules/typedoc/bin/typedoc", ...checked], { cwd: folder, stdio: "inherit" });
  console.log(`Open ${join(folder, "dist/html/index.html")}`);
} catch {
  // TypeDoc has printed the reasons.
  process.exitCode = 1;
}
