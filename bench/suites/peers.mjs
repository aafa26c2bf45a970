import { interleaved, logged, ratio, shown } from "../harness.mjs";

const COUNTS = { logweave: 400_000, LogTape: 40_000, winston: 25_000, log4js: 12_000 };

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function peers(plan) {
  const names = Object.keys(COUNTS);
  const times = await interleaved(plan, names, (name) =>
    logged("records", COUNTS[/** @type {keyof typeof COUNTS} */ (name)] * plan.scale, name, "fields"),
  );
  return {
    table: [
      ["five varying fields", ...names],
      ["ns a record", ...names.map((name) => shown(times[name]))],
      ["logweave's rate against it", ...names.map((name) => ratio(times[name], times.logweave).toFixed(1))],
    ],
    verdicts: [],
  };
}
