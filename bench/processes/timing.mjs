import { writeSync } from "node:fs";

/** Reports to the parent on a descriptor of its own, since stdout may be what is measured. @param {object} result */
export function report(result) {
  writeSync(3, JSON.stringify({ ...result, peakBytes: process.resourceUsage().maxRSS * 1024 }));
}

/**
 * Makes `count` calls after a tenth as many to warm up, and reports the time of each until the process has nothing
 * left to write. The event loop gets a turn after every `perTurn` calls.
 * @param {(index: number) => void} call @param {number} count @param {() => unknown} close
 */
export async function timeCalls(call, count, close, perTurn = 1000) {
  /** @param {number} calls */
  const repeat = (calls) =>
    new Promise((done) => {
      let index = 0;
      const turn = () => {
        for (const end = Math.min(index + perTurn, calls); index < end; index++) call(index);
        setImmediate(index < calls ? turn : () => done(undefined));
      };
      turn();
    });
  await repeat(count / 10);
  // Lets the warm-up's output drain, and any thread that it started come up.
  await new Promise((done) => setTimeout(done, 100));
  const usage = process.cpuUsage();
  const begun = performance.now();
  await repeat(count);
  await close();
  process.once("beforeExit", () => {
    const { user, system } = process.cpuUsage(usage);
    report({ value: ((performance.now() - begun) * 1e6) / count, cpu: ((user + system) * 1e3) / count });
  });
}
