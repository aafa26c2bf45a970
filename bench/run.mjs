// Usage: npm run bench -- [--rounds N] [--scale FACTOR] [--cpu] [--chart FILE.svg] [--page FILE.md] [suite ...]
import { readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem, type } from "node:os";
import { parseArgs } from "node:util";
import { chart } from "./chart.mjs";
import { markdownTable, withSection } from "./page.mjs";
import { bridges } from "./suites/bridges.mjs";
import { disabled } from "./suites/disabled.mjs";
import { loggify } from "./suites/loggify.mjs";
import { peers } from "./suites/peers.mjs";
import { parsing, show } from "./suites/reading.mjs";
import { recorder } from "./suites/recorder.mjs";
import { records, turns } from "./suites/records.mjs";
import { redaction } from "./suites/redaction.mjs";
import { requests } from "./suites/requests.mjs";
import { scaling } from "./suites/scaling.mjs";
import { server } from "./suites/server.mjs";
import { startUp } from "./suites/start-up.mjs";

const suites = new Map(
  Object.entries({
    records,
    turns,
    peers,
    disabled,
    bridges,
    redaction,
    server,
    requests,
    parsing,
    show,
    recorder,
    "start-up": startUp,
    scaling,
    loggify,
  }),
);

/** These are slow, and their contenders are far apart, so they take at most three rounds. */
const FEWER_ROUNDS = ["peers", "disabled", "redaction", "parsing", "show"];

const { values, positionals } = parseArgs({
  options: {
    rounds: { type: "string", default: "5" },
    scale: { type: "string", default: "1" },
    cpu: { type: "boolean" },
    page: { type: "string" },
    chart: { type: "string" },
  },
  allowPositionals: true,
});
const plan = { rounds: Number(values.rounds), scale: Number(values.scale), cpu: values.cpu };
const unknown = positionals.find((name) => !suites.has(name));
if (unknown || !(plan.rounds >= 1 && plan.scale > 0)) {
  console.error(
    `bench: --rounds and --scale take positive numbers, and the suites are ${[...suites.keys()].join(", ")}`,
  );
  process.exit(2);
}

const major = process.versions.node.split(".")[0];

/** Prints a result, and with --page puts it between that page's markers. @param {string} name @param {string} text */
function publish(name, text) {
  console.log(`${text}\n`);
  if (values.page) writeFileSync(values.page, withSection(readFileSync(values.page, "utf8"), name, major, text));
}

const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`;
const clock = plan.cpu ? ", by CPU time" : "";
publish("machine", `Node ${process.versions.node} on ${machine}. Medians of ${plan.rounds} rounds${clock}.`);
const results = [["Work", "Target", "Measured", "Met"]];
for (const [name, suite] of suites) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const begun = performance.now();
  const rounds = FEWER_ROUNDS.includes(name) ? Math.min(plan.rounds, 3) : plan.rounds;
  const { table, verdicts, bars } = await suite({ ...plan, rounds });
  console.log(`${name}, in ${Math.round((performance.now() - begun) / 1000)} s:\n`);
  publish(name, markdownTable(table));
  results.push(...verdicts.map(({ work, target, measured, met }) => [work, target, measured, met ? "yes" : "**no**"]));
  if (bars && values.chart) writeFileSync(values.chart, chart(bars));
}
console.log(markdownTable(results));
