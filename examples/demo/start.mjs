// Runs the demo under `logweave run`, with any options given: npm start -- --format json
// With --plain it runs without logweave, and with --serve until it is stopped.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** @param {string} path */
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

const given = process.argv.slice(2);
const options = given.filter((option) => option !== "--plain" && option !== "--serve");
const runner = given.includes("--plain") ? [] : [beside("../../packages/cli/bin/logweave.js"), "run", ...options];
const { status } = spawnSync(
  process.execPath,
  [...runner, beside("app.mjs"), ...given.filter((option) => option === "--serve")],
  {
    stdio: "inherit",
    env: { DEBUG: "express:router,socket.io:namespace", ...process.env },
  },
);
process.exitCode = status ?? 1;
