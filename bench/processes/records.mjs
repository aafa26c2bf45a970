// One logger doing one kind of work. Usage: records.mjs FILE COUNT CONTENDER WORK [SIZE]
import { contenders } from "./contenders.mjs";
import { messageOf, report, timeCalls } from "./timing.mjs";

const [file = "", countText, name = "", work = "", size] = process.argv.slice(2);
const count = Number(countText);
const log = await contenders[name](file);

/** @param {number} index */
const fiveFields = (index) => ({
  sku: index & 1 ? "teapot" : "kettle",
  count: index,
  price: (index & 255) + 0.5,
  gift: (index & 2) === 0,
  user: "u-1842",
});

/** @type {Record<string, () => ((index: number) => void) | Promise<(index: number) => void>>} */
const works = {
  plain: () => (index) => log.plain(messageOf(index)),
  turn: () => (index) => log.plain(messageOf(index)),
  fields: () => (index) => log.fields(messageOf(index), fiveFields(index)),
  child() {
    const child = log.child(fiveFields(0));
    return (index) => child(messageOf(index));
  },
  error() {
    const errors = Array.from({ length: 64 }, (_, index) =>
      Object.assign(new TypeError(`card ${index} declined`), { code: "E_CARD" }),
    );
    return (index) => log.error(messageOf(index), errors[index & 63]);
  },
  nested: () => (index) =>
    log.fields(messageOf(index), {
      order: {
        id: index,
        items: [
          { sku: "teapot", count: 2 },
          { sku: "kettle", count: index & 7 },
        ],
        address: { city: "Leeds", zip: "LS1 4AP" },
      },
    }),
  length() {
    const texts = ["a", "b"].map((letter) => letter.repeat(Number(size)));
    return (index) => log.plain(texts[index & 1]);
  },
  async loggers() {
    const { Logger } = await import("@logweave/core");
    /** @type {import("@logweave/core").Logger[]} */
    const held = [];
    return () => {
      const logger = Logger.getLogger(`shop.part${held.length % 100}.item${held.length}`);
      held.push(logger);
      logger.info("made");
    };
  },
};

if (work === "disabled") {
  const fields = fiveFields(0);
  const { disabled } = log;
  const loop = (/** @type {number} */ calls) => {
    for (let index = 0; index < calls; index++) disabled(messageOf(index), fields);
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
  await log.close();
} else await timeCalls(await works[work](), count, log.close, work === "turn" ? 1 : 1000);
