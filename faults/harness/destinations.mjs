import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { consoleSink, FileHandler, fileSink, JsonRenderer, SocketHandler } from "@logweave/core";
import { flightRecorder, readRecording, spooling } from "@logweave/spool";
import { LIFE_MILLIS } from "./producer.mjs";

/** @typedef {{ folder: string, port?: number, size?: number }} Place */

const json = new JsonRenderer();
const file = (/** @type {Place} */ { folder }) => fileSink(join(folder, "app.log"));
const socket = (/** @type {Place} */ { port }) => new SocketHandler("127.0.0.1", port, { formatter: json });
const recorder = (/** @type {Place} */ { folder, size }, /** @type {boolean} */ mapped) =>
  flightRecorder(join(folder, "app.rec"), { size, mapped });

/** @satisfies {Record<string, (place: Place) => import("@logweave/core").Sink>} */
export const destinations = {
  consoleSink: () => consoleSink(json),
  fileSink: file,
  "fileSink, rotating": ({ folder }) => fileSink(join(folder, "app.log"), json, { rotate: "1MB" }),
  FileHandler: ({ folder }) => new FileHandler(join(folder, "app.log"), { formatter: json }),
  SocketHandler: socket,
  "spooling(consoleSink)": ({ folder }) => spooling(consoleSink(json), { directory: folder }),
  // Its backlog is in the temporary folder, so that it has room when the file's disk has none.
  "spooling(fileSink)": (place) => spooling(file(place)),
  "spooling(SocketHandler)": (place) =>
    spooling(socket(place), { directory: place.folder, timeoutMillis: LIFE_MILLIS }),
  flightRecorder: (place) => recorder(place, true),
  "flightRecorder, not mapped": (place) => recorder(place, false),
};

/** @typedef {keyof typeof destinations} Destination */

/**
 * Feeds the tally all that the log files and recordings in a folder hold.
 * @param {string} folder
 * @param {import("./records.mjs").Tally} tally
 */
export function collect(folder, tally) {
  // A rotated file's number grows with its age.
  const age = (/** @type {string} */ name) => Number(/\.(\d+)$/.exec(name)?.[1] ?? 0);
  for (const name of readdirSync(folder).sort((a, b) => age(b) - age(a))) {
    if (/^app\.log(\.\d+)?$/.test(name)) tally.feed(readFileSync(join(folder, name), "utf8")).end();
    if (name !== "app.rec") continue;
    for (const record of readRecording(join(folder, name))) tally.feed(`${json.render(record)}\n`);
  }
  return tally;
}
