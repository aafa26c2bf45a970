import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadedByBinding, messages, preludeOf, runBundled } from "../../../../test/support/bridges.ts";
import { jsonLines, lines, project, root, run, runModule } from "../../../../test/support/process.ts";

const SET_UP = `${preludeOf("log4js")}
  const configure = (log4js, appenders = { out: { type: "stdout" } }, more) => log4js.configure({
    appenders,
    categories: { default: { appenders: Object.keys(appenders).filter((name) => name[0] !== "_"), level: "info", ...more } },
  }).getLogger("app");`;
const FILTERED = `{
  _out: { type: "stdout" },
  filter: { type: "noLogFilter", exclude: "private", appender: "_out" },
  file: { type: "fileSync", filename: "own.log", layout: { type: "pattern", pattern: "%m" } },
}`;

const ownLog = (cwd: string): string[] => lines(readFileSync(join(cwd, "own.log"), "utf8"));

it("does not load log4js", async () => {
  expect(await loadedByBinding("log4js", "streamroller")).toEqual([]);
});

it("captures several copies at once: static, aliased, nested, and laid out as by pnpm", async () => {
  const cwd = project({ "node_modules/dep/index.js": 'module.exports = require("log4js");' });
  const folders = [".pnpm/log4js@6.9.1/node_modules/log4js", "dep/node_modules/log4js", "alias"];
  for (const folder of folders)
    cpSync(join(root, "node_modules/log4js"), join(cwd, "node_modules", folder), { recursive: true });
  symlinkSync(join(cwd, "node_modules", folders[0] as string), join(cwd, "node_modules/log4js"), "junction");
  const { stdout, stderr } = await runModule(
    `${SET_UP}
    import linked from "log4js";
    const earlier = configure(linked);
    bind();
    const [nested, aliased] = [(await import("dep")).default, (await import("alias")).default];
    earlier.info("linked", new Set([linked, nested, aliased]).size);
    configure(nested).info("nested");
    configure(aliased).info("aliased");`,
    { cwd },
  );
  expect([messages(stdout), stderr]).toEqual([["log4js linked 3", "log4js nested", "log4js aliased"], ""]);
});

it("captures under tsx", async () => {
  const cwd = project({
    "main.mts": `${SET_UP}\nimport log4js from "log4js";\nbind();\nconfigure(log4js).info("typed" as string);`,
  });
  expect(messages((await run(["--import", "tsx", "main.mts"], { cwd })).stdout)).toEqual(["log4js typed"]);
});

it.each(["log4js", "logger"])("captures a minified bundle with include: [%s]", async (included) => {
  const cwd = project({
    "app.mjs": `${SET_UP}
      import log4js from "log4js";
      const appenders = ${FILTERED};
      appenders.file.layout.pattern = "%m %M";
      const logger = configure(log4js, appenders, { enableCallStack: true });
      bind({ include: [${included}] });
      ({ checkout() { logger.info("private"); log4js.getLogger("other").info("x", { a: 1 }); } }).checkout();`,
  });
  expect(jsonLines(await runBundled(cwd))).toMatchObject([{ logger: "other", msg: "x", a: 1 }]);
  expect(ownLog(cwd)).toEqual(["private checkout", "x { a: 1 } checkout"]);
});

it("leaves it to the application to configure an included bundle", async () => {
  const cwd = project({
    "app.mjs": `${SET_UP}
      import log4js from "log4js";
      bind({ include: [log4js] });
      if (!log4js.isConfigured()) configure(log4js);
      log4js.getLogger().info("configured");`,
  });
  expect(messages(await runBundled(cwd))).toEqual(["log4js configured"]);
});

it("leaves a copy that it does not know working, with one warning", async () => {
  const future = "module.exports = { getLogger: () => console, configure() {}, shutdown() {} };";
  const cwd = project({ "future/lib/log4js.js": future, "plug-in/lib/log4js.js": "module.exports = {};" });
  const { stdout, stderr } = await runModule(
    `${SET_UP}
    bind();
    await import("./plug-in/lib/log4js.js");
    (await import("./future/lib/log4js.js")).default.getLogger().info("own");`,
    { cwd },
  );
  expect([stdout, lines(stderr)]).toEqual(["own\n", [expect.stringMatching(/future.lib.log4js\.js is not captured/)]]);
});

it.each(["", "0"])(
  "does not take log4js's own DEBUG output for an appender's, with DEBUG_COLORS=%s",
  async (colours) => {
    const source = `${SET_UP}\nimport log4js from "log4js";\nconst logger = configure(log4js, ${FILTERED});\nbind();\nlogger.info("private");\nlogger.info("public");`;
    const { stdout, stderr } = await runModule(source, { env: { DEBUG: "*", DEBUG_COLORS: colours || "1" } });
    expect(messages(stdout)).toEqual(["log4js public"]);
    expect(stderr).toContain("Checking data: public");
  },
);

describe("in a cluster", () => {
  const cluster = (primary: string, worker: string) => `${SET_UP}
    import cluster from "node:cluster";
    const load = async () => (await import("log4js")).default;
    if (cluster.isPrimary) {
      ${primary};
      cluster.fork();
    } else {
      ${worker};
      logger.info("private");
      logger.info("public");
      cluster.worker.disconnect();
    }`;
  const [unbound, bound] = [
    `const logger = configure(await load(), ${FILTERED})`,
    `bind(); const logger = configure(await load(), ${FILTERED})`,
  ];

  it("a bound worker makes its record though the primary never loads log4js", async () => {
    expect(messages((await runModule(cluster("", bound))).stdout)).toEqual(["log4js public"]);
  });

  it("a worker that was configured before binding leaves its records to the primary", async () => {
    const { stdout } = await runModule(cluster(bound, `${unbound}; bind()`), { cwd: project() });
    expect(messages(stdout)).toEqual(["log4js public"]);
  });

  it.each([
    ["bound", bound],
    ["unbound", unbound],
  ])("a bound primary and a(n) %s worker make one record, and the file goes on", async (kind, worker) => {
    const cwd = project();
    const records = jsonLines((await runModule(cluster(bound, worker), { cwd })).stdout);
    expect(records.map(({ msg, pid }) => [msg, typeof pid])).toEqual([
      ["public", kind === "bound" ? "undefined" : "number"],
    ]);
    expect(ownLog(cwd)).toEqual(["private", "public"]);
  });

  it("both directions in both processes give each appender each line once", async () => {
    const both = `
      const { Logger } = await import("@logweave/core");
      log4jsBinder().bind();
      Logger.getLogger("").addHandler((await import("@logweave/bridge-log4js")).log4jsSink());
      ${unbound}`;
    const cwd = project();
    const { stdout } = await runModule(cluster(both, `${both}; Logger.getLogger("library").info("core")`), { cwd });
    expect(
      lines(stdout)
        .map((line) => line.split(/m(?=core|public)/)[1])
        .sort(),
    ).toEqual(["core", "public"]);
    expect(ownLog(cwd)).toEqual(["core", "private", "public"]);
  });
});

it("lets a TCP appender and multiFile go on", async () => {
  const cwd = project();
  const { stdout } = await runModule(
    `${SET_UP}
    import { createServer } from "node:net";
    import log4js from "log4js";
    bind();
    const server = createServer((socket) => socket.once("data", (data) => {
      console.log(JSON.stringify({ source: "server", msg: String(data).includes("sent") }));
      log4js.shutdown(() => process.exit());
    }));
    server.listen(0, "127.0.0.1", () => {
      const tcp = { type: "tcp", host: "127.0.0.1", port: server.address().port };
      const layout = { type: "messagePassThrough" };
      const logger = configure(log4js, { tcp, files: { type: "multiFile", base: ".", property: "who", extension: ".log", layout } });
      logger.addContext("who", "own");
      logger.info("sent");
    });`,
    { cwd },
  );
  expect([messages(stdout).sort(), ownLog(cwd)]).toEqual([["log4js sent", "server true"], ["sent"]]);
});

it("captures connectLogger, without the response that it puts in the context", async () => {
  const { stdout } = await runModule(`${SET_UP}
    import express from "express";
    import log4js from "log4js";
    bind();
    const logging = log4js.connectLogger(configure(log4js), { level: "auto", format: ":method :url :status", context: true });
    const server = express().use(logging).listen(0, "127.0.0.1", async () => {
      await fetch("http://127.0.0.1:" + server.address().port + "/none");
      server.close();
      server.closeAllConnections();
    });`);
  expect(jsonLines(stdout)).toEqual([
    { time: expect.any(String), level: "SEVERE", logger: "app", source: "log4js", msg: "GET /none 404" },
  ]);
});

it("captures karma, unchanged", async () => {
  const { stdout, stderr } = await runModule(`${SET_UP}
    import { createServer } from "node:net";
    bind();
    const probe = createServer().listen(0, "127.0.0.1");
    await new Promise((resolve) => probe.on("listening", resolve));
    const { port } = probe.address();
    await new Promise((resolve) => probe.close(resolve));
    const { default: karma } = await import("karma");
    const settings = { port, listenAddress: "127.0.0.1", hostname: "127.0.0.1", files: ["none/*.js"], plugins: [], autoWatch: false };
    const server = new karma.Server(karma.config.parseConfig(null, settings, { throwErrors: true }), () => process.exit());
    server.on("listening", () => setImmediate(() => process.exit()));
    server.start();`);
  const common = { time: expect.any(String), source: "log4js" };
  expect(jsonLines(stdout)).toEqual(
    expect.arrayContaining([
      {
        ...common,
        level: "WARNING",
        logger: "filelist",
        msg: expect.stringMatching(/^Pattern ".*" does not match any file\.$/),
      },
      {
        ...common,
        level: "INFO",
        logger: "karma-server",
        msg: expect.stringMatching(/^Karma v[\d.]+ server started at http:\/\/127\.0\.0\.1:\d+\/$/),
      },
    ]),
  );
  expect(stderr).not.toContain("karma-server");
});
