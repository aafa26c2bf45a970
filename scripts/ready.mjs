// Makes a fresh clone usable: installs when the lockfile is not the installed one, then builds.
import { execSync } from "node:child_process";
import { install } from "./install.mjs";
import { root } from "./packages.mjs";

install(root);
// Its output goes to stderr, which keeps stdout for the script that follows.
execSync("npm run --silent build", { cwd: root, stdio: ["ignore", 2, 2] });
