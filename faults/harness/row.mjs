/**
 * One line of a scenario's table, and the promises that it checks, by name.
 * @typedef {{ cells: Record<string, string | number>, promises: Record<string, boolean>, stderr?: string }} Row
 * @typedef {(short: boolean) => AsyncGenerator<Row>} Scenario
 */

/** The scenario cannot run on this machine, and is skipped. */
export class Unavailable extends Error {}

/**
 * The error for a program that is missing. CI installs all of them, so there it is a failure and no reason to skip.
 * @param {string} program
 */
export function notInstalled(program) {
  const inCi = !["", "0", "false"].includes(process.env.CI ?? "");
  return inCi
    ? new Error(`${program} is not installed, and CI needs it`)
    : new Unavailable(`${program} is not installed`);
}

/**
 * The row of a run that ends by itself.
 * @param {Record<string, string | number>} cells the first columns
 * @param {import("./producer.mjs").Result} result
 * @param {{ lost?: "none" | "reported" | "any", torn?: number }} [allowed] by default, nothing
 * @returns {Row}
 */
export function rowOf(cells, { ending, returned, reported, tally, stderr }, { lost = "none", torn = 0 } = {}) {
  const missing = returned - tally.whole;
  return {
    cells: { ...cells, Logged: returned, Lost: missing, "Reported lost": reported, "Torn lines": tally.torn },
    promises: {
      "the application ends normally": ending === 0,
      "records keep their order, and come once": tally.misplaced === 0,
      [`at most ${torn} lines are torn`]: tally.torn <= torn,
      "nothing is lost": lost !== "none" || missing === 0,
      "the reported loss is the real one": lost === "any" || missing === reported,
    },
    stderr,
  };
}

/** @param {Row[]} rows */
export function table(rows) {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row.cells)))];
  const line = (/** @type {(string | number)[]} */ cells) =>
    `| ${cells.map((c) => c.toLocaleString("en")).join(" | ")} |`;
  const body = rows.map((row) => line(names.map((name) => row.cells[name] ?? "")));
  return [line(names), `|${"---|".repeat(names.length)}`, ...body].join("\n");
}
