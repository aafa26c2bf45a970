import { readdirSync } from "node:fs";
import { collect } from "../harness/destinations.mjs";
import { newFolder, produce } from "../harness/producer.mjs";
import { Tally } from "../harness/records.mjs";
import { rowOf } from "../harness/row.mjs";

/** Four processes are given the same file, and log at full speed together. @type {import("../harness/row.mjs").Scenario} */
export async function* sharedFile(short) {
  const count = short ? 10_000 : 100_000;
  for (const destination of /** @type {const} */ ([
    "fileSink",
    "fileSink, rotating",
    "FileHandler",
    "flightRecorder",
  ])) {
    const folder = newFolder();
    const plan = { destination, folder, count, size: count * 400, steps: /** @type {const} */ ({ 1: "wait" }) };
    const apps = [0, 1, 2, 3].map((writer) => produce({ ...plan, writer }));
    for (const app of apps) await app.reach(1);
    for (const app of apps) app.go();
    const results = await Promise.all(apps.map((app) => app.result()));
    const sum = (/** @type {"returned" | "reported"} */ key) =>
      results.reduce((total, result) => total + result[key], 0);
    const worst = results.reduce((a, b) => (a.ending === 0 ? b : a));
    const all = {
      ...worst,
      returned: sum("returned"),
      reported: sum("reported"),
      tally: collect(folder, new Tally(100)),
    };
    yield rowOf({ Destination: destination, Files: readdirSync(folder).length }, all);
  }
}
