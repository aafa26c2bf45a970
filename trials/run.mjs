// Runs real applications plain and under logweave, and compares the two event by event.
// Then follows the manual's recipes that need these applications.
// Usage: run.mjs [--show] [part of a name ...]      --show also prints the records.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { install } from "../scripts/install.mjs";
import { root } from "../scripts/packages.mjs";
import { freePort, observe, prepare } from "./harness/application.mjs";
import { compare } from "./harness/compare.mjs";
import { eventsIn } from "./harness/events.mjs";
import { followRecipe, recipeHeadings } from "./harness/recipes.mjs";
import { trials } from "./trials.mjs";

const { values, positionals } = parseArgs({ options: { show: { type: "boolean" } }, allowPositionals: true });
/** @param {string} name */
const isChosen = (name) => positionals.length === 0 || positionals.some((part) => name.includes(part));
/** @param {string} heading */
const recipeName = (heading) => `recipe for ${heading}`;
const chosen = trials.filter(({ name }) => isChosen(name));
const chosenRecipes = recipeHeadings.filter((heading) => isChosen(recipeName(heading)));
const total = chosen.length + chosenRecipes.length;
if (total === 0) {
  const names = [...trials.map(({ name }) => name), ...recipeHeadings.map(recipeName)];
  console.error(`The trials are: ${names.join("; ")}`);
  process.exit(2);
}
install(import.meta.dirname);

const logweave = [process.execPath, join(root, "packages/cli/bin/logweave.js"), "run"];
const rows = [
  ["Application", "Events", "One record each", "Warnings and errors at their level", "Clean messages"],
  ["---", "---", "---", "---", "---"],
];
let failed = 0;
/** @param {string} name @param {string[]} faults */
function report(name, faults) {
  if (faults.length > 0) failed++;
  console.log([`${faults.length > 0 ? "FAILED" : "passed"}: ${name}`, ...faults].join("\n  "));
}

for (const trial of chosen) {
  let faults;
  try {
    const place = { cwd: prepare(trial), port: await freePort() };
    const argv = trial.command.replaceAll("$PORT", String(place.port)).split(" ");
    const plain = await observe(trial, { ...place, argv });
    // What the first run left behind, such as a cache, would change what the second prints.
    if (trial.build === undefined) prepare(trial);
    const woven = await observe(trial, { ...place, argv: [...logweave, ...argv] });
    if (values.show) console.log(woven.stdout + woven.stderr);
    const events = [plain.stdout, plain.stderr].flatMap((output) => eventsIn(trial, output));
    const verdict = compare(events, `${woven.stdout}${woven.stderr}`.split("\n").filter(Boolean));
    const cells = [verdict.events, verdict.single, `${verdict.trueAlarms} of ${verdict.alarms}`, verdict.clean];
    rows.push([trial.name, ...cells.map(String)]);
    faults = verdict.faults;
  } catch (error) {
    faults = [String(error)];
  }
  report(trial.name, faults);
}
for (const heading of chosenRecipes) {
  try {
    const printed = await followRecipe(heading);
    if (values.show) console.log(printed);
    report(recipeName(heading), []);
  } catch (error) {
    report(recipeName(heading), [String(error)]);
  }
}
console.log(`\n${rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
console.log(`${total - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
