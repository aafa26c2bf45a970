import { atLeast, interleaved, logged, ratio, shown } from "../harness.mjs";

const WORK = {
  message: "a message",
  fields: "five fields",
  request: "a request's four records",
  error: "an error",
  credentials: "two secrets in each record",
};
/** With far fewer, compiling the code takes longer than running it. */
const COUNT = 100_000;
const SET_UPS = ["logweave, common", "logweave", "pino, wildcards", "pino, exact paths"];

/** `--redact-common` against pino's `redact`. @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function redaction(plan) {
  const pinos = SET_UPS.slice(2);
  const table = [
    ["ns a record", "`--redact-common`", "no redaction", ...pinos, ...pinos.map((name) => `rate against ${name}`)],
  ];
  const verdicts = [];
  for (const [work, title] of Object.entries(WORK)) {
    const results = await interleaved(plan, SET_UPS, (setUp) => logged("redaction", COUNT * plan.scale, setUp, work));
    const rates = pinos.map((name) => ratio(results[name], results["logweave, common"]));
    table.push([title, ...SET_UPS.map((name) => shown(results[name])), ...rates.map((rate) => rate.toFixed(2))]);
    verdicts.push(atLeast(`\`--redact-common\`, ${title}`, "rate against pino with wildcards", rates[0], 1));
  }
  return { table, verdicts };
}
