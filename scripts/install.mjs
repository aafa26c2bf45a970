import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";

/** Installs a folder's dependencies, unless its lockfile is the installed one. @param {string} folder */
export function install(folder) {
  /** @param {string} file */
  const modified = (file) => statSync(join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // npm writes its own lockfile just before the project's, hence the second of slack.
  if (modified("node_modules/.package-lock.json") + 1000 >= modified("package-lock.json")) return;
  // Its output goes to stderr, which keeps stdout for the script that follows.
  execSync("npm ci --include=dev", { cwd: folder, stdio: ["ignore", 2, 2] });
}
