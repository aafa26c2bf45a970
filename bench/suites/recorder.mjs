import { readRecording } from "@logweave/spool";
import { atMost, interleaved, logged, ratio, runNode, script, shown, withFile } from "../harness.mjs";

/** The ring keeps only the latest records, so the check is that those are whole and end with the last one. @param {number} count */
const recorded = (count) =>
  withFile((beside) => {
    const file = `${beside}.flight`;
    const sample = runNode([script("records"), file, String(count), "flight recorder", "fields"]);
    const counts = Array.from(readRecording(file), (record) => Number(record.fields?.count));
    const tail = counts.slice(-Math.min(count, counts.length));
    if (tail.length === 0 || tail.some((value, index) => value !== count - tail.length + index)) {
      throw new Error("the flight recorder lost records");
    }
    return sample;
  });

/** @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function recorder(plan) {
  const count = Math.ceil(30_000 * plan.scale) * 10;
  const { ring, file } = await interleaved(plan, ["ring", "file"], (name) =>
    name === "ring" ? recorded(count) : logged("records", count, "logweave", "fields"),
  );
  return {
    table: [
      ["ns a record", "`flightRecorder`", "`fileSink`", "ratio"],
      ["five fields", shown(ring), shown(file), ratio(ring, file).toFixed(2)],
    ],
    verdicts: [atMost("the flight recorder", "time against `fileSink`", ratio(ring, file), 1.5)],
  };
}
