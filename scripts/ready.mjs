// Makes a fresh clone usable: installs when the lockfile is not the installed one, then builds.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { root } from "./packages.mjs";

/** @param {string} file */
const modified = (file) => statSync(join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Keeps stdout for the script that follows. @param {string} command */
const run = (command) => execSync(command, { cwd: root, stdio: ["ignore", 2, 2] });

// npm writes its own lockfile just before the project's, hence the second of slack.
if (modified("node_modules/.package-lock.json") + 1000 < modified("package-lock.json")) run("npm ci --include=dev");
run("npm run --silent build");
