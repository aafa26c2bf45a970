// One library doing one kind of work. Usage: records.mjs FILE COUNT CONTENDER WORK [SIZE]
import { contenders } from "./contenders.mjs";
import { report, timeCalls } from "./timing.mjs";
import { fiveFields, LOGGER_NAMES, workloads } from "./workloads.mjs";

const [file = "", countText, name = "", work = "", size] = process.argv.slice(2);
const count = Number(countText);
const contender = await contenders[name](file);
const logs = LOGGER_NAMES.map(contender.logger);

async function timeDisabledCalls() {
  const fields = fiveFields(0);
  const { disabled } = contender;
  const loop = (/** @type {number} */ calls) => {
    for (let index = 0; index < calls; index++) disabled(logs[index & 3], "order fetched", fields);
  };
  for (let round = 0; round < 100; round++) loop(count / 500);
  const { GCProfiler, getHeapStatistics } = await import("node:v8");
  const profiler = new GCProfiler();
  profiler.start();
  const heap = getHeapStatistics().used_heap_size;
  const begun = performance.now();
  loop(count);
  const value = ((performance.now() - begun) * 1e6) / count;
  const grown = getHeapStatistics().used_heap_size - heap;
  const freed = profiler
    .stop()
    .statistics.map((gc) => gc.beforeGC.heapStatistics.usedHeapSize - gc.afterGC.heapStatistics.usedHeapSize);
  report({ value, allocated: freed.reduce((sum, bytes) => sum + bytes, grown) / count });
  await contender.close();
}

if (work === "disabled") await timeDisabledCalls();
else if (work === "turn") await timeCalls(workloads.message(contender, logs, 0), count, contender.close, 1);
else await timeCalls(workloads[work](contender, logs, Number(size)), count, contender.close);
