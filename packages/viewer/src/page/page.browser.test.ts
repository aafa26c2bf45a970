import { expect, it } from "vitest";
import { application } from "../../test/application.ts";
import { messages, open, press, selected, soon, text } from "../../test/page.ts";

const SAMPLE = `
  const from = (source, name, level, text, more) =>
    Logger.getLogger(name).log(new LogRecord(level, text, { source, loggerName: name, ...more }));
  log.info("started");
  from("pino", "shop.cart", "INFO", "item added", { fields: { sku: "a1", req: { user: { name: "kim" } } } });
  from("winston", "shop.pay", "SEVERE", "order failed", { thrown: new Error("declined", { cause: new RangeError("limit") }) });
  from("log4js", "stock", "WARNING", "two left");`;
const ALL = ["started", "item added", "order failed", "two left"];

it("shows the history, follows live, pauses, and says that the process ended", async () => {
  const { app, page } = await open('log.info("before")');
  await app.run('log.info("live")');
  await messages(page).toEqual(["before", "live"]);
  await page.click("#pause");
  await app.run('log.info("during")');
  await text(page, "#count").toBe("2 records, 1 waiting");
  await messages(page).toEqual(["before", "live"]);
  await page.click("#pause");
  await app.end('log.info("last"); process.exit(3)');
  await text(page, "#status").toBe("The process ended with exit code 3");
  await messages(page).toEqual(["before", "live", "during", "last"]);
  expect(await page.getByLabel("Level of app").isDisabled()).toBe(true);
});

it("filters by level, source, logger and text, and keeps the filter through a reload", async () => {
  const { page } = await open(SAMPLE);
  await page.getByRole("radio", { name: "Warning" }).check();
  await messages(page).toEqual(["order failed", "two left"]);
  await page.selectOption("#source", "log4js");
  await messages(page).toEqual(["two left"]);
  await page.click("#reset");
  await messages(page).toEqual(ALL);
  await page.getByRole("button", { name: "shop", exact: true }).click();
  await messages(page).toEqual(["item added", "order failed"]);
  await page.fill("#search", "SKU=a1");
  await text(page, "mark").toBe("sku=a1");
  await page.reload();
  await text(page, "#count").toBe("1 of 4 records");
  await page.fill("#search", "(nothing");
  await text(page, "#empty-reason").toBe("No record matches the filters");
});

it("unfolds fields and errors", async () => {
  const { page } = await open(SAMPLE);
  await page.getByText("item added").click();
  await page.locator("#details summary", { hasText: "user" }).last().click();
  await text(page, "#details .members .members").toMatch(/name\s*kim/);
  await page.getByText("order failed").click();
  await text(page, "#details").toMatch(/Error: declined\s+at .*cause\s*RangeError: limit/s);
  await page.locator(".row").getByText("item added").click();
  await page.getByLabel("Filter by sku=a1").click();
  await messages(page).toEqual(["item added"]);
});

it("folds and unfolds call trees", async () => {
  const { page } = await open(`
    const { decorate } = invocationDecorator(invocationDepth(log));
    const price = decorate(function price(sku) { if (sku === "piano") throw new RangeError("no price"); return 5; });
    const total = decorate(function total(sku) { return 2 * price(sku); });
    total("tea");
    try { total("piano"); } catch {}`);
  const failing = ["total(piano)", "price(piano)", "thrown RangeError: no price", "thrown RangeError: no price"];
  await messages(page).toEqual(["total(tea)", "price(tea)", "returned 5", "returned 10", ...failing]);
  await page.locator(".row .arrow").first().click();
  await messages(page).toEqual(["total(tea)", ...failing]);
  await text(page, ".outcome").toBe("returned 10");
  await press(page, "f");
  await messages(page).toEqual(["total(tea)", "total(piano)"]);
  await press(page, "ArrowRight");
  await messages(page).toEqual(["total(tea)", "price(tea)", "returned 10", "total(piano)"]);
});

it("switches a level in the process, and shows a refusal once it is locked", async () => {
  const { app, page } = await open(SAMPLE);
  await page.getByLabel("Level of shop", { exact: true }).selectOption("FINE");
  await text(page, '[aria-label="Level of shop.cart"] :checked').toBe("(FINE)");
  await app.run('Logger.getLogger("shop.cart").fine("detail"); LogManager.getLogManager().lock()');
  await messages(page).toEqual([...ALL, "detail"]);
  await page.getByLabel("Level of app").selectOption("OFF");
  await text(page, "#alert").toMatch(/^The level of app was not changed.*locked/);
  await soon(() => page.getByLabel("Level of app").inputValue()).toBe("");
});

it("can be used by keyboard alone", async () => {
  const { app, page } = await open(SAMPLE);
  await messages(page).toEqual(ALL);
  await press(page, "ArrowUp");
  await selected(page).toBe("two left");
  await press(page, "Home", "e", "Enter");
  await text(page, "#details .message").toBe("order failed");
  await press(page, "Escape", "/", "l", "e", "f", "t", "Enter");
  await messages(page).toEqual(["two left"]);
  expect(await page.isHidden("#details")).toBe(true);
  await press(page, "r", "l", "ArrowDown", "Enter");
  await messages(page).toEqual(["started"]);
  await press(page, "Tab", "ArrowDown");
  await soon(() => app.run("return log.getLevel()")).toBe("OFF");
  await press(page, "Escape", "?");
  await text(page, "#shortcuts").toContain("Follow the latest");
});

it("follows the system's light or dark, until switched", async () => {
  const { page } = await open("");
  const background = () => soon(() => page.evaluate("getComputedStyle(document.documentElement).backgroundColor"));
  await background().toBe("rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  await background().toBe("rgb(20, 22, 27)");
  await press(page, "t");
  await background().toBe("rgb(255, 255, 255)");
});

it("keeps logged markup as text, also through an HTML renderer", async () => {
  const markup = "<b id=made>bold</b><script>document.title='ran'</script>";
  const { page } = await open(
    `const m = ${JSON.stringify(markup)};
    Logger.getLogger(m).log(new LogRecord(new Level(m, 900), m, {
      loggerName: m, source: m, attributes: [m], fields: { [m]: { [m]: m } }, thrown: new Error(m) }));
    log.info("\\u001b[31mred\\u001b[0m \\u202eright")`,
    "new HtmlRenderer()",
  );
  await messages(page).toEqual([markup, "red \\u202eright"]);
  await page.locator(".row").first().click();
  await text(page, "#details .message").toBe(markup);
  const frame = page.frameLocator("#details iframe[sandbox='']");
  await soon(() => frame.locator("body").innerText()).toContain(markup);
  expect([await page.locator("#made").count(), await frame.locator("#made").count()]).toEqual([0, 0]);
  expect(await page.title()).toBe("shop.mjs · logweave");
});

it("draws only the visible of 100,000 records, and keeps its place while old ones leave", async () => {
  const { app, page } = await open('for (let i = 0; i < 100_000; i++) log.info("record " + i)');
  await messages(page).toContain("record 99999");
  expect(await page.locator(".row").count()).toBeLessThan(80);
  await page.evaluate('document.getElementById("list").scrollTop = 24 * 50_000');
  const place = async () => (await page.getByText("record 50005").boundingBox())?.y;
  const before = await place();
  await app.run('for (let i = 0; i < 999; i++) log.info("more " + i); log.severe("newest")');
  await text(page, "#levels .severe").toBe("1");
  expect(await place()).toBe(before);
  await text(page, "#count").toBe("100,000 records");
  await press(page, "Home");
  await selected(page).toBe("record 1000");
  await page.click("#follow");
  await messages(page).toContain("newest");
});

it("follows a program with a fixed address through a kill and a restart", async () => {
  const token = "a-token-for-this-test";
  const { app, page } = await open('log.info("first run")', JSON.stringify({ token }));
  await messages(page).toEqual(["first run"]);
  await app.end();
  const env = { LOGWEAVE_VIEW_PORT: new URL(app.url).port, LOGWEAVE_VIEW_TOKEN: token };
  const second = await application(undefined, { env });
  await second.run('log.info("second run")');
  await page.reload();
  await messages(page).toEqual(["second run"]);
  second.child.kill("SIGKILL");
  await text(page, "#status").toContain("The process ended");
  await (await application(undefined, { env })).run('log.info("third run")');
  await messages(page).toEqual(["second run", "third run"]);
  await text(page, "#status").toBe("Live");
});
