// Runs real applications plain and under logweave, and compares the two event by event.
// Usage: run.mjs [--show] [part of a name ...]      --show also prints the records.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { install } from "../scripts/install.mjs";
import { root } from "../scripts/packages.mjs";
import { freePort, observe, prepare } from "./harness/application.mjs";
import { compare } from "./harness/compare.mjs";
import { eventsIn } from "./harness/events.mjs";
import { trials } from "./trials.mjs";

const { values, positionals } = parseArgs({ options: { show: { type: "boolean" } }, allowPositionals: true });
const chosen = trials.filter(({ name }) => positionals.length === 0 || positionals.some((part) => name.includes(part)));
if (chosen.length === 0) {
  console.error(`The trials are: ${trials.map(({ name }) => name).join("; ")}`);
  process.exit(2);
}
install(import.meta.dirname);

const logweave = [process.execPath, join(root, "packages/cli/bin/logweave.js"), "run"];
const rows = [
  ["Application", "Events", "One record each", "Warnings and errors at their level", "Clean messages"],
  ["---", "---", "---", "---", "---"],
];
let failed = 0;
for (const trial of chosen) {
  let faults;
  try {
    const place = { cwd: prepare(trial), port: await freePort() };
    const plain = await observe(trial, { ...place, prefix: [] });
    // What the first run left behind, such as a cache, would change what the second prints.
    if (trial.build === undefined) prepare(trial);
    const woven = await observe(trial, { ...place, prefix: logweave });
    if (values.show) console.log(woven.stdout + woven.stderr);
    const events = [plain.stdout, plain.stderr].flatMap((output) => eventsIn(trial, output));
    const verdict = compare(events, `${woven.stdout}${woven.stderr}`.split("\n").filter(Boolean));
    const cells = [verdict.events, verdict.single, `${verdict.trueAlarms} of ${verdict.alarms}`, verdict.clean];
    rows.push([trial.name, ...cells.map(String)]);
    faults = verdict.faults;
  } catch (error) {
    faults = [String(error)];
  }
  if (faults.length > 0) failed++;
  console.log([`${faults.length > 0 ? "FAILED" : "passed"}: ${trial.name}`, ...faults].join("\n  "));
}
console.log(`\n${rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
console.log(`${chosen.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
