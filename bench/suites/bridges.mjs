import { atLeast, interleaved, loggedUnder, RUN, ratio, shown } from "../harness.mjs";

const COUNTS = {
  pino: 100_000,
  "winston, JSON": 40_000,
  "winston, a template": 40_000,
  log4js: 40_000,
  debug: 60_000,
  console: 80_000,
  "process.stdout.write": 100_000,
};

/** The same program, plain and under `logweave run`. @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function bridges(plan) {
  const table = [["ns a record", "under `logweave run`", "plain", "rate against plain"]];
  const verdicts = [];
  for (const [library, count] of Object.entries(COUNTS)) {
    const { merged, plain } = await interleaved(plan, ["merged", "plain"], (mode) =>
      loggedUnder(mode === "merged" ? [...RUN, "--format", "json"] : [], "bridged", count * plan.scale, library),
    );
    table.push([library, shown(merged), shown(plain), ratio(plain, merged).toFixed(2)]);
    verdicts.push(atLeast(`${library} under \`logweave run\``, "rate against plain", ratio(plain, merged), 1));
  }
  return { table, verdicts };
}
