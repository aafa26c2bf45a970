import { atLeast, interleaved, RUN, ratio, script, shown } from "../harness.mjs";
import { load } from "./server.mjs";

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function requests(plan) {
  const seconds = Math.max(1.5 * plan.scale, 0.3);
  const { ours, theirs } = await interleaved(plan, ["ours", "theirs"], (mode) =>
    mode === "ours"
      ? load([process.execPath, ...RUN, "--requests"], seconds, [script("express")], 1)
      : load([], seconds, [script("express"), "pino-http"], 1),
  );
  return {
    table: [
      ["requests a second", "`logweave run --requests`", "pino-http", "ratio"],
      ["express", shown(ours), shown(theirs), ratio(ours, theirs).toFixed(2)],
    ],
    verdicts: [atLeast("express under `--requests`", "requests against pino-http", ratio(ours, theirs), 1)],
  };
}
