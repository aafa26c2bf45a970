// Preloaded into a command, to report its whole time in milliseconds when it exits.
import { isMainThread } from "node:worker_threads";
import { report } from "./timing.mjs";

if (isMainThread) {
  process.on("exit", () => {
    const { user, system } = process.cpuUsage();
    report({ value: performance.now(), cpu: (user + system) / 1000 });
  });
}
