import { atLeast, interleaved, logged, ratio, shown } from "../harness.mjs";

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function bridges(plan) {
  const table = [["ns a record", "through its bridge", "by itself"]];
  const verdicts = [];
  for (const library of ["pino", "winston", "log4js", "debug", "console"]) {
    const count = (library === "pino" ? 400_000 : 60_000) * plan.scale;
    const { bridged, alone } = await interleaved(plan, ["bridged", "alone"], (mode) =>
      logged("bridged", count, library, mode),
    );
    table.push([library, shown(bridged), shown(alone)]);
    verdicts.push(atLeast(`${library} through its bridge`, `rate against ${library} alone`, ratio(alone, bridged), 1));
  }
  return { table, verdicts };
}
