import { atMost, interleaved, ratio, runNode, script, shown } from "../harness.mjs";

const IMPORTS = ["data:text/javascript,", "pino", "@logweave/core", "logweave/register"];

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function startUp(plan) {
  const times = await interleaved({ ...plan, rounds: plan.rounds * 5 }, IMPORTS, (name) =>
    runNode(["--import", name, script("started")]),
  );
  const [empty, pino, core, preload] = IMPORTS.map((name) => times[name]);
  return {
    table: [
      ["ms to the first line, after `--import` of", "nothing", ...IMPORTS.slice(1).map((name) => `\`${name}\``)],
      ["", ...IMPORTS.map((name) => shown(times[name]))],
    ],
    verdicts: [
      atMost("importing core", "added time against pino", ratio(core, pino, empty), 1),
      atMost("the preload", "added time against pino", ratio(preload, pino, empty), 2),
    ],
  };
}
