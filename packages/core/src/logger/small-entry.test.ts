import { build } from "esbuild";
import { expect, it } from "vitest";
import { finished, jsonLines, lines, project, root, run, runModule, start } from "../../../../test/support/process.ts";

const LIBRARY = 'import { Logger } from "@logweave/core/logger"; export const log = Logger.getLogger("lib");';
const CONFIG = JSON.stringify({
  handlers: [{ class: "ConsoleHandler", level: "ALL", formatter: "JsonRenderer" }],
  loggers: { lib: "FINE" },
});

async function bundled(contents: string, platform: "node" | "browser" = "node") {
  const stdin = { contents, resolveDir: root };
  const result = await build({ stdin, platform, bundle: true, minify: true, format: "esm", write: false });
  expect(result.warnings).toEqual([]);
  return result.outputFiles[0].contents;
}

it.each(["node", "browser"] as const)("adds at most 22 kB to a minified bundle for %s", async (platform) => {
  expect((await bundled(`${LIBRARY} log.info("a");`, platform)).length).toBeLessThanOrEqual(22_000);
});

it("prints to stderr by itself, and nothing of a request's headers", async () => {
  const source = `
    import { IncomingMessage } from "node:http";
    import { Logger, withContext } from "@logweave/core/logger";
    const log = Logger.getLogger("lib");
    const req = Object.assign(new IncomingMessage(null), { rawHeaders: ["cookie", "s3cret"] });
    withContext({ id: 1 }, () => log.info("%s has %d", "ada", 3, "more", { list: [1, { a: "b" }] }));
    log.warn("can't find {0}\\n\\x1b[2Jforged", req, { req, config: { headers: { cookie: "s3cret" } } });
    log.fine("off");
    log.error("failed", Object.assign(new Error("outer", { cause: "inner" }), { req, stack: "Error: outer" }));`;
  const { stdout, stderr } = await runModule(source);
  expect([stdout, ...lines(stderr).map((line) => line.replace(/^\d{4}-\S+Z /, ""))]).toEqual([
    "",
    'INFO lib ada has 3 more id=1 list=[1, {a: "b"}]',
    "WARNING lib can't find [IncomingMessage]",
    '    \\x1b[2Jforged req=[IncomingMessage] config={headers: "[withheld]"}',
    "SEVERE lib failed",
    "    Error: outer",
    "    Caused by: inner",
  ]);
});

it.each(["before", "after"])(
  "a bundled library gains the configuration of a main entry loaded %s it",
  async (order) => {
    const cwd = project({ "lib.mjs": await bundled(LIBRARY), "logging.json": CONFIG });
    const main = 'await import("@logweave/core");';
    const source = `${order === "before" ? main : ""}
    const { log } = await import("./lib.mjs");
    log.fine("early");
    ${main}
    log.fine("{0,number,percent}", 0.5);`;
    const { stderr } = await runModule(source, { cwd, env: { LOGWEAVE_CONFIG: "logging.json" } });
    expect(jsonLines(stderr).map(({ msg }) => msg)).toEqual([...(order === "before" ? ["early"] : []), "50%"]);
  },
);

it("the Loggifier's runtime is small too, and still reads the configuration that the environment names", async () => {
  const source = `
    import { connect } from "@logweave/core/runtime";
    const table = { files: ["a.js"], sites: [["lib", "a", "f"]], points: [["ENTRY", 500, 0, 0, 1]] };
    connect(table, (log) => log && log(0));`;
  const bundle = await bundled(source);
  expect(bundle.length).toBeLessThan(32_000);
  const cwd = project({ "app.mjs": bundle, "logging.json": CONFIG });
  const { stderr } = await run(["app.mjs"], { cwd, env: { LOGWEAVE_CONFIG: "logging.json" } });
  expect(jsonLines(stderr)).toMatchObject([{ logger: "lib.ENTRY" }]);
});

it("does not end a program whose stderr is closed", async () => {
  const app = `${LIBRARY}
    for await (const _ of process.stdin);
    for (let turn = 0; turn < 5; turn++) await new Promise((done) => setImmediate(done, log.info("a"), log.info("b")));`;
  const child = start(["app.mjs"], { cwd: project({ "app.mjs": app }) });
  const result = finished(child);
  child.stderr.destroy().on("close", () => child.stdin.end());
  expect((await result).status).toBe(0);
});

it("makes a second copy of core invisible", async () => {
  const cwd = project({ "copy.mjs": await bundled('export * from "@logweave/core";') });
  const source = `
    const first = await import("./copy.mjs");
    const theirs = first.Logger.getLogger("a").child({ id: 1 });
    const { Level, Logger, LogRecord } = await import("@logweave/core");
    class Audit extends Logger {}
    const checks = [Logger !== first.Logger, theirs instanceof Logger, !(theirs instanceof Audit), !({} instanceof Logger)];
    Logger.getLogger("").addHandler({
      log: (record) => checks.push(record instanceof LogRecord, record.level === Level.FINE, record.level instanceof Level, record.sourceMethod === "work"),
    });
    theirs.level = Level.FINE;
    (function work({ debug }) { debug("a"); })(theirs);
    console.log(JSON.stringify(checks));`;
  expect(jsonLines((await runModule(source, { cwd })).stdout)).toEqual([Array(8).fill(true)]);
});

it("says that a child does not redact", async () => {
  const { stderr } = await runModule(`${LIBRARY} log.child({}, { redact: ["password"] });`);
  expect(stderr).toBe("logweave: child() ignores redact: use redacting()\n");
});
