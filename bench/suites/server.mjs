import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, statSync } from "node:fs";
import { get } from "node:http";
import { createRequire } from "node:module";
import { setTimeout } from "node:timers/promises";
import { atLeast, countLines, interleaved, RUN, ratio, script, shown, withFile } from "../harness.mjs";

/** @type {(options: object) => Promise<{ "2xx": number }>} */
const autocannon = createRequire(import.meta.url)("autocannon");

/**
 * Requests a second until the server's log, which is its stdout, has gone through a pipe into a file.
 * The program gets the path of a file for its address as its first argument, and stops at a request for /stop.
 * @param {string[]} runner @param {number} seconds
 */
export const load = (runner, seconds, program = [script("server")], linesPerRequest = 2) =>
  withFile(async (file, fd) => {
    const addressFile = `${file}.address`;
    const command = [...runner, process.execPath, program[0], addressFile, ...program.slice(1)];
    const child = spawn("sh", ["-c", '"$@" | cat', "sh", ...command], { stdio: ["ignore", fd, "inherit"] });
    const ended = once(child, "exit");
    while (!existsSync(addressFile)) {
      if (child.exitCode !== null) throw new Error(`${command.join(" ")} ended before it listened`);
      await setTimeout(20);
    }
    const url = readFileSync(addressFile, "utf8");
    const options = { url, connections: 20, pipelining: 10, sampleInt: 50 };
    const warm = await autocannon({ ...options, duration: seconds / 2 });
    const begun = Date.now();
    const timed = await autocannon({ ...options, duration: seconds });
    get(`${url}/stop`, { agent: false }, (response) => response.resume());
    await ended;
    // Up to the log's last line: the time that the processes take to end is no part of the rate.
    const value = (timed["2xx"] * 1000) / (statSync(file).mtimeMs - begun);
    const [found, expected] = [countLines(file), linesPerRequest * (warm["2xx"] + timed["2xx"])];
    if (found < expected) throw new Error(`the server wrote ${found} lines instead of at least ${expected}`);
    return { value };
  });

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function server(plan) {
  const { merged, own } = await interleaved(plan, ["merged", "own"], (mode) =>
    load(mode === "merged" ? [process.execPath, ...RUN] : [], Math.max(2 * plan.scale, 0.3)),
  );
  return {
    table: [
      ["requests a second", "`logweave run node app.js`", "`node app.js`", "ratio"],
      ["fastify", shown(merged), shown(own), ratio(merged, own).toFixed(2)],
    ],
    verdicts: [atLeast("fastify under `logweave run`", "requests against its own pino", ratio(merged, own), 0.95)],
  };
}
