import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root } from "../../scripts/packages.mjs";
import { atLeast, countLines, interleaved, ratio, script, shown, withFile } from "../harness.mjs";

/** @type {(options: object) => Promise<{ "2xx": number }>} */
const autocannon = createRequire(import.meta.url)("autocannon");

/** Requests a second until the server has written its log, which is its stdout, to a file. @param {string[]} runner @param {number} seconds */
const load = (runner, seconds) =>
  withFile(async (file, fd) => {
    const child = spawn(process.execPath, [...runner, script("server")], { stdio: ["ignore", fd, "inherit", "ipc"] });
    const [url] = await once(child, "message");
    const options = { url, connections: 20, pipelining: 10, sampleInt: 50 };
    const warm = await autocannon({ ...options, duration: seconds / 3 });
    const begun = performance.now();
    const timed = await autocannon({ ...options, duration: seconds });
    child.send("stop");
    await once(child, "exit");
    const value = (timed["2xx"] * 1000) / (performance.now() - begun);
    const [found, expected] = [countLines(file), 2 * (warm["2xx"] + timed["2xx"])];
    if (found < expected) throw new Error(`the server wrote ${found} lines instead of at least ${expected}`);
    return { value };
  });

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function server(plan) {
  const runner = [join(root, "packages/cli/bin/logweave.js"), "run"];
  const { merged, own } = await interleaved({ ...plan, rounds: plan.rounds * 2 + 1 }, ["merged", "own"], (mode) =>
    load(mode === "merged" ? runner : [], Math.max(2 * plan.scale, 0.3)),
  );
  return {
    table: [
      ["requests a second", "under `logweave run`", "with its own pino"],
      ["fastify", shown(merged), shown(own)],
    ],
    verdicts: [atLeast("fastify under `logweave run`", "requests against its own pino", ratio(merged, own), 1)],
  };
}
