import { build } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { launchChromium } from "./support/chromium.mjs";
import { root } from "./support/process.ts";

it("core runs, bundled, in a browser", async () => {
  const contents = `
    import * as core from "@logweave/core";
    const { Logger, Level, JsonRenderer } = core;
    Logger.getLogger("early").warning("unconfigured");
    const json = core.consoleSink(new JsonRenderer());
    Logger.getLogger("").addHandler(core.redacting({ keys: ["password"] }, core.asynchronous(json)));
    const log = Logger.getLogger("shop").child({ tab: 1 });
    log.addHandler(new core.MemoryHandler(new core.ConsoleHandler({ formatter: new core.SimpleFormatter("%4$s: %5$s%n") }), 5, Level.SEVERE));
    core.withContext({ password: "secret" }, () => log.log(Level.INFO, "{0} items", [1200]));
    log.severe(new Error("outer", { cause: new Map([["a", 1n]]) }));
    core.invocationDecorator(log).decorate([1]).includes(1);
    setTimeout(() => console.log("done"), 10);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    minify: true,
    write: false,
    logLevel: "error",
  });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const printed: Record<string, string[]> = { log: [], error: [] };
  const done = new Promise((resolve, reject) => {
    page.on("pageerror", reject);
    page.on("console", (line) =>
      line.text() === "done" ? resolve(undefined) : printed[line.type()].push(line.text()),
    );
  });
  await page.addScriptTag({ content: outputFiles[0].text });
  await done;
  expect(printed.log.map((line) => JSON.parse(line))).toMatchObject([
    { level: "INFO", logger: "shop", msg: "1,200 items", tab: 1, password: "[redacted]" },
    { level: "SEVERE", err: { message: "outer", cause: { a: "1" } } },
    { msg: "[1].includes(1)" },
    { msg: "returned true" },
  ]);
  expect(printed.error).toEqual([
    expect.stringMatching(/WARNING early +unconfigured$/),
    expect.stringMatching(/^INFO: 1,200 items/),
    expect.stringMatching(/^SEVERE: outer/),
  ]);
});
