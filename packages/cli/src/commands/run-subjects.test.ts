import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, it } from "vitest";
import { command, finished, jsonLines, project, root, run, start } from "../../../../test/support/process.ts";
import { collector } from "../../../otel/test/collector.ts";
import { follow, says } from "../../../viewer/test/feed.ts";

/** An express application that makes these requests to itself, all at once. */
const served = (middleware: string, paths: string[]) => `const app = require("express")();
  ${middleware}
  app.use((request, response) => response.send("ok"));
  const server = app.listen(0, "127.0.0.1", async () => {
    const get = async (path) => (await fetch("http://127.0.0.1:" + server.address().port + path)).text();
    await Promise.all(${JSON.stringify(paths)}.map(get));
    server.close();
    server.closeAllConnections();
  });`;

async function records(source: string, flags: string[] = []) {
  const cwd = project({ "app.cjs": source });
  const { stdout, stderr, status } = await run([command, "run", ...flags, "app.cjs"], { cwd });
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  return jsonLines(stdout);
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

describe("real programs under logweave run", () => {
  it.each([
    ["stdout", "{}"],
    ["pino", `{ stream: { write: (line) => require("pino")().info(line.trim()) } }`],
  ])("morgan's line is one record, through %s", async (source, options) => {
    expect(await records(served(`app.use(require("morgan")("tiny", ${options}));`, ["/cart"]))).toMatchObject([
      { level: "INFO", logger: source, source, msg: expect.stringMatching(/^GET \/cart 200 2 - [\d.]+ ms$/) },
    ]);
  });

  it("withContext puts each request's id on express's debug lines, while requests overlap", async () => {
    const middleware = `const { withContext } = require("@logweave/core");
      let release, waiting = 2;
      const both = new Promise((resolve) => { release = resolve; });
      app.use((request, response, next) => withContext({ requestId: request.url.slice(1) }, next));
      app.use(async function wait(request, response, next) { if (--waiting === 0) release(); await both; next(); });
      app.use(function after(request, response, next) { next(); });`;
    const heard = await records(served(middleware, ["/a", "/b"]), ["--level", "express.router=FINE"]);
    const ids = (pattern: RegExp) =>
      heard.filter(({ msg }) => pattern.test(msg)).map(({ source, msg, requestId }) => `${source} ${msg} ${requestId}`);
    expect(ids(/^after /).sort()).toEqual(["debug after  : /a a", "debug after  : /b b"]);
    expect(ids(/^dispatching /).sort()).toEqual(["a", "b"].map((id) => `debug dispatching GET /${id} undefined`));
  });

  it("karma's own command gives its log4js lines as records", async () => {
    const settings = {
      port: await freePort(),
      listenAddress: "127.0.0.1",
      hostname: "127.0.0.1",
      files: ["none/*.js"],
      plugins: [],
      autoWatch: false,
    };
    const cwd = project({ "karma.conf.js": `module.exports = (config) => config.set(${JSON.stringify(settings)});` });
    const child = start([command, "run", join(root, "node_modules/karma/bin/karma"), "start"], { cwd });
    const heard = [];
    for await (const line of createInterface(child.stdout)) {
      heard.push(JSON.parse(line));
      if (line.includes("server started")) break;
    }
    expect(heard).toMatchObject([
      { level: "WARNING", logger: "karma-server", source: "log4js", msg: expect.stringContaining("singleRun") },
      { level: "WARNING", logger: "filelist", source: "log4js", msg: expect.stringContaining("does not match") },
      { level: "INFO", logger: "karma-server", source: "log4js", msg: expect.stringMatching(/^Karma v/) },
    ]);
  });
});

describe("outputs beside the stream", () => {
  const speak = `require("pino")({ name: "api" }).info({ sku: "a1" }, "first"); console.error("last");`;

  it.each([
    ["ends by itself", "", 0],
    ["calls process.exit()", "process.exit(3);", 3],
  ])("--otlp sends each record once when the application %s", async (_, ending, code) => {
    const receiver = await collector();
    const cwd = project({ "app.cjs": speak + ending });
    const { stdout, stderr, status } = await run([command, "run", "--otlp", receiver.url, "app.cjs"], { cwd });
    expect([jsonLines(stdout).map(({ msg }) => msg), stderr, status]).toEqual([["first", "last"], "", code]);
    expect(receiver.records).toMatchObject([
      { body: "first", scope: "api", severityText: "INFO", attributes: { sku: "a1" } },
      { body: "last", scope: "console", severityText: "SEVERE" },
    ]);
  });

  it("--view serves the records at the address that it prints, and lets the application end", async () => {
    const child = start([command, "run", "--view", "app.cjs"], {
      cwd: project({ "app.cjs": `${speak} process.stdin.resume();` }),
    });
    const ending = finished(child);
    const [announcement] = await once(createInterface(child.stderr), "line");
    const feed = await follow(/http:\/\/127\.0\.0\.1:\S+/.exec(announcement)?.[0] as string);
    await feed.until(says("last"));
    expect(feed.messages()).toEqual(["first", "last"]);
    child.stdin.end();
    const { stdout, status } = await ending;
    expect([jsonLines(stdout).map(({ msg }) => msg), status]).toEqual([["first", "last"], 0]);
  });
});
