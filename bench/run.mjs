// Usage: npm run bench -- [--rounds N] [--scale FACTOR] [--chart FILE.svg] [suite ...]
import { writeFileSync } from "node:fs";
import { cpus, totalmem, type } from "node:os";
import { parseArgs } from "node:util";
import { chart } from "./chart.mjs";
import { bridges } from "./suites/bridges.mjs";
import { disabled } from "./suites/disabled.mjs";
import { loggify } from "./suites/loggify.mjs";
import { recorder } from "./suites/recorder.mjs";
import { records } from "./suites/records.mjs";
import { scaling } from "./suites/scaling.mjs";
import { server } from "./suites/server.mjs";
import { startUp } from "./suites/start-up.mjs";

const suites = new Map(
  Object.entries({ records, disabled, bridges, server, recorder, "start-up": startUp, scaling, loggify }),
);

const { values, positionals } = parseArgs({
  options: {
    rounds: { type: "string", default: "9" },
    scale: { type: "string", default: "1" },
    chart: { type: "string" },
  },
  allowPositionals: true,
});
const plan = { rounds: Number(values.rounds), scale: Number(values.scale) };
const unknown = positionals.find((name) => !suites.has(name));
if (unknown || !(plan.rounds >= 1 && plan.scale > 0)) {
  console.error(
    `bench: --rounds and --scale take positive numbers, and the suites are ${[...suites.keys()].join(", ")}`,
  );
  process.exit(2);
}

/** @param {string[][]} rows */
function print([head = [], ...rows]) {
  for (const cells of [head, head.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
  console.log();
}

const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`;
console.log(`Node ${process.versions.node} on ${machine}. Medians of ${plan.rounds} rounds.\n`);
const results = [["Work", "Target", "Measured", "Met"]];
for (const [name, suite] of suites) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const { table, verdicts, bars } = await suite(plan);
  print(table);
  results.push(...verdicts.map(({ work, target, measured, met }) => [work, target, measured, met ? "yes" : "**no**"]));
  if (bars && values.chart) writeFileSync(values.chart, chart(bars));
}
print(results);
