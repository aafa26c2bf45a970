import { atLeast, interleaved, logged, ratio, shown } from "../harness.mjs";

const ALL = ["logweave", "pino", "pino, hand-batched", "LogTape", "winston", "log4js", "floor"];
const SLOW = ["LogTape", "winston", "log4js"];

/** Each kind of work, with the least multiple of a peer's rate that logweave aims at. */
const WORKS = [
  { id: "plain", title: "plain message", count: 500_000, targets: { pino: 4 } },
  { id: "fields", title: "five fields", count: 400_000, targets: { pino: 3, "pino, hand-batched": 1.5 } },
  {
    id: "child",
    title: "child logger with five fields",
    count: 400_000,
    targets: { pino: 3, "pino, hand-batched": 1.5 },
  },
  { id: "error", title: "an Error", count: 150_000, targets: { pino: 1.5 } },
  { id: "nested", title: "nested object", count: 250_000, targets: { pino: 1.5 } },
  { id: "turn", title: "one record per turn", count: 150_000, targets: { pino: 1, "pino, unbuffered": 1 } },
];

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function records(plan) {
  const table = [["ns a record", ...ALL]];
  const verdicts = [];
  /** @type {Record<string, Record<string, number>>} */
  const bars = {};
  for (const { id, title, count, targets } of WORKS) {
    const times = await interleaved(plan, [...new Set(["logweave", ...Object.keys(targets), ...ALL])], (name) =>
      logged("records", (count * plan.scale) / (SLOW.includes(name) ? 15 : 1), name, id),
    );
    table.push([title, ...ALL.map((name) => shown(times[name]))]);
    bars[title] = Object.fromEntries(ALL.slice(0, -1).map((name) => [name, times[name].median]));
    for (const [peer, least] of Object.entries(targets)) {
      verdicts.push(atLeast(title, `rate against ${peer}`, ratio(times[peer], times.logweave), least));
    }
  }
  return { table, verdicts, bars };
}
