import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readRecording } from "@logweave/spool";
import { collect } from "../harness/destinations.mjs";
import { BATCHING, newFolder, produce } from "../harness/producer.mjs";

const SIZE = 256 * 1024;
/** More than any frame of these runs, and more than what a frame adds to its line. */
const LARGEST_FRAME = 512;
const FRAME_OVERHEAD = 31;

/** @param {import("../harness/producer.mjs").Plan} plan */
async function killed(plan) {
  const app = produce({ burst: 1 + Math.floor(Math.random() * 1000), ...plan });
  const result = app.result();
  await app.reach(plan.size ? 1 : BATCHING);
  await sleep(Math.random() * 100);
  app.child.kill("SIGKILL");
  const { tally, returned, ending } = await result;
  collect(app.folder, tally);
  const span = tally.spans.get(plan.writer ?? 0) ?? { first: 0, last: -1 };
  return { tally, span, ending, lost: Math.max(0, returned - (span.last + 1)) };
}

/** SIGKILL at a random moment of logging at full speed. @type {import("../harness/row.mjs").Scenario} */
export async function* kills(short) {
  for (const destination of /** @type {const} */ (["flightRecorder", "flightRecorder, not mapped"])) {
    // One file for all runs, so each is also a restart after a kill.
    const folder = newFolder();
    /** @type {Awaited<ReturnType<typeof killed>>[]} */
    const runs = [];
    let interrupted = 0;
    for (let writer = 0; writer < (short ? 5 : 100); writer++) {
      runs.push(await killed({ destination, folder, writer, size: SIZE }));
      if (readRecording(join(folder, "app.rec")).files[0]?.damaged) interrupted++;
    }
    const row = summary(destination, runs);
    const spanned = (/** @type {typeof runs[0]} */ { tally }) =>
      [...tally.spans.values()].reduce((sum, { first, last }) => sum + last - first + 1, 0);
    const full = (/** @type {typeof runs[0]} */ { tally }) =>
      tally.bytes + tally.whole * FRAME_OVERHEAD > SIZE - 3 * LARGEST_FRAME;
    yield {
      cells: { ...row.cells, "Frames skipped": interrupted },
      promises: {
        ...row.promises,
        "no returned record is lost": runs.every((run) => run.lost === 0),
        "no record is torn": runs.every((run) => run.tally.torn === 0),
        "there is no gap": runs.every((run) => spanned(run) === run.tally.whole),
        "a record goes only when it no longer fits": runs.every((run) => run.span.first === 0 || full(run)),
      },
    };
  }

  /** @type {[string, import("../harness/producer.mjs").Plan][]} */
  const others = [
    ["fileSink", { destination: "fileSink" }],
    ["fileSink, SEVERE records", { destination: "fileSink", level: "SEVERE" }],
    ["FileHandler", { destination: "FileHandler" }],
    ["consoleSink", { destination: "consoleSink" }],
    ["spooling(fileSink)", { destination: "spooling(fileSink)" }],
  ];
  for (const [name, plan] of others) {
    const runs = [];
    for (let i = 0; i < (short ? 1 : 20); i++) runs.push(await killed(plan));
    const { cells, promises } = summary(name, runs);
    promises["only the newest records are lost"] = runs.every((run) => run.tally.whole === run.span.last + 1);
    if (plan.level) promises["no returned record is lost"] = runs.every((run) => run.lost === 0);
    yield { cells, promises };
  }
}

/**
 * @param {string} name
 * @param {Awaited<ReturnType<typeof killed>>[]} runs
 * @returns {import("../harness/row.mjs").Row}
 */
function summary(name, runs) {
  const losses = runs.map((run) => run.lost).sort((a, b) => a - b);
  return {
    cells: {
      Destination: name,
      Kills: runs.length,
      "Lost, median": losses[losses.length >> 1] ?? 0,
      "Lost, most": losses.at(-1) ?? 0,
      "Torn lines": runs.reduce((sum, run) => sum + run.tally.torn, 0),
    },
    promises: {
      "the kill is what ends the application": runs.every((run) => run.ending === "SIGKILL"),
      "records keep their order, and come once": runs.every((run) => run.tally.misplaced === 0),
    },
  };
}
