import { collect } from "../harness/destinations.mjs";
import { produce } from "../harness/producer.mjs";

const BEFORE = 1000;

/** The file is deleted, or emptied, while 10 records a millisecond are logged. @type {import("../harness/row.mjs").Scenario} */
export async function* deletedFile(short) {
  for (const step of /** @type {const} */ (["delete", "empty"])) {
    for (const destination of /** @type {const} */ ([
      "fileSink",
      "FileHandler",
      "flightRecorder",
      "flightRecorder, not mapped",
    ])) {
      const count = short ? 3000 : 20_000;
      const app = produce({ destination, count, burst: 10, paced: true, steps: { [BEFORE]: step } });
      const { tally, ending, returned, stderr } = await app.result();
      const { first, last } = collect(app.folder, tally).spans.get(0) ?? { first: returned, last: returned - 1 };
      // The one fault that ends the application. It is measured so that the manual stays true.
      const fatal = step === "empty" && destination === "flightRecorder" && ending === "SIGBUS";
      const restored = step === "delete" && destination.startsWith("flightRecorder");
      yield {
        cells: {
          Destination: destination,
          "The file is": step === "delete" ? "deleted" : "emptied",
          [`Lost of ${BEFORE.toLocaleString("en")} before`]: Math.min(first, BEFORE),
          "Lost afterwards": Math.max(0, first - BEFORE),
          "The application": ending === 0 ? "goes on" : `dies of ${ending}`,
        },
        promises: {
          "logging goes on to the end": fatal || (ending === 0 && last === count - 1),
          "what is there is whole and in order": tally.torn + tally.misplaced === 0 && tally.whole === last - first + 1,
          "a recording comes back": !restored || first === 0,
        },
        stderr,
      };
    }
  }
}
