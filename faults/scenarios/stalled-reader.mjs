import { once } from "node:events";
import { produce } from "../harness/producer.mjs";
import { rowOf } from "../harness/row.mjs";

/** A record of the mean length 1,000 is a little more than this. */
const RECORD_BYTES = 1200;

/**
 * @param {import("../harness/destinations.mjs").Destination} destination
 * @param {number} megabytes
 * @param {{ lost?: "none" | "reported", returns?: boolean }} [expected]
 */
async function stall(destination, megabytes, { lost = "none", returns = true } = {}) {
  const count = Math.ceil((megabytes * 1e6) / RECORD_BYTES);
  const app = produce({ destination, count, length: 1000, ending: returns ? undefined : "exit" });
  await (returns ? app.reach(count) : once(app.child, "exit"));
  const result = await app.result();
  const cells = { Destination: destination, "Nothing is read": `for ${megabytes} MB${returns ? "" : ", nor at exit"}` };
  const row = rowOf(cells, result, { lost, torn: returns ? 0 : 1 });
  row.cells["Longest call, ms"] = Math.round(result.longestCall);
  row.cells["Added memory, MB"] = Math.round(result.addedMemory / 1e6);
  return { row, result };
}

/** Whoever reads stdout stops until all is logged. @type {import("../harness/row.mjs").Scenario} */
export async function* stalledReader(short) {
  yield (await stall("consoleSink", 10)).row;
  // These wait out the ten seconds of patience.
  if (!short) yield (await stall("consoleSink", 100, { lost: "reported" })).row;
  if (!short) yield (await stall("consoleSink", 10, { lost: "reported", returns: false })).row;
  if (!short) yield (await stall("spooling(consoleSink)", 10, { lost: "reported", returns: false })).row;

  const megabytes = short ? 150 : 1100;
  const { row, result } = await stall("spooling(consoleSink)", megabytes);
  row.promises[`${megabytes} MB pass through`] = result.tally.bytes >= megabytes * 1e6;
  row.promises["under 100 MB of memory are added"] = result.addedMemory < 100e6;
  yield row;
}
