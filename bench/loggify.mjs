// What switched-off points cost: acorn, loggified with the default rules, against acorn as it is.
// Usage: node bench/loggify.mjs [rounds]
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import { loggify } from "@logweave/loggify";

const require = createRequire(import.meta.url);
const WARM_UP_ROUNDS = 30;

/**
 * A fresh copy of acorn, with code and type feedback of its own.
 * @param {string} source
 * @param {string} filename
 * @returns {typeof import("acorn")}
 */
function load(source, filename) {
  const module = { exports: {} };
  compileFunction(`${source}\n// ${filename}`, ["require", "module", "exports"])(require, module, module.exports);
  return /** @type {typeof import("acorn")} */ (module.exports);
}

/** Processor time, which other work on the machine disturbs far less than the clock's. */
function cpuMillis() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** @param {number[]} values @param {number} share */
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? NaN;

/**
 * Each round, every copy parses acorn's own source, in an order that rotates. `ratio` is the median of the rounds'
 * ratios, `spread` their quartiles, and `control` the same ratio for a second plain copy.
 * @param {number} rounds
 */
export function measureLoggify(rounds = 300) {
  const source = readFileSync(require.resolve("acorn"), "utf8");
  const loggified = loggify(source, { path: "node_modules/acorn/dist/acorn.js" });
  if (loggified === undefined) throw new Error("acorn has no points");
  const copies = [load(source, "plain"), load(loggified.code, "loggified"), load(source, "control")];
  const parse = (/** @type {number} */ copy) => copies[copy]?.parse(source, { ecmaVersion: "latest" });
  if (JSON.stringify(parse(0)) !== JSON.stringify(parse(1))) throw new Error("the loggified acorn gives another tree");
  /** @type {[number, number, number][]} */
  const times = [];
  for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
    /** @type {[number, number, number]} */
    const millis = [0, 0, 0];
    for (let turn = 0; turn < copies.length; turn++) {
      const copy = (round + turn) % copies.length;
      const start = cpuMillis();
      parse(copy);
      millis[copy] = cpuMillis() - start;
    }
    if (round >= WARM_UP_ROUNDS) times.push(millis);
  }
  const ratios = times.map(([plain, changed]) => changed / plain);
  const controls = times.map(([plain, , control]) => control / plain);
  const plainTimes = times.map(([plain]) => plain);
  return {
    ratio: quantile(ratios, 0.5),
    spread: { low: quantile(ratios, 0.25), high: quantile(ratios, 0.75) },
    control: quantile(controls, 0.5),
    plainMillis: quantile(plainTimes, 0.5),
    points: loggified.points,
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { ratio, spread, control, plainMillis, points } = measureLoggify(Number(process.argv[2]) || undefined);
  console.log(`acorn with ${points} points switched off, on Node ${process.versions.node}:`);
  console.log(
    `${ratio.toFixed(2)} times its plain ${plainMillis.toFixed(1)} ms (quartiles ${spread.low.toFixed(2)} to ${spread.high.toFixed(2)}; a second plain copy: ${control.toFixed(2)})`,
  );
}
