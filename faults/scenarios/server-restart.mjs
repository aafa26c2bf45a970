import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { collect } from "../harness/destinations.mjs";
import { produce } from "../harness/producer.mjs";
import { rowOf } from "../harness/row.mjs";
import { rsyslog } from "../harness/rsyslog.mjs";

const LENGTH = 1000;
const BEFORE = 2000;
const AFTER = 2000;
/** For what is sure to happen: so long that only a fault, and no slow machine, outlasts it. */
const PATIENCE_MILLIS = 120_000;

/**
 * Waits until rsyslog has written record `i` last, or its file has stopped growing. When stopped, it drops the unread.
 * @param {string} folder
 * @param {number} i
 * @param {number} quietMillis
 */
async function written(folder, i, quietMillis) {
  const file = join(folder, "app.log");
  for (let size = -1, quiet = 0; quiet < quietMillis; await sleep(100)) {
    const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
    if (bytes.subarray(-100).includes(`"i":${i}}`)) return;
    quiet = bytes.length === size ? quiet + 100 : 0;
    size = bytes.length;
  }
}

/**
 * @param {import("../harness/destinations.mjs").Destination} destination
 * @param {number} megabytes logged while the server is down
 * @param {boolean} fits whether the destination has room for them
 * @param {boolean} inStep whether the server stops between two records, so that the machine's speed decides nothing
 */
async function restart(destination, megabytes, fits, inStep) {
  const server = await rsyslog();
  let stop = await server.start();
  const back = BEFORE + Math.ceil((megabytes * 1e6) / 1200);
  const count = back + AFTER;
  /** @type {Record<number, "wait">} */
  const steps = { [back]: "wait" };
  if (inStep) steps[BEFORE] = "wait";
  const app = produce({
    destination,
    port: server.port,
    count,
    length: LENGTH,
    burst: 10,
    paced: true,
    steps,
    ending: "close",
  });
  await app.reach(BEFORE);
  if (inStep) await written(server.folder, BEFORE - 1, PATIENCE_MILLIS);
  await stop();
  if (inStep) app.go();
  await app.reach(back);
  stop = await server.start();
  app.go();
  const result = await app.result();
  await written(server.folder, count - 1, fits ? PATIENCE_MILLIS : 3000);
  await stop();
  const { spans, whole } = collect(server.folder, result.tally);
  // TCP does not say what a server had read when it stopped: that loss cannot be reported, and may cut one line.
  const row = rowOf({ Destination: destination, "The server is down": `for ${megabytes} MB` }, result, {
    lost: "any",
    torn: 1,
  });
  row.promises["sending goes on by itself"] = (spans.get(0)?.last ?? 0) > BEFORE && whole > BEFORE;
  if (fits)
    row.promises["all that was logged afterwards arrives"] = result.reported === 0 && spans.get(0)?.last === count - 1;
  return row;
}

/** SocketHandler into rsyslog, which is stopped and started again. @type {import("../harness/row.mjs").Scenario} */
export async function* serverRestart(short) {
  yield await restart("SocketHandler", 2, true, short);
  if (!short) yield await restart("SocketHandler", 20, false, short);
  yield await restart("spooling(SocketHandler)", short ? 12 : 20, true, short);
}
