import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../../../../test/support/chromium.mjs";
import { project } from "../../../../test/support/process.ts";
import { fileSink, HtmlRenderer, LogRecord, message } from "../index.ts";

test("an HTML file reads in a browser, wherever a crash has cut it", async () => {
  const path = join(project(), "log.html");
  const renderer = new HtmlRenderer();
  const append = async (record: LogRecord) => {
    const sink = fileSink(path, renderer);
    sink.log(record);
    await sink.close?.();
  };
  const cause = Object.assign(new Error(), { stack: "Error: root\n    at inner" });
  const thrown = Object.assign(new Error("", { cause }), { stack: "Error: bad\n    at outer" });
  const record = new LogRecord("SEVERE", "<img src=x> failed", { thrown });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();

  await append(record);
  await page.goto(pathToFileURL(path).href);
  expect(await page.innerText("body")).toMatch(/SEVERE\s+<img src=x> failed\s+Error: bad\s*$/);
  await page.getByText("Error: bad").click();
  expect(await page.innerText("body")).toMatch(/at outer\s+Caused by:\s+Error: root/);

  const entry = renderer.render(record);
  writeFileSync(path, renderer.getHead());
  for (let length = 1; length < entry.length; length++) {
    appendFileSync(path, entry.slice(0, length));
    await append(message("restarted"));
  }
  await page.reload();
  const entries = await page.locator("main > span").allInnerTexts();
  expect(entries.filter((text) => text === "restarted")).toHaveLength(entry.length - 1);
});
