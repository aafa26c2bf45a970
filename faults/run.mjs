// Puts real processes through faults, prints what each cost, and fails if a promise is broken.
// Usage: run.mjs [--short] [scenario ...]
import { parseArgs } from "node:util";
import { cleanUp } from "./harness/producer.mjs";
import { table, Unavailable } from "./harness/row.mjs";
import { deletedFile } from "./scenarios/deleted-file.mjs";
import { fullDisk } from "./scenarios/full-disk.mjs";
import { kills } from "./scenarios/kills.mjs";
import { serverRestart } from "./scenarios/server-restart.mjs";
import { sharedFile } from "./scenarios/shared-file.mjs";
import { signals } from "./scenarios/signals.mjs";
import { stalledReader } from "./scenarios/stalled-reader.mjs";
import { stuck } from "./scenarios/stuck.mjs";

const scenarios = {
  kills,
  signals,
  stuck,
  "full-disk": fullDisk,
  "deleted-file": deletedFile,
  "stalled-reader": stalledReader,
  "shared-file": sharedFile,
  "server-restart": serverRestart,
};

const { values, positionals } = parseArgs({ options: { short: { type: "boolean" } }, allowPositionals: true });
if (positionals.some((name) => !Object.hasOwn(scenarios, name))) {
  console.error(`The scenarios are: ${Object.keys(scenarios).join(", ")}`);
  process.exit(2);
}
process.on("exit", cleanUp);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

const count = { passed: 0, failed: 0, skipped: 0 };
for (const [name, scenario] of Object.entries(scenarios)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  console.log(`## ${name}\n`);
  const rows = [];
  try {
    for await (const row of scenario(values.short === true)) {
      rows.push(row);
      const broken = Object.keys(row.promises).filter((promise) => !row.promises[promise]);
      count[broken.length > 0 ? "failed" : "passed"]++;
      const subject = Object.values(row.cells).slice(0, 2).join(", ");
      if (broken.length > 0) console.log(`FAILED: ${subject}: expected that ${broken.join("; ")}\n${row.stderr ?? ""}`);
      cleanUp();
    }
  } catch (error) {
    count[error instanceof Unavailable ? "skipped" : "failed"]++;
    console.log(error instanceof Unavailable ? `SKIPPED: ${error.message}\n` : error);
  }
  cleanUp();
  if (rows.length > 0) console.log(`${table(rows)}\n`);
}
console.log(`${count.passed} passed, ${count.failed} failed, ${count.skipped} skipped`);
process.exitCode = count.failed > 0 ? 1 : 0;
