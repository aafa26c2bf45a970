import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadedByBinding, messages, preludeOf, runBundled } from "../../../../test/support/bridges.ts";
import { jsonLines, lines, project, root, run, runModule } from "../../../../test/support/process.ts";

const SET_UP = `${preludeOf("winston")}
  const loggerOf = (winston) => winston.createLogger({ transports: [new winston.transports.Console()] });`;

it("does not load winston", async () => {
  expect(await loadedByBinding("winston", "logform")).toEqual([]);
});

it("captures several copies at once: static, aliased, nested, and laid out as by pnpm", async () => {
  const cwd = project({ "node_modules/dep/index.js": 'module.exports = require("winston");' });
  const store = join(cwd, "node_modules/.pnpm/winston@3.19.0/node_modules/winston");
  for (const folder of [store, join(cwd, "node_modules/dep/node_modules/winston")]) {
    mkdirSync(folder, { recursive: true });
    for (const part of ["lib", "package.json"])
      cpSync(join(root, "node_modules/winston", part), join(folder, part), { recursive: true });
  }
  symlinkSync(store, join(cwd, "node_modules/winston"), "junction");
  const { stdout, stderr } = await runModule(
    `${SET_UP}
    import linked from "winston";
    const earlier = loggerOf(linked);
    bind();
    const [nested, aliased] = [(await import("dep")).default, (await import("winston32")).default];
    earlier.info("linked " + new Set([linked, nested, aliased]).size);
    loggerOf(nested).info("nested");
    aliased.loggers.add("old", { transports: [new aliased.transports.Console()] }).info("aliased");`,
    { cwd },
  );
  expect([messages(stdout), stderr]).toEqual([["winston linked 3", "winston nested", "winston aliased"], ""]);
  expect(jsonLines(stdout)[2].logger).toBe("old");
});

it.each(["main.mts", "main.ts"])("captures under tsx, bound by a preload: %s", async (name) => {
  const cwd = project({
    "bind.mjs": `${SET_UP}\nbind();`,
    [name]: `import winston from "winston";
      winston.createLogger({ transports: [new winston.transports.Console()] }).info("typed" as string);`,
  });
  const { stdout } = await run(["--import", "tsx", "--import", "./bind.mjs", name], { cwd });
  expect(messages(stdout)).toEqual(["winston typed"]);
});

it.each(["winston", "logger.child({})"])("captures a minified bundle with include: [%s]", async (included) => {
  const cwd = project({
    "app.mjs": `${SET_UP}
      import winston from "winston";
      const logger = loggerOf(winston);
      bind({ include: [${included}] });
      logger.info("given", { a: 1 });
      loggerOf(winston).error("other", new Error("boom"));`,
  });
  expect(jsonLines(await runBundled(cwd))).toMatchObject([
    { source: "winston", msg: "given", a: 1 },
    { source: "winston", msg: "other", err: { message: "boom" } },
  ]);
});

it("leaves a copy that it does not know working, with one warning", async () => {
  const cwd = project({
    "future/lib/winston/logger.js": "module.exports = class { info(text) { console.log(text); } };",
  });
  const source = `${SET_UP}\nbind();\nconst { default: Future } = await import("./future/lib/winston/logger.js");\nnew Future().info("own");`;
  const { stdout, stderr } = await runModule(source, { cwd });
  expect([stdout, lines(stderr)]).toEqual(["own\n", [expect.stringMatching(/logger\.js is not captured/)]]);
});

it("leaves it to winston to complain of a level that the logger lacks", async () => {
  const source = `${SET_UP}\nimport winston from "winston";\nbind();\nloggerOf(winston).log("loud", "a");`;
  const { stdout, stderr } = await runModule(source);
  expect([stdout, lines(stderr)]).toEqual(["", ["[winston] Unknown logger level: loud"]]);
});

it("loses none of 200 lines at process.exit(), though a file is far behind", async () => {
  const { stdout } = await runModule(`${SET_UP}
    import winston from "winston";
    bind();
    const logger = loggerOf(winston).add(new winston.Transport({ log: (_, done) => setTimeout(done, 1000) }));
    for (let i = 0; i < 200; i++) logger.info(String(i));
    process.exit(0);`);
  expect(messages(stdout)).toEqual(Array.from({ length: 200 }, (_, index) => `winston ${index}`));
});

it("makes one record when bound twice beside stdio and console, and the file goes on", async () => {
  const cwd = project();
  const { stdout } = await runModule(
    `${SET_UP}
    import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
    import winston from "winston";
    bind(), bind(), stdioBinder("utf8", sink).bind(), consoleBinder(undefined, sink).bind();
    const { Console, File } = winston.transports;
    winston.createLogger({ transports: [new Console(), new Console({ forceConsole: true }), new File({ filename: "own.log" })] }).info("once");`,
    { cwd },
  );
  expect(messages(stdout)).toEqual(["winston once"]);
  expect(jsonLines(readFileSync(join(cwd, "own.log"), "utf8"))).toEqual([{ level: "info", message: "once" }]);
});

it.each([
  ["transports: [new Console({ handleExceptions: true })]", "throw error", "uncaughtException"],
  ["exceptionHandlers: [new Console()]", "throw error", "uncaughtException"],
  ["rejectionHandlers: [new Console()]", "Promise.reject(error)", "unhandledRejection"],
])("records what winston handles, with %s", async (options, failure, kind) => {
  const { stdout, status } = await runModule(`${SET_UP}
    import winston from "winston";
    bind();
    const { Console } = winston.transports;
    const logger = winston.createLogger({ ${options}, exitOnError: false });
    if (logger.transports[0].transport) logger.error("not for a handler");
    const error = new RangeError("boom");
    setImmediate(() => { ${failure}; });`);
  expect(status).toBe(0);
  expect(jsonLines(stdout)).toMatchObject([{ level: "SEVERE", msg: `${kind}: boom`, err: { name: "RangeError" } }]);
});

it("still exits with 1 after an exception that winston has written to its file", async () => {
  const cwd = project();
  const { stdout, status } = await runModule(
    `${SET_UP}
    import winston from "winston";
    bind();
    const file = new winston.transports.File({ filename: "crash.log", handleExceptions: true });
    winston.createLogger({ transports: [file] });
    file.on("open", () => setImmediate(() => { throw new Error("boom"); }));`,
    { cwd },
  );
  expect([status, messages(stdout)]).toEqual([1, ["winston uncaughtException: boom"]]);
  expect(readFileSync(join(cwd, "crash.log"), "utf8")).toContain("uncaughtException: boom");
});

it("captures express-winston, and keeps its header blacklist", async () => {
  const { stdout, stderr } = await runModule(`${SET_UP}
    import express from "express";
    import expressWinston from "express-winston";
    import winston from "winston";
    const options = () => ({ transports: [new winston.transports.Console()], headerBlacklist: ["authorization"] });
    const app = express()
      .use(expressWinston.logger({ ...options(), statusLevels: true }))
      .get("/fail", () => { throw new Error("boom"); })
      .use(expressWinston.errorLogger(options()))
      .use((_error, _request, response, _next) => response.status(500).end());
    bind();
    const server = app.listen(0, "127.0.0.1", async () => {
      await fetch("http://127.0.0.1:" + server.address().port + "/fail", { headers: { authorization: "hunter2" } });
      server.close();
      server.closeAllConnections();
    });`);
  expect(jsonLines(stdout)).toMatchObject([
    { level: "SEVERE", source: "winston", msg: "middlewareError", meta: { error: { message: "boom" } } },
    { level: "SEVERE", source: "winston", msg: "HTTP GET /fail", meta: { res: { statusCode: 500 } } },
  ]);
  expect(stdout + stderr).not.toContain("hunter2");
});
