// Runs the tests on other versions of Node, after a build. Usage: test-on-node.mjs 20.19.0 26 [-- PATH ...]
// Each is installed in a folder of its own, since a `node` dependency would replace the Node of every npm script.
import { execFileSync, execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { root } from "./packages.mjs";

const given = process.argv.slice(2);
const end = given.includes("--") ? given.indexOf("--") : given.length;
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--project", "node", ...given.slice(end + 1)];

for (const version of given.slice(0, end)) {
  if (!/^[\d.]+$/.test(version)) throw new Error(`"${version}" is not a version of Node`);
  const folder = mkdtempSync(join(tmpdir(), "logweave-node-"));
  try {
    execSync(`npm install --prefix . --no-audit --no-fund --loglevel error node@${version}`, {
      cwd: folder,
      stdio: "inherit",
    });
    const bin = join(folder, "node_modules/node/bin");
    const options = { cwd: root, env: { ...process.env, PATH: bin + delimiter + process.env.PATH } };
    for (const args of [["--version"], vitest]) {
      execFileSync(join(bin, "node"), args, { ...options, stdio: "inherit" });
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
