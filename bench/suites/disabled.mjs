import { atLeast, atMost, interleaved, logged, median, ratio, shown } from "../harness.mjs";

const CALLS = { logweave: 5e7, pino: 5e7, LogTape: 5e6, winston: 5e4, log4js: 1e6 };

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function disabled(plan) {
  const names = /** @type {(keyof typeof CALLS)[]} */ (Object.keys(CALLS));
  const times = await interleaved(plan, names, (name) =>
    logged("records", CALLS[/** @type {keyof typeof CALLS} */ (name)] * plan.scale, name, "disabled"),
  );
  /** @param {string} name */
  const allocated = (name) => median(times[name].samples.map((sample) => sample.allocated ?? Number.NaN));
  return {
    table: [
      ["a disabled call", ...names],
      ["ns", ...names.map((name) => shown(times[name]))],
      ["bytes allocated", ...names.map((name) => allocated(name).toFixed(1))],
    ],
    verdicts: [
      atLeast("a disabled call", "rate against pino", ratio(times.pino, times.logweave), 1),
      atMost("a disabled call", "bytes allocated", Number(allocated("logweave").toFixed(2)), 0),
    ],
  };
}
