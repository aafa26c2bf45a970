// The application that suffers the faults: it logs numbered records as its one argument, a Plan, says.
import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep, setImmediate as turn } from "node:timers/promises";
import { parentPort } from "node:worker_threads";
import { Logger } from "@logweave/core";
import { openCounter } from "../harness/counter.mjs";
import { destinations } from "../harness/destinations.mjs";
import { messageOf } from "../harness/records.mjs";

/** @type {import("../harness/producer.mjs").FullPlan} */
const plan = JSON.parse(process.argv[2] ?? "");
const { folder, control, writer, count, length, burst, level } = plan;
const setReturned = openCounter(join(control, "returned"));
const memoryBefore = process.memoryUsage.rss();
const sink = plan.destination && destinations[plan.destination](plan);
if (sink) Logger.getLogger("").addHandler(sink);
const log = Logger.getLogger("app");
const ownFiles = () => readdirSync(folder).flatMap((name) => (/\.(log|rec)$/.test(name) ? [join(folder, name)] : []));

const steps = {
  delete: () => ownFiles().map((file) => rmSync(file)),
  empty: () => ownFiles().map((file) => truncateSync(file)),
  fill() {
    try {
      writeFileSync(join(folder, "ballast"), new Uint8Array(plan.diskBytes ?? 0));
    } catch {
      // It is meant not to fit.
    }
  },
  free: () => rmSync(join(folder, "ballast")),
  async wait() {
    while (!existsSync(join(control, "go"))) await sleep(5);
    rmSync(join(control, "go"));
  },
};

/** On Linux, maxRSS starts at the size of the parent, which grows as the suite runs. */
function peakMemory() {
  const own = process.platform === "linux" && /^VmHWM:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "latin1"));
  return (own ? Number(own[1]) : process.resourceUsage().maxRSS) * 1024;
}

let stopping = false;
let longestCall = 0;
if (plan.handles) {
  process.on(plan.handles, () => {
    stopping = true;
  });
}
process.on("exit", () => {
  const addedMemory = peakMemory() - memoryBefore;
  writeFileSync(join(control, "measured"), JSON.stringify({ longestCall, addedMemory }));
});

for (let i = 0; i < count && !stopping; ) {
  const step = plan.steps[i];
  if (step) await steps[step]();
  const start = performance.now();
  log.log(level, messageOf(i, length), { writer, i });
  setReturned(++i);
  longestCall = Math.max(longestCall, performance.now() - start);
  if (i % burst === 0) await (plan.paced ? sleep(1) : turn());
}
if (plan.ending === "close") await sink?.close?.();
if (plan.ending === "exit") process.exit();
if (plan.ending === "tell") parentPort?.postMessage("logged");
if (plan.ending === "spin" || plan.ending === "tell") for (;;);
if (plan.ending === "run out of memory") for (const kept = []; ; ) kept.push({ n: kept.length });
