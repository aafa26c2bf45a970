import { atLeast, interleaved, logged, ratio, shown } from "../harness.mjs";

const BATCHED = "pino, hand-batched";

/** Each kind of work, with the least multiple of pino's rate that logweave aims at. */
const WORKS = [
  { id: "constant", title: "a constant message", count: 600_000, least: 4.5 },
  { id: "message", title: "a varying message", count: 500_000, least: 2.5 },
  { id: "fields", title: "five varying fields", count: 400_000, least: 2.5 },
  { id: "request", title: "a request with its child", count: 400_000, least: 2.5 },
  { id: "child", title: "a long-lived child", count: 300_000, least: 2.5 },
  { id: "document", title: "a large document", count: 30_000, least: 2 },
  { id: "error", title: "an Error", count: 150_000, least: 2 },
  { id: "escapes", title: "text with escapes or not ASCII", count: 300_000, least: 1 },
];

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function records(plan) {
  const table = [["ns a record", "logweave", "pino", BATCHED, "rate against pino", "against hand-batched"]];
  const verdicts = [];
  /** @type {Record<string, Record<string, number>>} */
  const bars = {};
  for (const { id, title, count, least } of WORKS) {
    const names = ["logweave", "pino", BATCHED];
    const times = await interleaved(plan, names, (name) => logged("records", count * plan.scale, name, id));
    const [stock, batched] = [ratio(times.pino, times.logweave), ratio(times[BATCHED], times.logweave)];
    table.push([title, ...names.map((name) => shown(times[name])), stock.toFixed(2), batched.toFixed(2)]);
    bars[title] = Object.fromEntries(names.map((name) => [name, times[name].median]));
    verdicts.push(atLeast(title, "rate against pino", stock, least));
    verdicts.push(atLeast(title, `rate against ${BATCHED}`, batched, 1));
  }
  return { table, verdicts, bars };
}

/** One record for each turn of the event loop, where batching cannot help. @type {typeof records} */
export async function turns(plan) {
  const names = ["logweave", "pino, unbuffered", "pino"];
  const times = await interleaved(plan, names, (name) => logged("records", 60_000 * plan.scale, name, "turn"));
  const [unbuffered, stock] = names.slice(1).map((name) => ratio(times[name], times.logweave));
  return {
    table: [
      ["ns a record", ...names, "rate against unbuffered", "against pino"],
      ["one record a turn", ...names.map((name) => shown(times[name])), unbuffered.toFixed(2), stock.toFixed(2)],
    ],
    verdicts: [atLeast("one record a turn", "rate against pino, unbuffered", unbuffered, 1)],
  };
}
