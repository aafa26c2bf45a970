import { atMost, interleaved, ratio, runNode, script, shown } from "../harness.mjs";

const IMPORTS = ["data:text/javascript,", "pino", "@logweave/core", "logweave/register"];

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function startUp(plan) {
  const times = await interleaved({ ...plan, rounds: plan.rounds * 3 }, IMPORTS, (name) =>
    runNode(["--import", name, script("started")]),
  );
  const [empty, pino, core, preload] = IMPORTS.map((name) => times[name]);
  return {
    table: [
      ["Time to the first line, after `--import` of", "nothing", ...IMPORTS.slice(1).map((name) => `\`${name}\``)],
      ["ms", ...IMPORTS.map((name) => shown(times[name]))],
      ["added time against pino's", "", ...[pino, core, preload].map((time) => ratio(time, pino, empty).toFixed(2))],
    ],
    verdicts: [
      atMost("importing core", "added time against pino", ratio(core, pino, empty), 1),
      atMost("the preload", "added time against pino", ratio(preload, pino, empty), 1.25),
    ],
  };
}
