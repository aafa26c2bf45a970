// What switched-off points cost: acorn, loggified with the default rules, against acorn as it is.
// Usage: node bench/loggify.mjs [rounds]
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";

const require = createRequire(import.meta.url);
const self = fileURLToPath(import.meta.url);
const original = readFileSync(require.resolve("acorn"), "utf8");
const WARM_UP_PARSES = 40;
const PARSES = 60;

/**
 * Runs this copy of acorn on acorn's source, and prints the processor time of one parse: other work on the machine
 * disturbs that far less than the clock's time.
 * @param {string} source
 */
function timeCopy(source) {
  require("@logweave/core/runtime");
  const module = { exports: /** @type {typeof import("acorn")} */ ({}) };
  compileFunction(source, ["require", "module", "exports"])(require, module, module.exports);
  const parse = () => module.exports.parse(original, { ecmaVersion: "latest" });
  for (let count = 0; count < WARM_UP_PARSES; count++) parse();
  const start = process.cpuUsage();
  for (let count = 0; count < PARSES; count++) parse();
  const { user, system } = process.cpuUsage(start);
  console.log(JSON.stringify({ millis: (user + system) / 1000 / PARSES, size: JSON.stringify(parse()).length }));
}

/** @param {number[]} values @param {number} share */
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)] ?? NaN;

/**
 * Each round times the plain and the loggified copy, each in a process of its own, in alternating order.
 * `ratio` is the median of the rounds' ratios, and `spread` their quartiles.
 * @param {number} rounds
 */
export async function measureLoggify(rounds = 15) {
  const { loggify } = await import("@logweave/loggify");
  const loggified = loggify(original, { path: "node_modules/acorn/dist/acorn.js" });
  if (loggified === undefined) throw new Error("acorn has no points");
  // With one thread, compiling and collecting are done when they are due, and not when a core happens to be free.
  const time = (/** @type {string} */ input) =>
    JSON.parse(execFileSync(process.execPath, ["--single-threaded", self, "--copy"], { input, encoding: "utf8" }));
  const [ratios, plainTimes] = /** @type {[number[], number[]]} */ ([[], []]);
  for (let round = 0; round < rounds; round++) {
    const [plain, changed] =
      round % 2 === 0 ? [time(original), time(loggified.code)] : [time(loggified.code), time(original)].reverse();
    if (plain.size !== changed.size) throw new Error("the loggified acorn gives another tree");
    ratios.push(changed.millis / plain.millis);
    plainTimes.push(plain.millis);
  }
  return {
    ratio: quantile(ratios, 0.5),
    spread: { low: quantile(ratios, 0.25), high: quantile(ratios, 0.75) },
    plainMillis: quantile(plainTimes, 0.5),
    points: loggified.points,
  };
}

if (process.argv[1] === self && process.argv[2] === "--copy") timeCopy(readFileSync(0, "utf8"));
else if (process.argv[1] === self) {
  const { ratio, spread, plainMillis, points } = await measureLoggify(Number(process.argv[2]) || undefined);
  const quartiles = `quartiles ${spread.low.toFixed(2)} to ${spread.high.toFixed(2)}`;
  console.log(`acorn with ${points} points switched off, on Node ${process.versions.node}:`);
  console.log(`${ratio.toFixed(2)} times its plain ${plainMillis.toFixed(1)} ms (${quartiles})`);
}
