import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { droppedRecords, Level, LogRecord, message, TextRenderer } from "@logweave/core";
import { checkSink } from "@logweave/core/testing";
import { describe, expect, it, onTestFinished } from "vitest";
import { command, finished, jsonLines, project, runModule, start } from "../../../../test/support/process.ts";
import { application } from "../../test/application.ts";
import { follow, postLevel, reading, says, send } from "../../test/feed.ts";
import { browserSink } from "../index.ts";

const IMPORTS = 'import { message } from "@logweave/core"; import { browserSink } from "@logweave/viewer";';
const numbers = (count: number, from = 0) => Array.from({ length: count }, (_, index) => `${from + index}`);

async function viewer(...args: Parameters<typeof browserSink>) {
  const sink = browserSink(...args);
  onTestFinished(() => sink.close());
  return { sink, url: await sink.url };
}

describe("browserSink", () => {
  it("keeps the rules of all sinks", async () => {
    await checkSink(async () => {
      const { sink, url } = await viewer();
      const feed = await follow(url);
      let closed = false;
      let probes = 0;
      const close = (): Promise<void> => {
        closed = true;
        return sink.close();
      };
      async function output(): Promise<string> {
        if (closed) await feed.closed;
        else {
          sink.log(message(`probe ${++probes}`));
          await feed.until(says(`probe ${probes}`));
        }
        return JSON.stringify(feed.entries());
      }
      return { sink: { ...sink, close }, output };
    });
  });

  it("gives a page the history, then what follows, and says how much has left the history", async () => {
    const { sink, url } = await viewer({ history: 3 });
    const first = await follow(url);
    for (const text of numbers(5)) sink.log(message(text));
    await first.until(says("4"));
    const feed = await follow(url);
    await feed.until(says("4"));
    sink.log(message("5"));
    await feed.until(says("5"));
    expect(feed.messages()).toEqual(["2", "3", "4", "5"]);
    expect(feed.items).toContainEqual({ type: "skip", next: 2 });
  });

  it("resumes a feed of the same run where it broke, and any other from the start", async () => {
    const { sink, url } = await viewer();
    for (const text of numbers(3)) sink.log(message(text));
    const feed = await follow(url, "?run=another&from=2");
    await feed.until(says("2"));
    const resumed = await follow(url, `?run=${(feed.items[0] as { run: string }).run}&from=2`);
    await resumed.until(says("2"));
    expect([feed.messages(), resumed.messages()]).toEqual([["0", "1", "2"], ["2"]]);
  });

  it("takes a renderer as its argument", async () => {
    const { sink, url } = await viewer(new TextRenderer());
    sink.log(new LogRecord(Level.INFO, [1, 2], { millis: 0 }));
    const feed = await follow(url);
    await feed.until(says("[1, 2]"));
    expect(feed.entries()[0]).toMatchObject({ text: "1970-01-01T00:00:00.000Z  INFO  [1, 2]", content: [1, 2] });
  });

  it("counts what is logged after close()", async () => {
    const { sink } = await viewer();
    await sink.close();
    const before = droppedRecords();
    sink.log(message("late"));
    expect(droppedRecords()).toBe(before + 1);
  });

  it("takes a free port when the one asked for is taken", async () => {
    const other = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => void other.close());
    await new Promise((resolve) => other.once("listening", resolve));
    const { port } = other.address() as { port: number };
    const app = await application(`{ port: ${port} }`);
    expect(new URL(app.url).port).not.toBe(`${port}`);
    expect((await app.end()).stderr).toContain(`takes a free port in place of ${port}: listen EADDRINUSE`);
  });

  it.each([
    [{ port: 70_000 }, "port (or LOGWEAVE_VIEW_PORT) must be an integer from 0 to 65535, not 70000"],
    [{ history: 0 }, "history must be an integer from 1"],
    [{ token: "short" }, "must be 16 to 128 letters"],
    [{ host: "localhost" }, 'has no option "host"'],
    [{ title: 1 }, "title must be a string"],
    [{ renderer: {} }, "needs a renderer"],
    [TextRenderer, "perhaps without `new`"],
    [8080, "needs an object of options, or a renderer"],
  ])("refuses %o", (options, text) => {
    expect(() => browserSink(options as never)).toThrow(text);
  });
});

describe("the process", () => {
  it("prints the address on stderr, and ends by itself, with one beforeExit", async () => {
    const result = await runModule(`${IMPORTS}
      const sink = browserSink();
      process.on("beforeExit", () => { console.log("idle"); sink.log(message("idle")); });`);
    expect(result).toMatchObject({ status: 0, stdout: "idle\n" });
    expect(result.stderr).toMatch(/^logweave: viewer at http:\/\/127\.0\.0\.1:\d+\/[\w-]{24}\/\n$/);
  });

  it.each([
    ["runs out of work", "", 0],
    ["calls process.exit()", "process.exit(3)", 3],
    ["crashes", "throw new Error('crash')", 1],
  ])("sends an open page the last records when it %s", async (_, ending, code) => {
    const app = await application();
    const feed = await follow(app.url);
    const { status } = await app.end(`
      process.on("exit", () => log.info("from an exit listener"));
      for (let i = 0; i < 300; i++) log.info(String(i));
      ${ending}`);
    await feed.closed;
    expect(status).toBe(code);
    expect(feed.messages()).toEqual([...numbers(300), "from an exit listener"]);
    expect(feed.items).toContainEqual({ type: "end", code });
  });

  it("is held by keepAlive until the sink is closed", async () => {
    const app = await application("{ keepAlive: true }");
    const feed = await follow(app.url);
    void app.end(`setTimeout(() => log.info("still here"), 100).unref();
      process.on("SIGTERM", () => sink.close());`);
    await feed.until(says("still here"));
    app.child.kill();
    await app.result;
    if (process.platform !== "win32") expect(await app.result).toMatchObject({ status: 0 });
  });

  it.skipIf(process.platform === "win32")("waits for the browser that it opens", async () => {
    const cwd = project({
      "browser.mjs": `#!/usr/bin/env node
        import { writeFileSync } from "node:fs";
        let text = "";
        for await (const chunk of (await fetch(process.argv[2] + "feed")).body) {
          text += Buffer.from(chunk);
          if (text.includes('"end"')) break;
        }
        writeFileSync("seen", text);`,
    });
    chmodSync(join(cwd, "browser.mjs"), 0o755);
    const env = { BROWSER: join(cwd, "browser.mjs") };
    const result = await runModule(`${IMPORTS} browserSink({ open: true }).log(message("brief"));`, { cwd, env });
    expect(result.status).toBe(0);
    await expect.poll(() => readFileSync(join(cwd, "seen"), "utf8"), { timeout: 60_000 }).toContain('"msg":"brief"');
  });

  it("reports a browser that cannot be opened", async () => {
    const result = await runModule(`${IMPORTS} browserSink({ open: true });`, { env: { BROWSER: "no-such-browser" } });
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("could not open a browser") });
  });

  it("queues nothing for a stalled page, and is not held open by one", async () => {
    const app = await application("{ history: 50 }");
    const [waking, stalled] = [await send(`${app.url}feed`), await send(`${app.url}feed`)];
    stalled.on("error", () => {});
    await app.run(`for (let i = 0; i < 3000; i++) {
      log.info(String(i), { text: "x".repeat(10_000) });
      if (i % 20 === 0) await new Promise((resolve) => setTimeout(resolve));
    }`);
    const feed = reading(waking);
    await feed.until(says("2999"));
    // What it gets is what the sockets held, and the history.
    expect(feed.messages().length).toBeLessThan(1500);
    expect(feed.messages().slice(-50)).toEqual(numbers(50, 2950));
    expect(feed.items).toContainEqual(expect.objectContaining({ type: "skip" }));
    expect((await app.end()).status).toBe(0);
  });
});

describe.skipIf(process.platform !== "linux")("under ulimit -v", () => {
  // With 1.5 GB the server shares the application's thread, and with 4 GB it has its own.
  it.each([1_500_000, 4_000_000])("%i, --view serves records, and the process ends by itself", async (limit) => {
    const cwd = project({
      "app.cjs": 'console.log("first"); process.stdin.on("end", () => console.log("last")).resume();',
    });
    const script = `ulimit -v ${limit}; exec "$0" "$1" run --view --requests app.cjs`;
    const child = start(["-c", script, process.execPath, command], { cwd, program: "sh" });
    const result = finished(child);
    const [url] = /http:\S+/.exec(String(await once(child.stderr, "data"))) ?? [""];
    const feed = await follow(url);
    await feed.until(says("first"));
    expect((await postLevel(url, "app", "FINE")).status).toBe(204);
    child.stdin.end();
    await feed.closed;
    expect(feed.messages()).toEqual(["first", "last"]);
    const { status, stdout } = await result;
    expect([status, jsonLines(stdout).map(({ msg }) => msg)]).toEqual([0, ["first", "last"]]);
  });
});

describe("levels", () => {
  const lists = (state: object) => (item: { type?: string }) =>
    item.type === "loggers" && JSON.stringify(item).includes(JSON.stringify(state));

  it("are switched in the process, and every change and new logger is told", async () => {
    const app = await application();
    const feed = await follow(app.url);
    expect((await postLevel(app.url, "app", "debug")).status).toBe(204);
    await app.run('log.fine("heard"); globalThis.kept = Logger.getLogger("app.later")');
    await feed.until(lists({ name: "app.later", own: null, effective: "FINE" }));
    await postLevel(app.url, "app", null);
    await app.run('log.fine("unheard"); log.setLevel("SEVERE")');
    await feed.until(lists({ name: "app", own: "SEVERE", effective: "SEVERE" }));
    expect(feed.messages()).toEqual(["heard"]);
  });

  it("stay as they are for a bad level, or a locked configuration", async () => {
    const app = await application();
    expect(await postLevel(app.url, "app", "LOUD")).toEqual({
      status: 400,
      text: expect.stringContaining("Bad level"),
    });
    await app.run("LogManager.getLogManager().lock()");
    expect(await postLevel(app.url, "app", "FINE")).toEqual({ status: 403, text: expect.stringContaining("locked") });
    expect(await app.run("return log.getLevel()")).toBe(null);
  });
});
