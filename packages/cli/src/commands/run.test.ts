import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import {
  command,
  finished,
  jsonLines,
  lines,
  type Options,
  project,
  run,
  start,
} from "../../../../test/support/process.ts";

async function logweave(source: string, flags: string[] = [], options: Options & { name?: string } = {}) {
  const { name = "app.cjs" } = options;
  const cwd = project({ [name]: source });
  const result = await run([command, "run", ...flags, name], { cwd, ...options });
  return { ...result, cwd, read: (file: string) => readFileSync(join(cwd, file), "utf8") };
}

const summary = (text: string) => jsonLines(text).map(({ level, logger, msg }) => `${level} ${logger} ${msg}`);

const VOICES = `
  const log4js = require("log4js").getLogger("four");
  log4js.level = "info";
  const winston = require("winston");
  require("pino")().info("a");
  winston.createLogger({ transports: [new winston.transports.Console()] }).warn("b");
  log4js.error("c");
  require("debug")("one:two")("d");
  console.log("e");
  process.stderr.write("f\\n");
  require("@logweave/core").Logger.getLogger("lib").info("g");`;
const HEARD = [
  "INFO pino a",
  "WARNING winston b",
  "SEVERE four c",
  "FINE one.two d",
  "INFO console e",
  "WARNING stderr f",
  "INFO lib g",
];
const AS_ESM = `import { createRequire } from "node:module"; const require = createRequire(import.meta.url);`;
const env = { DEBUG: "one:*" };

describe("logweave run", () => {
  it.each([
    ["app.cjs", VOICES],
    ["app.mjs", AS_ESM + VOICES],
  ])("merges every library of %s, as the preload does", async (name, source) => {
    const { stdout, stderr, status, cwd } = await logweave(source, [], { name, env });
    expect({ heard: summary(stdout), stderr, status }).toEqual({ heard: HEARD, stderr: "", status: 0 });
    for (const flag of ["--import", "--require"]) {
      expect(summary((await run([flag, "logweave/register", name], { cwd, env })).stdout)).toEqual(HEARD);
    }
  });

  it("merges a TypeScript application run by tsx", async () => {
    const source = `${AS_ESM} const typed: number = 1; ${VOICES}`;
    const { stdout } = await logweave(source, [], { name: "app.mts", env: { ...env, NODE_OPTIONS: "--import tsx" } });
    expect(summary(stdout)).toEqual(HEARD);
  });

  it("leaves the application its arguments, stdin, main module and exit status", async () => {
    const source = `console.log(JSON.stringify([process.argv.slice(1), require("fs").readFileSync(0, "utf8"), require.main === module]));
      process.exitCode = 7;`;
    const cwd = project({ "app.js": source });
    const { stdout, status } = await run([command, "run", "app.js", "--help", "--level", "x"], { cwd, input: "typed" });
    expect(JSON.parse(jsonLines(stdout)[0].msg)).toEqual([
      [join(cwd, "app.js"), "--help", "--level", "x"],
      "typed",
      true,
    ]);
    expect(status).toBe(7);
  });

  it.each([
    ["pretty", /^\d\d:\d\d:\d\d\.\d{3} INFO +console +<b>\n$/],
    ["text", /^\S+Z {2}INFO {2}console {2}\[console] <b>\n$/],
    ["html", /^<!doctype html>.*&lt;b&gt;/is],
  ])("prints --format %s", async (format, pattern) => {
    expect((await logweave("console.log('<b>')", ["--format", format])).stdout).toMatch(pattern);
  });

  it("appends to --out, in a new folder, and prints nothing", async () => {
    const { stdout, stderr, read } = await logweave(VOICES, ["--out=logs/all.jsonl"], { env });
    expect([stdout, stderr, summary(read("logs/all.jsonl"))]).toEqual(["", "", HEARD]);
  });

  it("reads --out - as stdout", async () => {
    expect(summary((await logweave("console.log('a')", ["--out", "-"])).stdout)).toEqual(["INFO console a"]);
  });

  it("takes the root's level as a floor, and a name's as an override", async () => {
    const flags = ["--level", "error", "--level", "one:*=debug", "--level", "lib=INFO"];
    expect(summary((await logweave(VOICES, flags)).stdout)).toEqual(["SEVERE four c", "FINE one.two d", "INFO lib g"]);
  });

  it("reads the same options from variables, and lets flags win", async () => {
    const variables = { LOGWEAVE_LEVEL: "OFF, pino=INFO", LOGWEAVE_FORMAT: "text" };
    expect(summary((await logweave(VOICES, ["--format", "json"], { env: variables })).stdout)).toEqual(["INFO pino a"]);
  });

  it("leaves stdout and console alone with --no-stdio", async () => {
    const { stdout, stderr } = await logweave(VOICES, ["--no-stdio", "--out", "a.log"]);
    expect([stdout, stderr]).toEqual(["e\n", "f\n"]);
  });

  it("keeps a library's own file unless --exclusive", async () => {
    const source = `const pino = require("pino"); pino(pino.destination({ dest: "own.log", sync: true })).info("a");`;
    for (const [flags, own] of [
      [[], 1],
      [["--exclusive"], 0],
    ] as const) {
      const { stdout, read } = await logweave(source, [...flags]);
      expect([summary(stdout), lines(read("own.log")).length]).toEqual([["INFO pino a"], own]);
    }
  });

  it("lays the flags over --config, and keeps its output through the application's reset", async () => {
    const source = `const { Logger, LogManager } = require("@logweave/core");
      Logger.getLogger("a").fine("one"); Logger.getLogger("b").fine("two");
      LogManager.getLogManager().reset(); console.log("three");`;
    const cwd = project({ "app.cjs": source, "l.properties": "a.level=FINE\nb.level=FINE\n" });
    const { stdout } = await run([command, "run", "--config", "l.properties", "--level", "b=INFO", "app.cjs"], { cwd });
    expect(summary(stdout)).toEqual(["FINE a one", "INFO console three"]);
  });

  it("records every level with --record, while the stream shows its own", async () => {
    const source = `const log = require("@logweave/core").Logger.getLogger("a");
      log.info("shown"); log.finest("detail"); process.kill(process.pid, "SIGKILL");`;
    const { stdout, cwd, signal } = await logweave(source, ["--record", "flight"]);
    expect([summary(stdout), signal]).toEqual([["INFO a shown"], "SIGKILL"]);
    expect(summary((await run([command, "dump", "flight"], { cwd })).stdout)).toEqual([
      "INFO a shown",
      "FINEST a detail",
    ]);
  });

  it("traces an unmodified application with --rule", async () => {
    const { stdout } = await logweave("function add(a, b) { return a + b; }\nadd(1, 2);", [
      "--rule",
      "ENTRY,RETURN=INFO",
    ]);
    expect(jsonLines(stdout).map(({ logger }) => logger)).toEqual([
      "app.ENTRY",
      "app.add.ENTRY",
      "app.add.RETURN",
      "app.RETURN",
    ]);
  });

  it.each([
    [["missing.js"], "Cannot find the script missing.js"],
    [[], "needs a script"],
    [["--colour", "app.js"], "Unknown option --colour"],
    [["--watch", "app.js"], "logweave run node --watch"],
    [["--inspect=0", "app.js"], "logweave run node --inspect=0"],
    [["NODE_ENV=production", "node", "app.js"], "Set NODE_ENV before the word logweave"],
    [["node app.js"], "without quotes"],
    [["--level", "LOUD", "app.js"], 'Bad level "LOUD"'],
    [["--format", "xml", "app.js"], 'Unknown format "xml"'],
    [["--out", "app.js/a.log", "app.js"], "Cannot write to"],
    [["--out", "--view", "app.js"], "--out needs a value"],
    [["--view=no", "app.js"], "takes no value"],
    [["--config", "none.properties", "app.js"], "none.properties"],
    [["--rule", "ENTER=INFO", "app.js"], "ENTER"],
    [["--record", "app.js", "app.js"], "app.js"],
    [["--otlp", "nowhere", "app.js"], "nowhere"],
  ])("refuses %j with one line, before the application starts", async (args, text) => {
    const cwd = project({ "app.js": "require('fs').writeFileSync('started', '')" });
    const { stdout, stderr, status } = await run([command, "run", ...args], { cwd });
    expect({ stdout, status, started: existsSync(join(cwd, "started")) }).toEqual({
      stdout: "",
      status: 2,
      started: false,
    });
    expect(lines(stderr)).toEqual([expect.stringMatching(/^logweave: /)]);
    expect(stderr).toContain(text);
  });

  it("has help and a version, and refuses an unknown command", async () => {
    for (const args of [[], ["run"]]) {
      expect((await run([command, ...args, "--help"])).stdout).toMatch(/^Usage: logweave/);
      expect((await run([command, ...args, "--version"])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
    }
    expect(await run([command, "walk"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Unknown command walk"),
    });
  });
});

describe("the end of the process", () => {
  it.each([
    ["throw new TypeError('boom')", "uncaughtException"],
    ["Promise.reject(new TypeError('boom'))", "unhandledRejection"],
  ])("%s is one record, and status 1", async (source, origin) => {
    const { stdout, stderr, status } = await logweave(`process.on("exit", (code) => console.log(code)); ${source}`);
    expect({ stderr, status }).toEqual({ stderr: "", status: 1 });
    const fatal = { level: "FATAL", logger: "process", origin, err: { name: "TypeError", message: "boom" } };
    expect(jsonLines(stdout)).toMatchObject([fatal, { msg: "1" }]);
  });

  it("leaves Node's own report where the record is not in sight, or would say less", async () => {
    expect((await logweave("throw new Error('boom')", ["--out", "a.log"])).stderr).toContain("boom");
    expect((await logweave("throw new Error('boom')", ["--level", "OFF"])).stderr).toContain("boom");
    expect((await logweave("\nlet let;", [], { name: "app.mjs" })).stderr).toContain("app.mjs:2");
  });

  it("goes on when the application handles the error", async () => {
    const { stdout, status } = await logweave(
      `process.on("uncaughtException", () => console.log("handled")); throw "x";`,
    );
    expect([summary(stdout), status]).toEqual([["SEVERE process Uncaught: x", "INFO console handled"], 0]);
  });

  it.each([
    ["", "", "winston uncaughtException: boom"],
    ["", "process.on('uncaughtException', () => process.exit(1));", "winston uncaughtException: boom"],
    ["silent: true,", "", "process Uncaught: boom"],
    ["silent: true,", "process.on('uncaughtException', () => process.exit(1));", "process Uncaught: boom"],
  ])("is one record beside winston's handleExceptions: %s %s", async (option, more, heard) => {
    const { stdout, status } = await logweave(`const { createLogger, transports } = require("winston");
      createLogger({ ${option} exitOnError: false, transports: [new transports.Console({ handleExceptions: true })] });
      ${more} throw new Error("boom");`);
    expect([summary(stdout), status]).toEqual([[`SEVERE ${heard}`], more ? 1 : 0]);
  });

  it("records each warning once, unless Node was told not to show it", async () => {
    const source = `process.emitWarning("old", "DeprecationWarning", "X1"); process.emitWarning("odd");`;
    const heard = async (NODE_OPTIONS?: string) =>
      summary((await logweave(source, [], { env: { NODE_OPTIONS } })).stdout);
    expect(await heard()).toEqual(["WARNING process DeprecationWarning: old", "WARNING process Warning: odd"]);
    expect(await heard("--disable-warning=X1")).toEqual(["WARNING process Warning: odd"]);
    expect(await heard("--no-warnings")).toEqual([]);
  });

  it.each([
    ["dies by a signal, even in an endless loop", "for (;;);", { signal: "SIGTERM" }],
    ["may handle a signal", "setInterval(() => {}, 1000);", { status: 5 }],
  ])("the application %s", async (name, source, ending) => {
    const handler = name.includes("handle") ? "process.on('SIGTERM', () => process.exit(5));" : "";
    const child = start([command, "run", "app.js"], {
      cwd: project({ "app.js": `${handler} console.log("up"); ${source}` }),
    });
    await once(child.stdout, "data");
    child.kill("SIGTERM");
    expect(await finished(child)).toMatchObject(ending);
  });

  it("writes a burst before the application kills itself", async () => {
    // Into a file, because what a lagging reader has not taken from a pipe is lost, as it is in plain Node.
    const { read, signal } = await logweave(
      "for (let i = 0; i < 20000; i++) console.log(i); process.kill(process.pid);",
      ["--out", "app.log"],
    );
    expect([lines(read("app.log")).length, signal]).toEqual([20000, "SIGTERM"]);
  });

  it("a program that prints for ever gets its EPIPE when the reader leaves", async () => {
    const cwd = project({ "app.js": "setInterval(() => console.log('more'), 1)" });
    const script = `set -o pipefail; "${process.execPath}" "${command}" run app.js | head -n 1`;
    expect(await run(["-c", script], { cwd, program: "bash" })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("EPIPE"),
    });
  });
});

describe("workers and children", () => {
  const work = `const log = require("pino")(); const speak = (who) => { for (let n = 0; n < 2000; n++) log.info({ who, n }, "x"); };`;
  const programs = {
    threads: `${work} const { Worker, isMainThread, threadId } = require("worker_threads");
      if (isMainThread) for (let i = 0; i < 3; i++) new Worker(__filename); speak(threadId);`,
    cluster: `${work} const cluster = require("cluster");
      if (cluster.isPrimary) for (let i = 0; i < 3; i++) cluster.fork();
      speak(cluster.worker?.id ?? 0); cluster.worker?.disconnect();`,
  };

  it.each(Object.entries(programs))("%s write one file, each in its own order", async (_, source) => {
    const { read, stdout, stderr } = await logweave(source, ["--out", "all.log"]);
    expect(stdout + stderr).toBe("");
    const records = jsonLines(read("all.log"));
    for (const who of [0, 1, 2, 3]) {
      const own = records.filter((record) => record.who === who && record.source === "pino");
      expect(own.map(({ n }) => n)).toEqual(Array.from({ length: 2000 }, (_, n) => n));
    }
    expect(records).toHaveLength(8000);
  });

  const inBoth = (
    options: string,
    body: string,
    before = "",
  ) => `const { Worker, isMainThread } = require("worker_threads");
    if (process.send || !isMainThread) { ${body} }
    else { ${before}; new Worker(__filename, ${options}); require("child_process").fork(__filename, ${options}); }`;

  it("gives the options to one that has an environment of its own", async () => {
    const source = inBoth("{ env: {} }", `require("debug")("one")("d")`);
    const { stdout, stderr, read } = await logweave(source, ["--out", "all & more.log", "--level", "one=FINE"]);
    expect([stdout + stderr, summary(read("all & more.log"))]).toEqual(["", ["FINE one d", "FINE one d"]]);
  });

  it("finds the preload's file from another folder", async () => {
    const cwd = project({ "app.cjs": inBoth("{}", "console.log('a')", "process.chdir('sub')"), "sub/empty": "" });
    await run(["--import", "logweave/register", "app.cjs"], { cwd, env: { LOGWEAVE_OUT: "all.log" } });
    expect(summary(readFileSync(join(cwd, "all.log"), "utf8"))).toEqual(["INFO console a", "INFO console a"]);
  });

  it("records their warnings as warnings", async () => {
    const { stdout } = await logweave(inBoth("{}", "process.emitWarning('odd')"));
    expect(summary(stdout)).toEqual(["WARNING process Warning: odd", "WARNING process Warning: odd"]);
  });

  it.each([
    ["LOGWEAVE_RECORD", ["INFO console a", "INFO console a"]],
    ["LOGWEAVE_OUT", []],
  ])("lets them go on, with a warning, when %s cannot be opened there", async (variable, heard) => {
    const body = "console.log('a'); require('fs').appendFileSync('ran', '+')";
    const { stdout, stderr, status, read } = await logweave(
      inBoth("{}", body, `process.env.${variable} = "app.cjs/x"`),
    );
    expect([status, read("ran")]).toEqual([0, "++"]);
    expect(lines(stderr)).toEqual(Array(2).fill(expect.stringMatching(/^logweave: Cannot .* goes on without it\)$/)));
    if (heard.length > 0) expect(summary(stdout)).toEqual(heard);
    else expect(lines(stdout)).toContain("a");
  });

  it.skipIf(process.platform === "win32")(
    "leaves a program alone that is read, or that a shell redirects",
    async () => {
      const source = `const { execSync } = require("child_process");
      const sum = JSON.stringify(process.execPath) + " -p 1+1";
      console.log(execSync(sum).toString().trim());
      execSync(sum + " | cat > piped.log");`;
      const { stdout, read } = await logweave(source, [], { env: { NODE_OPTIONS: "--import logweave/register" } });
      expect([summary(stdout), read("piped.log")]).toEqual([["INFO console 2"], "2\n"]);
    },
  );

  it("leaves the output of a child or worker as it is when the parent reads it", async () => {
    const source = `const { Worker, isMainThread } = require("worker_threads");
      const show = (text) => console.log("got " + String(text).trim());
      if (process.send || !isMainThread) console.log("data");
      else {
        require("child_process").fork(__filename, { silent: true }).stdout.on("data", show);
        new Worker(__filename, { stdout: true }).stdout.on("data", show);
      }`;
    expect(summary((await logweave(source)).stdout)).toEqual(["INFO console got data", "INFO console got data"]);
  });
});
