import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { jsonLines, lines, project, root, run, runModule } from "../../../test/support/process.ts";

const PRELUDE = `
  import { consoleSink, JsonRenderer, Logger } from "@logweave/core";
  import { debugBinder } from "@logweave/bridge-debug";
  Logger.getLogger("").addHandler(consoleSink(new JsonRenderer()));
`;
const messages = (text: string) => jsonLines(text).map(({ logger, msg }) => `${logger} ${msg}`);

test("express (debug 2) is turned on and off between requests, with no DEBUG", async () => {
  const { stdout, stderr } = await runModule(`${PRELUDE}
    debugBinder().bind();
    const { default: express } = await import("express");
    const server = express().use((_, response) => response.end()).listen(0, "127.0.0.1");
    await new Promise((ready) => server.on("listening", ready));
    const router = Logger.getLogger("express.router");
    for (const level of [null, "FINE", "INFO"]) {
      router.setLevel(level);
      await fetch("http://127.0.0.1:" + server.address().port + "/" + level);
    }
    server.close();
    server.closeAllConnections();
  `);
  expect(stderr).toBe("");
  expect(messages(stdout)[0]).toBe("express.router dispatching GET /FINE");
  expect(messages(stdout).filter((line) => !/^express\.router .*\/FINE$/.test(line))).toEqual([]);
});

test("socket.io (debug 4), imported before bind(), by DEBUG and by the tree, with stdio bound too", async () => {
  const source = `${PRELUDE}
    import { createServer } from "node:http";
    import { stdioBinder } from "@logweave/bridge-stdio";
    import { Server } from "socket.io";
    import { io } from "socket.io-client";
    stdioBinder().bind();
    debugBinder().bind();
    Logger.getLogger("socket.io-client.manager").setLevel("FINE");
    const http = createServer();
    const server = new Server(http);
    http.listen(0, "127.0.0.1", () => {
      const client = io("http://127.0.0.1:" + http.address().port, { transports: ["websocket"] });
      client.on("connect", () => { client.close(); server.close(); });
    });`;
  const { stdout, stderr } = await runModule(source, { env: { DEBUG: "socket.io:server", DEBUG_COLORS: "1" } });
  const kinds = new Set(jsonLines(stdout).map(({ source, level, logger }) => `${source} ${level} ${logger}`));
  expect([stderr, [...kinds].sort()]).toEqual([
    "",
    ["debug FINE socket.io-client.manager", "debug FINE socket.io.server"],
  ]);
  expect(messages(stdout).filter((line) => line.includes("incoming connection"))).toHaveLength(1);
  expect(stdout).not.toContain("\\u001b");
});

test("binding loads no debug; then every version and pnpm's layout are caught at once, under tsx", async () => {
  const cwd = project({
    "main.mts": `${PRELUDE}
      import { createRequire } from "node:module";
      debugBinder().bind();
      const loaded: string[] = Object.keys(createRequire(import.meta.url).cache);
      console.error(loaded.filter((file) => /node_modules.debug/.test(file)).length);
      Logger.getLogger("app").setLevel("FINE");
      for (const name of ["debug2", "debug3", "debug", "linked"]) (await import(name)).default("app")(name);`,
  });
  const store = join(cwd, "node_modules/.pnpm/debug@4/node_modules/debug");
  cpSync(join(root, "node_modules/debug"), store, { recursive: true });
  symlinkSync(store, join(cwd, "node_modules/linked"), "junction");
  const { stdout, stderr } = await run(["--import", "tsx", "main.mts"], { cwd });
  expect([stderr, messages(stdout)]).toEqual(["0\n", ["app debug2", "app debug3", "app debug", "app linked"]]);
});

test("a minified bundle is caught by including debug", async () => {
  const cwd = project({
    "source.mjs": `${PRELUDE}
      import debug from "debug";
      const [asked, driven] = [debug("asked"), debug("driven")];
      debugBinder(null, null, { include: [debug] }).bind();
      Logger.getLogger("driven").setLevel("FINE");
      asked("by %s", "DEBUG");
      driven("by the tree");`,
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
  const { stdout, stderr } = await run(["app.cjs"], { cwd, env: { DEBUG: "asked" } });
  expect([stderr, messages(stdout)]).toEqual(["", ["asked by DEBUG", "driven by the tree"]]);
});

test("a copy with other insides is left working, with one warning", async () => {
  const cwd = project({
    "future/src/node.js": `module.exports = Object.assign(() => console.log, { enable() {}, names: [], skips: [] });`,
  });
  const source = `${PRELUDE} debugBinder().bind(); (await import("./future/src/node.js")).default("app")("works");`;
  const { stdout, stderr } = await runModule(source, { cwd });
  expect([stdout, lines(stderr)]).toEqual(["works\n", [expect.stringContaining("node.js is not captured")]]);
});
