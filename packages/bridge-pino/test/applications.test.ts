import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { jsonLines, lines, project, root, run, runModule } from "../../../test/support/process.ts";
import { prelude } from "./support.ts";

const messages = (text: string) => jsonLines(text).map(({ source, msg }) => `${source} ${msg}`);

test("fastify: request children, serializers, redaction and errors", async () => {
  const { stdout, stderr } = await runModule(`${prelude()}
    import fastify from "fastify";
    pinoBinder().bind();
    const app = fastify({ logger: { name: "api", redact: ["req.remoteAddress"] } });
    app.get("/", (request) => { request.log.debug("detail"); throw new RangeError("no stock"); });
    await app.inject("/");
    Logger.getLogger("api").setLevel("FINE");
    await app.inject("/");
  `);
  const request = (reqId: string) => [
    { logger: "api", reqId, msg: "incoming request", req: { url: "/", remoteAddress: "[Redacted]" } },
    ...(reqId === "req-2" ? [{ reqId, level: "FINE", msg: "detail" }] : []),
    { reqId, level: "SEVERE", err: { name: "RangeError", message: "no stock" } },
    { reqId, msg: "request completed", res: { statusCode: 500 } },
  ];
  expect(stderr).toBe("");
  expect(jsonLines(stdout)).toMatchObject([...request("req-1"), ...request("req-2")]);
});

test("pino-http on a real server", async () => {
  const { stdout } = await runModule(`${prelude()}
    import { createServer, get } from "node:http";
    import pinoHttp from "pino-http";
    const log = pinoHttp({ redact: ["req.headers.authorization"], customProps: () => ({ tenant: "t" }) });
    pinoBinder().bind();
    const server = createServer((request, response) => { log(request, response); request.log.warn("inside"); response.end(); });
    server.listen(0, "127.0.0.1", () => {
      const options = { host: "127.0.0.1", port: server.address().port, agent: false, headers: { authorization: "secret" } };
      get(options, (response) => response.resume().on("end", () => server.close()));
    });
  `);
  const req = { id: 1, method: "GET", headers: { authorization: "[Redacted]" } };
  expect(jsonLines(stdout)).toMatchObject([
    { level: "WARNING", source: "pino", msg: "inside", req, tenant: "t" },
    { msg: "request completed", req, res: { statusCode: 200 }, responseTime: expect.any(Number) },
  ]);
});

const BIND = `
  const { consoleSink, JsonRenderer } = require("@logweave/core");
  require("@logweave/bridge-pino").pinoBinder(null, consoleSink(new JsonRenderer())).bind();
`;

test("binding loads no pino; then three versions, a nested copy and pnpm's layout are caught at once", async () => {
  const cwd = project({
    "node_modules/nested/index.js": `module.exports = require("pino");`,
    "main.cjs": `${BIND}
      console.error(Object.keys(require.cache).filter((file) => /node_modules.pino/.test(file)).length);
      const names = ["pino8", "pino9", "pino", "nested", "linked"];
      console.error(new Set(names.map(require)).size);
      for (const name of names) require(name)().info(name);`,
  });
  const store = join(cwd, "node_modules/.pnpm/pino@10/node_modules/pino");
  for (const to of [join(cwd, "node_modules/nested/node_modules/pino"), store]) {
    mkdirSync(to, { recursive: true });
    for (const part of ["package.json", "pino.js", "lib"])
      cpSync(join(root, "node_modules/pino", part), join(to, part), { recursive: true });
  }
  symlinkSync(store, join(cwd, "node_modules/linked"), "junction");
  const { stdout, stderr } = await run(["main.cjs"], { cwd });
  expect(lines(stderr)).toEqual(["0", "5"]);
  expect(messages(stdout)).toEqual(["pino pino8", "pino pino9", "pino pino", "pino nested", "pino linked"]);
});

test("under tsx, and in a worker that binds for itself", async () => {
  const cwd = project({
    "worker.cjs": `${BIND} require("pino")().info("worker");`,
    "main.mts": `${prelude()}
      import { Worker } from "node:worker_threads";
      pinoBinder().bind();
      const text: string = "typed";
      pino().info(text);
      json.flush?.();
      new Worker("./worker.cjs", { execArgv: [] });`,
  });
  const { stdout } = await run(["--import", "tsx", "main.mts"], { cwd });
  expect(messages(stdout)).toEqual(["pino typed", "pino worker"]);
});

test.each(["pino", "logger"])("a minified bundle is caught by including the %s", async (included) => {
  const cwd = project({
    "source.mjs": `${prelude()}
      const logger = pino({ name: "bundled" });
      pinoBinder(null, null, { include: [${included}] }).bind();
      Logger.getLogger("bundled").setLevel("FINE");
      logger.info("earlier");
      pino({ name: "bundled" }).debug("driven");`,
  });
  const entryPoints = [join(cwd, "source.mjs")];
  await build({
    entryPoints,
    outfile: join(cwd, "app.cjs"),
    bundle: true,
    minify: true,
    platform: "node",
    logLevel: "silent",
  });
  expect(messages((await run(["app.cjs"], { cwd })).stdout)).toEqual(["pino earlier", "pino driven"]);
});

test("a copy with other insides is left working, with one warning; a namesake file is not touched", async () => {
  const cwd = project({
    "future/pino.js": `
      module.exports = () => ({ version: "99.0.0", info: console.log });
      module.exports.multistream = () => {};`,
    "other/pino.js": `module.exports = () => console.log("called")`,
    "main.cjs": `${BIND} require("./other/pino.js"); const log = require("./future/pino.js")(); log.info("a"); log.info("b");`,
  });
  const { stdout, stderr } = await run(["main.cjs"], { cwd });
  expect([stdout, lines(stderr)]).toEqual(["a\nb\n", [expect.stringContaining("pino 99.0.0 is not captured")]]);
});

test("listeners on pino's diagnostics channel still hear each line", async () => {
  const { stdout, stderr } = await runModule(`${prelude()}
    import { subscribe } from "node:diagnostics_channel";
    subscribe("tracing:pino_asJson:end", ({ result }) => console.error(JSON.parse(result).msg));
    pinoBinder().bind();
    pino().info("heard");
  `);
  expect([messages(stdout), stderr]).toEqual([["pino heard"], "heard\n"]);
});

test("a line that debug or another pino logger forwards to pino is one record", async () => {
  const { stdout, stderr } = await runModule(`${prelude()}
    import debug from "debug";
    import { debugBinder } from "@logweave/bridge-debug";
    pinoBinder().bind();
    debugBinder().bind();
    const logger = pino();
    const log = Object.assign(debug("app"), { enabled: true, log: (text) => logger.info(text) });
    log("from debug");
    pino({}, { write: (line) => logger.info(JSON.parse(line).msg) }).info("from pino");
  `);
  expect([stderr, messages(stdout)]).toEqual(["", [expect.stringMatching(/^debug .*from debug/), "pino from pino"]]);
});
