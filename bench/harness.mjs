import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { root } from "../scripts/packages.mjs";

/**
 * @typedef {{ value: number, cpu?: number, peakBytes?: number, allocated?: number }} Sample
 *   `cpu` is the value by CPU time, where the sample has one.
 * @typedef {{ median: number, spread: number, samples: Sample[] }} Summary
 * @typedef {{ rounds: number, scale: number, cpu?: boolean }} Plan `scale` multiplies every count of calls.
 * @typedef {{ work: string, target: string, measured: string, met: boolean }} Verdict
 * @typedef {{ table: string[][], verdicts: Verdict[], bars?: Record<string, Record<string, number>> }} Findings
 */

/** @param {string} name */
export const script = (name) => fileURLToPath(new URL(`processes/${name}.mjs`, import.meta.url));

/** The arguments of `node` that begin a `logweave run`. */
export const RUN = [join(root, "packages/cli/bin/logweave.js"), "run"];

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median of the rounds' own ratios, which a machine that changes its pace between rounds does not disturb.
 * @param {Summary} over @param {Summary} under @param {Summary} [base] Subtracted from both, round by round.
 */
export function ratio(over, under, base) {
  const net = (/** @type {Summary} */ { samples }, /** @type {number} */ round) =>
    samples[round].value - (base?.samples[round].value ?? 0);
  return median(over.samples.map((_, round) => net(over, round) / net(under, round)));
}

/**
 * Takes one sample of each entrant in each round, starting with another each time, so that drift hits all alike.
 * The spread is half the range between the quartiles, relative to the median.
 * @param {Plan} plan @param {string[]} entrants @param {(entrant: string) => Sample | Promise<Sample>} sample
 * @returns {Promise<Record<string, Summary>>}
 */
export async function interleaved({ rounds, cpu }, entrants, sample) {
  /** @type {Sample[][]} */
  const all = entrants.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const index = (round + turn) % entrants.length;
      const taken = await sample(entrants[index]);
      all[index].push(cpu ? { ...taken, value: taken.cpu ?? taken.value } : taken);
    }
  }
  const summaries = all.map((samples, index) => {
    const values = samples.map(({ value }) => value).sort((a, b) => a - b);
    const quarter = Math.floor(values.length / 4);
    const range = values[values.length - 1 - quarter] - values[quarter];
    return [entrants[index], { median: median(values), spread: range / 2 / median(values), samples }];
  });
  return Object.fromEntries(summaries);
}

/**
 * Takes a sample with a new file, open for appending.
 * @param {(file: string, fd: number) => Sample | Promise<Sample>} action
 */
export async function withFile(action) {
  const folder = mkdtempSync(join(tmpdir(), "logweave-bench-"));
  const fd = openSync(join(folder, "out.log"), "a");
  try {
    return await action(join(folder, "out.log"), fd);
  } finally {
    closeSync(fd);
    rmSync(folder, { recursive: true });
  }
}

/** @param {string[]} args @param {number | "inherit"} output @returns {Sample} */
export function runNode(args, output = "inherit") {
  // Without the environment: variables such as NODE_EXTRA_CA_CERTS add their own time to every start.
  const result = spawnSync(process.execPath, args, { cwd: root, env: {}, stdio: ["ignore", output, output, "pipe"] });
  if (result.status !== 0) throw new Error(`node ${args.join(" ")} ended with ${result.status ?? result.signal}`);
  return JSON.parse(String(result.output[3]));
}

/** The lines of a file, without the notices that logweave prints on stderr as it starts. @param {string} file */
export function countLines(file) {
  const fd = openSync(file, "r");
  const buffer = Buffer.alloc(1 << 20);
  const start = buffer.toString("latin1", 0, readSync(fd, buffer, 0, 4096, 0));
  let count = -(start.match(/^logweave: /gm)?.length ?? 0);
  for (let size = readSync(fd, buffer); size > 0; size = readSync(fd, buffer)) {
    for (let at = buffer.indexOf(10); at >= 0 && at < size; at = buffer.indexOf(10, at + 1)) count++;
  }
  closeSync(fd);
  return count;
}

/**
 * One process that logs `count` records after its warm-up. Throws unless the file holds a line for each.
 * @param {string} name @param {number} count @param {string[]} args
 */
export const logged = (name, count, ...args) => loggedUnder([], name, count, ...args);

/**
 * Like `logged`, with arguments for `node` before the script.
 * @param {string[]} runner @param {string} name @param {number} count @param {string[]} args
 */
export function loggedUnder(runner, name, count, ...args) {
  const whole = Math.ceil(count / 10) * 10;
  return withFile((file, fd) => {
    const sample = runNode([...runner, script(name), file, String(whole), ...args], fd);
    const [found, expected] = [countLines(file), args.includes("disabled") ? 0 : whole + whole / 10];
    if (found !== expected) throw new Error(`${args.join(" ")} wrote ${found} lines instead of ${expected}`);
    return sample;
  });
}

/** @param {Summary} summary */
export function shown({ median, spread }) {
  const digits = median < 100 ? 1 : 0;
  return `${median.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits })} ±${Math.round(spread * 100)}%`;
}

/** @param {string} work @param {string} what @param {number} measured @param {number} least @returns {Verdict} */
export const atLeast = (work, what, measured, least) => ({
  work,
  target: `${what} ≥ ${least}`,
  measured: measured.toFixed(2),
  met: measured >= least,
});

/** @param {string} work @param {string} what @param {number} measured @param {number} most @returns {Verdict} */
export const atMost = (work, what, measured, most) => ({
  work,
  target: `${what} ≤ ${most}`,
  measured: measured.toFixed(2),
  met: measured <= most,
});
