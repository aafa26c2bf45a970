import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { collect } from "../harness/destinations.mjs";
import { LOGWEAVE, produce } from "../harness/producer.mjs";
import { rowOf } from "../harness/row.mjs";

/** The first burst starts the writer thread, and the second ends in the middle of a batch. */
const PLAN = { count: 4321, burst: 1e6, steps: /** @type {const} */ ({ 2000: "wait" }) };
/** Long enough for a thread to start, or to have a turn, on a busy machine. */
const PAUSE_MILLIS = 1000;
const LAG_MILLIS = 3000;

/**
 * @param {import("../harness/destinations.mjs").Destination | undefined} destination `logweave run` if there is none
 * @param {"spin" | "run out of memory"} ending
 */
async function neverReturns(destination, ending) {
  const node = [process.execPath, "--max-old-space-size=64"];
  const app = produce({ ...PLAN, destination, ending }, destination ? node : [...node, ...LOGWEAVE.slice(1), "run"]);
  const ended = app.result();
  await app.reach(2000);
  await sleep(PAUSE_MILLIS);
  app.go();
  await app.reach(PLAN.count);
  if (ending === "spin") await sleep(PAUSE_MILLIS).then(() => app.child.kill("SIGKILL"));
  const result = await ended;
  collect(app.folder, result.tally);
  const expected = ending === "spin" ? "SIGKILL" : "SIGABRT";
  const cells = { Destination: destination ?? "logweave run", Fault: ending === "spin" ? "a hang" : "out of memory" };
  return rowOf(cells, { ...result, ending: result.ending === expected ? 0 : result.ending });
}

/**
 * @param {import("../harness/destinations.mjs").Destination | undefined} destination `logweave run` if there is none
 * @param {NonNullable<import("../harness/producer.mjs").Plan["worker"]>} worker
 */
async function terminated(destination, worker) {
  const plan = { destination, worker, count: 3000, burst: 1e6, ending: /** @type {const} */ ("tell") };
  const app = produce(plan, destination ? undefined : [...LOGWEAVE, "run"]);
  await Promise.race([sleep(LAG_MILLIS), once(app.child, "exit")]);
  const result = await app.result();
  collect(app.folder, result.tally);
  return rowOf({ Destination: destination ?? "logweave run", Fault: `a terminated worker, ${worker}` }, result);
}

/** The thread that has logged never returns to its event loop. @type {import("../harness/row.mjs").Scenario} */
export async function* stuck(short) {
  const all = /** @type {const} */ ([undefined, "fileSink", "consoleSink", "FileHandler"]);
  for (const ending of /** @type {const} */ (["spin", "run out of memory"])) {
    for (const destination of all.slice(0, short ? 2 : undefined)) yield await neverReturns(destination, ending);
  }
  yield await terminated(undefined, "main thread logs too");
  yield await terminated("consoleSink", "main thread does not log");
  yield await terminated("fileSink", "main thread does not log");
}
