// Measures the page at 100,000 records, and what a stalled page costs the application. Usage: node page.mjs
import { once } from "node:events";
import { get } from "node:http";
import { setImmediate } from "node:timers/promises";
import { Logger } from "@logweave/core";
import { browserSink } from "@logweave/viewer";

const FRAMES = 300;

const sink = browserSink();
const url = await sink.url;
Logger.getLogger("").addHandler(sink);
const loggers = Array.from({ length: 20 }, (_, index) => Logger.getLogger(`shop.part${index % 4}.unit${index}`));
let logged = 0;

/** Logs, and gives the CPU time a record, of all threads, in microseconds. @param {number} count */
async function log(count) {
  const before = process.cpuUsage();
  for (const end = logged + count; logged < end; logged++) {
    const fields = { order: logged, sku: `sku-${logged % 997}`, path: "/orders/teapot", status: 201, millis: 12.5 };
    loggers[logged % loggers.length]?.info("request completed", fields);
    if (logged % 100 === 0) await setImmediate();
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / count;
}

/** @param {string} what @param {number} value @param {string} unit */
const figure = (what, value, unit) => `${what} ${value.toFixed(1)} ${unit}`;

const memory = () => figure("RSS", process.memoryUsage.rss() / 2 ** 20, "MB");
console.log("before logging:", memory());
console.log("1 million records, no page:", figure("CPU", await log(1_000_000), "µs a record,"), memory());
const [stalled] = await once(get(`${url}feed`), "response");
console.log("4 million more, stalled page:", figure("CPU", await log(4_000_000), "µs a record,"), memory());
stalled.destroy();

// Only now, since Playwright would count in the memory above.
const { launchChromium } = await import("../../../test/support/chromium.mjs");
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
const session = await page.context().newCDPSession(page);
await session.send("Performance.enable", { timeDomain: "threadTicks" });

/** @param {string} name */
async function metric(name) {
  return (await session.send("Performance.getMetrics")).metrics.find((metric) => metric.name === name)?.value ?? 0;
}

/** Runs a step in each frame. CPU is the page's main thread's. @param {string} what @param {string} step */
async function frames(what, step, count = FRAMES) {
  const before = await metric("TaskDuration");
  /** @type {number[]} */
  const gaps = await page.evaluate(`(async () => {
    const [list, search, gaps] = [document.getElementById("list"), document.getElementById("search"), []];
    let last = await new Promise(requestAnimationFrame);
    for (let frame = 0; frame < ${count}; frame++) {
      ${step};
      const now = await new Promise(requestAnimationFrame);
      gaps.push(now - last);
      last = now;
    }
    return gaps.sort((a, b) => a - b);
  })()`);
  const cpu = (((await metric("TaskDuration")) - before) * 1000) / count;
  const [median = 0, slow = 0] = [gaps[count / 2], gaps[Math.floor(count * 0.95)]];
  const figures = [figure("CPU", cpu, "ms a frame"), figure("gap: median", median, "ms"), figure("p95", slow, "ms")];
  console.log(`${what}: ${figures.join(", ")}`);
}

const start = performance.now();
await page.goto(url);
await page.getByText("100,000 records").waitFor({ timeout: 120_000 });
const loading = [
  figure("in", performance.now() - start, "ms"),
  figure("CPU", (await metric("TaskDuration")) * 1e3, "ms"),
];
await session.send("HeapProfiler.collectGarbage");
console.log("loading", ...loading, figure("heap", (await metric("JSHeapUsedSize")) / 2 ** 20, "MB"));
await frames("scrolling 100 px a frame", "list.scrollTop -= 100");
await frames("dragging the scroll bar", "list.scrollTop -= 7000");
await frames(
  "a new text filter each frame",
  'search.value = "sku-" + frame; search.dispatchEvent(new Event("input"))',
  60,
);
await frames(
  "a new comparison each frame",
  'search.value = "sku=sku-" + frame; search.dispatchEvent(new Event("input"))',
  60,
);
await page.click("#reset");
await page.keyboard.press("Escape");
await page.keyboard.press("End");
const stream = setInterval(log, 20, 100);
await frames("following 5,000 records a second", "");
clearInterval(stream);
await browser.close();
await sink.close();
