import { once } from "node:events";
import Module from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { command, finished, jsonLines, lines, project, root, run, start } from "../../../../test/support/process.ts";

const LISTEN = `import { Logger } from "@logweave/core";
  import { registerLoggifier } from "@logweave/loggify";
  Logger.getLogger("").setLevel("ALL");
  Logger.getLogger("").addHandler({ log: (r) => console.log(r.loggerName, r.level.name, r.content) });`;
const ENTRIES = { rules: ["RETURN=OFF", "ENTRY=OFF:method == '<clinit>'"] };

/** Runs the first file after a preload that registers the Loggifier and prints each record. */
function traced(files: Record<string, string>, options: object = ENTRIES, flags: string[] = []) {
  const cwd = project({ ...files, "preload.mjs": `${LISTEN} registerLoggifier(${JSON.stringify(options)});` });
  return run([...flags, "--import", "./preload.mjs", Object.keys(files)[0] as string], { cwd });
}

/** Node 22.12 warns when a program requires an ES module, as some of these do. */
const withoutRequireWarnings = (stderr: string): string =>
  stderr.replace(/^.*ExperimentalWarning: CommonJS module \S+\/app\/.*\n.*\n.*--trace-warnings.*\n/gm, "");

const loggers = (stdout: string): string[] => lines(stdout).map((line) => line.split(" ")[0] as string);

test("ES modules and CommonJS are loggified, however they are loaded, and behave as before", async () => {
  const { stdout, stderr } = await traced({
    "app.mjs": 'import { a } from "./lib/a.cjs"; a(); (await import("./b.mjs?x")).default()',
    "lib/a.cjs": `exports.a = function () { require("../c.mjs").c(); require("./d.json"); require("./tool")() };
      if (!require.cache[__filename] || !require.extensions) throw new Error("not the real require"); return`,
    "lib/d.json": "{}",
    "lib/tool": "#!/usr/bin/env node\nmodule.exports = function tool() {}",
    "b.mjs": "export default () => {}",
    "c.mjs": "export function c() {}",
  });
  expect([loggers(stdout), withoutRequireWarnings(stderr)]).toEqual([
    ["lib.a.a.ENTRY", "c.c.ENTRY", "lib.tool.tool.ENTRY", "b.default.ENTRY"],
    "",
  ]);
});

test("node_modules is loggified only when selected, and logweave never", async () => {
  const files = {
    "app.mjs": 'import dep from "dep"; import own from "@logweave/x"; (function main() { dep(); own() })()',
    "node_modules/dep/index.js": "module.exports = function dep() {}",
    "node_modules/@logweave/x/package.json": '{ "name": "@logweave/x" }',
    "node_modules/@logweave/x/index.js": "module.exports = function own() {}",
  };
  const [plain, selected] = await Promise.all([
    traced(files),
    traced(files, { ...ENTRIES, selectors: ["node_modules"] }),
  ]);
  expect(loggers(plain.stdout)).toEqual(["app.main.ENTRY"]);
  expect(loggers(selected.stdout)).toEqual(["dep.index.dep.ENTRY"]);
});

test("a level calculator decides for both kinds of module, until unbind", async () => {
  const cwd = project({
    "app.mjs": `${LISTEN}
      const binding = registerLoggifier({ levelCalculator: (p) => p.action === "CONST" ? "WARNING" : "OFF" });
      await import("./a.mjs"); await import("./b.cjs");
      binding.unbind();
      await import("./c.mjs"); await import("./d.cjs");`,
    ...{ "a.mjs": "1", "b.cjs": "2", "c.mjs": "3", "d.cjs": "4" },
  });
  const { stdout, status } = await run(["app.mjs"], { cwd });
  expect([lines(stdout), status]).toEqual([
    ["a.CONST WARNING (a.mjs:1) CONST  1", "b.CONST WARNING (b.cjs:1) CONST  2"],
    0,
  ]);
});

test("logweave.json gives rules and selectors, which those of the call override", async () => {
  const loggify = { rules: ["ALL=OFF", "CONST=INFO"], selectors: ["*.mjs"] };
  const files = { "app.mjs": 'import "./b.cjs"; 1;\n2', "b.cjs": "3", "logweave.json": JSON.stringify({ loggify }) };
  const { stdout } = await traced(files, { rules: ["CONST=FINE:line == 2"] });
  expect(lines(stdout)).toEqual(["app.CONST INFO (app.mjs:1) CONST  1", "app.CONST FINE (app.mjs:2) CONST  2"]);
});

test("a file that cannot be loggified is reported, and runs", async () => {
  const { stdout, stderr } = await traced({ "app.mjs": '// @Loggify("ALL=LOUD")\nconsole.log("ran")' });
  expect(stdout).toBe("ran\n");
  expect(stderr).toMatch(/^logweave: app\.mjs is not loggified: line 1, column 1: Bad rule .*\n$/);
});

test("a function that an import cycle calls before its module has run is logged", async () => {
  const { stdout, stderr } = await traced({
    "x.mjs": 'import "./y.mjs"; export { f } from "./a.mjs";',
    "y.mjs": 'import { f } from "./x.mjs"; f(1);',
    "a.mjs": 'import "./x.mjs"; export function f(n) { return g(n) } function g() {}',
  });
  expect([loggers(stdout), stderr]).toEqual([["a.f.ENTRY", "a.g.ENTRY"], ""]);
});

describe("positions", () => {
  const source = "const id = (x) => x;\n\nid(1); console.log(new Error().stack.split('\\n')[1]);";

  test("a stack has the right line, and with source maps the right column", async () => {
    const options = { rules: ["ALL=OFF", "INVOKE=FINE"] };
    const [plain, mapped] = await Promise.all([
      traced({ "app.cjs": source }, options),
      traced({ "app.mjs": source }, options, ["--enable-source-maps"]),
    ]);
    expect(lines(plain.stdout).at(-1)).toMatch(/app\.cjs:3:\d+\)$/);
    expect(lines(mapped.stdout).at(-1)).toMatch(/app\.mjs:3:20\)?$/);
  });

  test("compiled code is traced back through its own source map", async () => {
    const { code, map } = transformSync(`type T = 1;\n${source}`, {
      loader: "ts",
      minifyWhitespace: true,
      sourcemap: true,
      sourcefile: "../src/app.ts",
    });
    const files = { "dist/app.cjs": `${code}//# sourceMappingURL=app.map`, "dist/app.map": map };
    const { stdout } = await traced(files, ENTRIES, ["--enable-source-maps"]);
    expect(lines(stdout)).toEqual([
      "dist.app.id.ENTRY FINER (app.ts:2) ENTRY  args=(x=1)",
      expect.stringMatching(/src.app\.ts:4:20\)$/),
    ]);
  });
});

describe("TypeScript", () => {
  const files = {
    "app.mts": 'import { f } from "./b.cts";\nconst g = (n: number) => f(n as 1);\ng(1);',
    "b.cts": "\nexports.f = function (n: number) {};",
  };
  const expected = ["app.g.ENTRY FINER (app.mts:2) ENTRY  args=(n=1)", "b.f.ENTRY FINER (b.cts:2) ENTRY  args=(n=1)"];

  test.runIf("registerHooks" in Module && (process.features as { typescript?: unknown }).typescript)(
    "run by Node",
    async () => {
      expect(lines((await traced(files)).stdout)).toEqual(expected);
    },
  );

  test("run by tsx", async () => {
    expect(lines((await traced(files, ENTRIES, ["--import", "tsx"])).stdout)).toEqual(expected);
  });
});

test("logweave run traces an application that is not changed, and its workers", async () => {
  const cwd = project({
    "app.js": 'function add(a, b) { return a + b }\nadd(1, 2); new (require("node:worker_threads").Worker)("./w.mjs");',
    "w.mjs": "(function work() {})()",
  });
  const { stdout, stderr, status } = await run([command, "run", "--rule", "ENTRY,RETURN=INFO", "app.js"], { cwd });
  expect([status, stderr]).toEqual([0, ""]);
  const records = jsonLines(stdout).map(({ level, logger, msg }) => `${level} ${logger} ${msg}`);
  expect(records.filter((text) => /add|work/.test(text))).toEqual([
    "INFO app.add.ENTRY (app.js:1) ENTRY  args=(a=1, b=2)",
    "INFO app.add.RETURN (app.js:1) RETURN 3",
    "INFO w.work.ENTRY (w.mjs:1) ENTRY  args=()",
    "INFO w.work.RETURN (w.mjs:1) RETURN",
  ]);
});

test.for(["logweave/register", "./preload.cjs"])(
  "--require %s traces modules of both kinds, and workers",
  async (preload) => {
    const cwd = project({
      "preload.cjs": `require("@logweave/loggify").registerLoggifier({ rules: [process.env.LOGWEAVE_RULE] });
      const { configure, consoleSink, JsonRenderer } = require("@logweave/core");
      configure({ handlers: [consoleSink(new JsonRenderer())] });`,
      "app.mjs": 'import { Worker } from "node:worker_threads"; import "./a.cjs"; new Worker("./w.mjs");',
      ...{ "a.cjs": "1", "w.mjs": "2" },
    });
    const { stdout, stderr, status } = await run(["--require", preload, "app.mjs"], {
      cwd,
      env: { LOGWEAVE_RULE: "ENTRY=INFO" },
    });
    expect([status, withoutRequireWarnings(stderr)]).toEqual([0, ""]);
    // Each thread writes its own lines.
    const heard = jsonLines(stdout).map(({ logger }) => logger);
    expect(heard.sort()).toEqual(["a.ENTRY", "app.ENTRY", "w.ENTRY"]);
  },
);

test("logweave level switches one point on in a running process, whose rules are in its configuration", async () => {
  const cwd = project({
    "logweave.json": JSON.stringify({ loggify: { rules: ["ARITH=FINE"] } }),
    "app.js": `const add = (a, b) => a + b;
      add(1, 2); console.log(process.pid); process.stdin.on("end", () => add(3, 4)).resume();`,
  });
  const child = start([command, "run", "--control", "--config", "logweave.json", "app.js"], { cwd });
  const output = finished(child);
  const [first] = await Promise.race([once(child.stdout, "data"), output.then(({ stderr }) => expect.fail(stderr))]);
  const pid = JSON.parse(first).msg;
  expect(await run([command, "level", pid, "app.add.ARITH=FINE"])).toMatchObject({ status: 0 });
  child.stdin.end();
  expect(jsonLines((await output).stdout).map(({ msg }) => msg)).toEqual([pid, "(app.js:1) ARITH  3 + 4 => 7"]);
});

test("importing the package loads no bundler or archive library", async () => {
  const url = pathToFileURL(join(root, "packages/loggify/dist/index.js"));
  const hook =
    "export const resolve = (s, c, next) => { if (/unplugin|zip|tar-/.test(s)) throw new Error(s); return next(s, c) }";
  const script = `(await import("node:module")).register("data:text/javascript,${hook}"); console.log(Object.keys(await import("${url}")).join())`;
  expect((await run(["--input-type=module", "-e", script])).stdout).toBe("loggify,registerLoggifier\n");
});

test("runs beside import-fresh and a hook of module.register", async () => {
  const cwd = project({
    "hook.mjs": "export const load = (url, context, next) => next(url, context);",
    "count.cjs": "exports.next = function next() { return typeof require.cache; };",
    "fresh.cjs": 'module.exports = require("import-fresh")("./count.cjs").next();',
    "app.mjs": `
      import { register } from "node:module";
      register("./hook.mjs", import.meta.url);
      console.log((await import("./fresh.cjs")).default);`,
  });
  const args = ["--no-deprecation", command, "run", "--rule", "ENTRY=INFO:method == 'next'", "app.mjs"];
  const { stdout, stderr, status } = await run(args, { cwd });
  expect([status, stderr]).toEqual([0, ""]);
  expect(jsonLines(stdout).map(({ msg }) => msg)).toEqual(["(count.cjs:1) ENTRY  args=()", "object"]);
});

test.runIf(process.platform === "linux")("runs under a limit on address space", async () => {
  const cwd = project({ "app.cjs": "(function work() {})();" });
  const args = [process.execPath, command, "run", "--rule", "ENTRY=INFO:method == 'work'", "app.cjs"];
  const { stdout, status } = await run(["-c", 'ulimit -v 1500000; exec "$@"', "sh", ...args], { cwd, program: "sh" });
  expect([status, jsonLines(stdout).map(({ logger }) => logger)]).toEqual([0, ["app.work.ENTRY"]]);
});
