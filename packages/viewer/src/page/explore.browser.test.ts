// Queries, fields, requests, the timeline and the download.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Page } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { command, jsonLines, project, run, start } from "../../../../test/support/process.ts";
import { messages, open, press, selected, soon, text, visit } from "../../test/page.ts";

const REQUESTS = `
  log.info("user=kim signed in", { reqId: "req-1" });
  log.info("ok", { reqId: "req-10", res: { statusCode: 200 }, path: "/orders/tea" });
  log.severe("failed", { reqId: "req-1", res: { statusCode: 500 }, note: "out of stock" });
  log.info("idle");`;
const ALL = ["user=kim signed in", "ok", "failed", "idle"];

const query = (page: Page) => soon(() => page.inputValue("#search"));
const cells = (page: Page) => soon(() => page.locator(".row .column").allTextContents());
const row = (page: Page, message: string) => page.locator(".row", { has: page.getByText(message, { exact: true }) });

async function choose(page: Page, field: string, action: string): Promise<void> {
  await page.locator(".row").getByText(field, { exact: true }).click();
  await page.locator("#menu").getByRole("button", { name: action }).click();
}

async function downloaded(page: Page, file: string): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "d")]);
  await download.saveAs(file);
  return download.suggestedFilename();
}

/** Runs the command, and opens the page whose address it prints. */
async function view(args: string[], cwd: string): Promise<Page> {
  const child = start([command, ...args], { cwd });
  onTestFinished(() => void child.stdin.end());
  for await (const line of createInterface(child.stderr)) {
    if (line.includes("viewer at")) return visit(line.slice(line.indexOf("http:")));
  }
  throw new Error("The command printed no address");
}

it("filters by a query, and names the column of a wrong one", async () => {
  const { page } = await open(REQUESTS);
  await page.fill("#search", "res.statusCode=500");
  await messages(page).toEqual(["failed"]);
  await page.fill("#search", "res.statusCode<300 OR /^id/");
  await messages(page).toEqual(["ok", "idle"]);
  await page.fill("#search", 'failed "out of');
  await text(page, "#query-problem").toBe("This quote is never closed at column 8");
  await text(page, "#query-place").toBe('"');
  await messages(page).toEqual(["failed"]);
  await page.fill("#search", "");
  await soon(() => page.isHidden("#query-error")).toBe(true);
});

it("keeps the filters and links of version 0.1.0", async () => {
  const { app, page } = await open(REQUESTS);
  const cases = { "statusCode=500": ["failed"], "user=kim": [ALL[0]], '"note=out of stock"': ["failed"] };
  for (const [typed, found] of Object.entries(cases)) {
    await page.fill("#search", typed);
    await messages(page).toEqual(found);
  }
  await page.fill("#search", "path=/orders");
  await page.click("#as-text");
  await messages(page).toEqual(["ok"]);
  await page.goto(`${app.url}#least=800&logger=app&text=reqid%3Dreq-1+-failed&theme=dark`);
  await messages(page).toEqual(ALL.slice(0, 2));
  await page.reload();
  await query(page).toBe('"reqid=req-1" -failed');
  expect(await page.getAttribute("html", "data-theme")).toBe("dark");
});

it("filters by a clicked field, hides it, or makes it a column that survives a reload", async () => {
  const { page } = await open(REQUESTS);
  await choose(page, "statusCode=200", "Hide res.statusCode=200");
  await messages(page).toEqual([ALL[0], "failed", "idle"]);
  await choose(page, "note=out of stock", "Filter by");
  await query(page).toBe('-res.statusCode=200 note="out of stock"');
  await messages(page).toEqual(["failed"]);
  await press(page, "r");
  await choose(page, "statusCode=500", "Add the column res.statusCode");
  await cells(page).toEqual(["", "200", "500", ""]);
  await page.reload();
  await choose(page, "500", "Filter by res.statusCode=500");
  await cells(page).toEqual(["500"]);
  const left = async (selector: string) => (await page.locator(selector).boundingBox())?.x;
  expect(await left("#headings .column")).toBe(await left(".row .column"));
  await page.getByLabel("Remove the column res.statusCode").click();
  await text(page, ".row .text").toContain("res={statusCode=500}");
});

it("shows a whole request at one click, whatever the filter, and goes back at the next", async () => {
  const { page } = await open(REQUESTS);
  await page.getByRole("radio", { name: "Severe" }).check();
  await row(page, "failed").getByText("req-1").click();
  await messages(page).toEqual([ALL[0], "failed"]);
  await row(page, "failed").getByText("req-1").click();
  await messages(page).toEqual(["failed"]);
});

it("does all of that by keyboard", async () => {
  const { page } = await open(REQUESTS);
  await messages(page).toEqual(ALL);
  await press(page, "e", "o");
  await messages(page).toEqual([ALL[0], "failed"]);
  await press(page, "o", "Enter");
  await text(page, "#details .message").toBe("failed");
  const focused = () => page.evaluate("document.activeElement.ariaLabel");
  for (let tabs = 0; tabs < 20 && (await focused()) !== "Add the column res.statusCode"; tabs++)
    await press(page, "Tab");
  await press(page, "Enter");
  await cells(page).toEqual(["", "200", "500", ""]);
  expect(await focused()).toBe("Remove the column res.statusCode");
  await press(page, "Shift+Tab", "Enter");
  await cells(page).toEqual(["", "200", ""]);
});

it("marks errors on the timeline, and jumps to them", async () => {
  const { page } = await open(`for (let i = 0; i < 3000; i++) {
    const level = [700, 701, 2000].includes(i) ? "SEVERE" : "INFO";
    log.log(new LogRecord(level, "record " + i, { millis: 1772359200000 + i * 100 }));
  }`);
  const marked = page.locator(".bar.has-errors");
  await soon(() => marked.count()).toBe(2);
  await marked.first().hover();
  await text(page, "#bar-text").toMatch(/^2026-03-0\d \d\d:\d\d:10 · 20 records, 2 errors$/);
  await marked.first().click();
  await selected(page).toBe("record 700");
  await marked.first().click();
  await selected(page).toBe("record 701");
  await press(page, "]");
  await selected(page).toBe("record 720");
  await press(page, "Shift+Tab", "ArrowLeft");
  await selected(page).toBe("record 700");
  await page.fill("#search", "-/70[01]$/");
  await soon(() => marked.count()).toBe(1);
  await marked.click();
  await selected(page).toBe("record 2000");
});

it("keeps markup as text in columns, menus, request ids and a query's error", async () => {
  const markup = '<b id=made>"a.b\\</b>';
  const { page } = await open(`const m = ${JSON.stringify(markup)};
    log.info("one", { [m]: m, requestId: m }); log.info("two")`);
  await choose(page, `${markup}=${markup}`, "Add the column");
  await cells(page).toEqual([markup, ""]);
  await choose(page, markup, "Filter by");
  await messages(page).toEqual(["one"]);
  await page.click(".request .badge");
  await query(page).toMatch(/^requestId=/);
  await messages(page).toEqual(["one"]);
  await page.fill("#search", "(<b id=made>");
  await text(page, "#query-error").toContain("<b id=made>");
  expect(await page.locator("#made").count()).toBe(0);
});

it("downloads what is shown, which logweave show reads and views", async () => {
  const cwd = project();
  const { page } = await open(`${REQUESTS}
    log.log(new LogRecord("WARNING", "two\\nlines", { attributes: ["a"], thrown: new Error("b", { cause: new Error("c") }) }));`);
  await page.fill("#search", "-idle");
  await press(page, "Enter");
  const shown = [...ALL.slice(0, 3), "two ⏎ lines"];
  await messages(page).toEqual(shown);
  expect(await downloaded(page, join(cwd, "saved.jsonl"))).toMatch(/^shop-\d{4}-\d\d-\d\d-\d{6}\.jsonl$/);
  const saved = jsonLines(readFileSync(join(cwd, "saved.jsonl"), "utf8"));
  expect(saved[3]).toMatchObject({ level: "WARNING", attributes: ["a"], err: { cause: { message: "c" } } });
  expect(jsonLines((await run([command, "show", "saved.jsonl"], { cwd })).stdout)).toEqual(saved);
  await messages(await view(["show", "--view", "saved.jsonl"], cwd)).toEqual(shown);
});

it("tells apart the requests of several processes under logweave run", async () => {
  const cwd = project({
    "app.cjs": `const name = process.argv[2];
      if (name) for (const step of ["began", "ended"]) require("pino")().info({ reqId: "req-1" }, name + " " + step);
      else {
        for (const child of ["a", "b"]) require("node:child_process").fork(__filename, [child]);
        process.stdin.resume();
      }`,
  });
  const page = await view(["run", "--view", "node", "app.cjs"], cwd);
  await text(page, "#count").toBe("4 records");
  await row(page, "b began").getByText("req-1").click();
  await messages(page).toEqual(["b began", "b ended"]);
  await query(page).toMatch(/^reqId=req-1 pid=\d+$/);
});
