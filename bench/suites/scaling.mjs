import { atMost, interleaved, logged, median, ratio } from "../harness.mjs";

/** "In proportion" and "flat" allow a quarter more, for noise and for caches that the larger run outgrows. */
const SLACK = 1.25;

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function scaling(plan) {
  /** @type {[string, number, (size: number) => Promise<import("../harness.mjs").Sample>][]} */
  const dimensions = [
    ["records", 200_000, (size) => logged("records", size * plan.scale, "logweave", "fields")],
    ["loggers", 10_000, (size) => logged("records", size * plan.scale, "logweave", "loggers")],
    ["characters a line", 1000, (size) => logged("records", 15_000 * plan.scale, "logweave", "length", String(size))],
  ];
  const table = [["ten times the", "from", "time grows by", "peak memory grows by"]];
  const verdicts = [];
  for (const [what, size, sample] of dimensions) {
    const { small, large } = await interleaved(
      { ...plan, rounds: Math.min(plan.rounds, 3) },
      ["small", "large"],
      (run) => sample(run === "small" ? size : size * 10),
    );
    // Samples are times for one record, and only longer lines leave the number of records the same.
    const time = ratio(large, small) * (what === "characters a line" ? 1 : 10);
    const [before, after] = [small, large].map(({ samples }) => median(samples.map(({ peakBytes = 0 }) => peakBytes)));
    table.push([what, size.toLocaleString("en"), time.toFixed(1), (after / before).toFixed(2)]);
    verdicts.push(atMost(`10 times the ${what}`, "growth of time", time, 10 * SLACK));
    if (what === "records") verdicts.push(atMost("10 times the records", "growth of memory", after / before, SLACK));
  }
  return { table, verdicts };
}
