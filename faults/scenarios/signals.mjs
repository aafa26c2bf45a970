import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { collect } from "../harness/destinations.mjs";
import { BATCHING, LOGWEAVE, launch, newFolder, produce } from "../harness/producer.mjs";
import { Tally } from "../harness/records.mjs";

const BURST = 100;

/**
 * @param {"stdout" | "--out" | "--record"} output
 * @param {NodeJS.Signals} signal
 * @param {boolean} handled
 */
async function signalled(output, signal, handled) {
  const folder = newFolder();
  const file = join(folder, output === "--out" ? "app.log" : "app.rec");
  const options = output === "stdout" ? [] : [output, file];
  // Below INFO, so that the recorder alone hears it.
  const level = output === "--record" ? "FINEST" : "INFO";
  const app = produce({ folder, level, burst: BURST, handles: handled ? signal : undefined }, [
    ...LOGWEAVE,
    "run",
    ...options,
  ]);
  const ended = app.result();
  await app.reach(BATCHING);
  await sleep(Math.random() * 100);
  app.child.kill(signal);
  const result = await ended;
  let { tally } = result;
  if (output === "--out") collect(folder, tally);
  if (output === "--record") {
    tally = new Tally(100);
    for await (const text of launch([...LOGWEAVE, "dump", file]).child.stdout.setEncoding("utf8")) tally.feed(text);
  }
  const { first, last } = tally.end().spans.get(0) ?? { first: 0, last: -1 };
  const gaps = last + 1 - (output === "--record" ? first : 0) - tally.whole;
  return { ...result, tally, gaps, lost: Math.max(0, result.returned - (last + 1)) + gaps };
}

/** SIGTERM and SIGINT under `logweave run`, during logging at full speed. @type {import("../harness/row.mjs").Scenario} */
export async function* signals(short) {
  for (const output of /** @type {const} */ (["stdout", "--out", "--record"])) {
    for (const handled of [false, true]) {
      const runs = [];
      for (let i = 0; i < (short ? 2 : 10); i++) {
        const signal = i % 2 === 0 ? "SIGTERM" : "SIGINT";
        runs.push({ expected: handled ? 0 : signal, ...(await signalled(output, signal, handled)) });
      }
      const lost = Math.max(...runs.map((run) => run.lost));
      const torn = runs.reduce((sum, run) => sum + run.tally.torn, 0);
      // No listener is added for the application, as that would keep a signal from ending one that is stuck in a loop.
      const abrupt = !handled && output !== "--record";
      yield {
        cells: {
          Output: output,
          "The application": handled ? "handles the signal" : "dies of the signal",
          Signals: runs.length,
          "Lost, most": lost,
          "Torn lines": torn,
        },
        promises: {
          "the application ends as it would alone": runs.every((run) => run.ending === run.expected),
          "records keep their order, and come once": runs.every((run) => run.tally.misplaced === 0),
          "nothing is lost or torn": abrupt || lost + torn === 0,
          "only the newest records are lost": runs.every((run) => run.gaps === 0),
          // On stdout, what a lagging reader has not taken goes too.
          "a file loses only records of the present turn": output === "stdout" || lost <= BURST,
        },
        stderr: runs.map((run) => run.stderr).join(""),
      };
    }
  }
}
