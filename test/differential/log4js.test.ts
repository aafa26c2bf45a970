import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { command, jsonLines, project } from "../support/process.ts";
import { expectNoWorse } from "./harness.ts";
import { AWKWARD, RANDOM } from "./random-calls.ts";

const app = (library: string, source: string) => ({
  "app.cjs": `
    const log4js = require("${library}");
    const received = require("./received.cjs");
    const { format } = require("node:util");
    const own = (appender) => ({ type: { configure: () => appender } });
    const configure = (appenders, level = "info") => {
      const named = Object.keys(appenders).filter((name) => name[0] !== "_");
      log4js.configure({ appenders, categories: { default: { appenders: named, level } } });
      return log4js.getLogger("app");
    };
    ${RANDOM}
    ${AWKWARD}
    ${source}`,
});

describe.each(["log4js", "log4js60"])("%s", (library) => {
  it("makes one record beside any appender, and gives that the very event", async () => {
    const { records } = await expectNoWorse({
      files: app(
        library,
        `
        const fs = require("node:fs");
        const functions = { ...fs };
        const file = { type: "fileSync", filename: "own.log" };
        const error = new Error("x");
        const careful = own((event) => {
          try {
            received(event.data[1] === error, Object.keys(functions).filter((key) => fs[key] !== functions[key]));
          } catch (e) {
            console.log(e);
          }
        });
        configure({ careful, file }).info("event-careful", error);

        const _out = { type: "stdout" };
        const filtered = configure({ _out, grave: { type: "logLevelFilter", level: "warn", appender: "_out" } });
        filtered.info("secret-filtered");
        filtered.warn("event-grave");

        configure({ out: _out, reporting: own(() => console.error("event-send-failed")) }).info("event-beside");

        log4js.addLayout("json", () => (event) => JSON.stringify(event));
        configure({ out: { type: "stdout", layout: { type: "json" } } }).error("event-json", new RangeError("boom"), { id: 1 });`,
      ),
    });
    expect(records).toMatchObject([
      { source: "log4js", msg: "event-careful" },
      { source: "log4js", level: "WARNING", msg: "event-grave" },
      { source: "log4js", msg: "event-beside" },
      { source: "console", level: "SEVERE", msg: "event-send-failed" },
      { source: "log4js", msg: "event-json", id: 1, err: { name: "RangeError", message: "boom" } },
    ]);
    expect(Object.keys(records.at(-1)).sort()).toEqual(["err", "id", "level", "logger", "msg", "source", "time"]);
  });

  it("runs random configurations as without logweave", async () => {
    const seed = Number(process.env.SEED ?? (library === "log4js" ? 1 : 2));
    const { records } = await expectNoWorse({
      files: app(
        library,
        `
        seed(${seed});
        const mask = (text) => text.replace(/secret-[\\w-]+/g, "***");
        let count = 0;
        log4js.addLayout("masking", () => (event) => mask(count++ + " " + event.level + " " + format(...event.data)));
        log4js.addLayout("json", () => (event) => mask(JSON.stringify(event)));
        const layout = () => pick([
          undefined, { type: "basic" }, { type: "messagePassThrough" }, { type: "dummy" }, { type: "masking" }, { type: "json" },
          { type: "pattern", pattern: "%d %[%-5p%] %c [%X{request}] %m" },
        ]);
        const masker = {
          configure: (config, layouts, find) => {
            const next = find(config.appender);
            return (event) => next(Object.assign(Object.create(event), { data: [mask(format(...event.data))], context: {} }));
          },
        };
        const LEVELS = ["trace", "debug", "info", "warn", "error", "fatal"];
        (async () => {
          for (let round = 0; round < 30; round++) {
            const out = { type: pick(["stdout", "stderr", "console"]), layout: layout() };
            const others = some([
              { type: pick(["file", "fileSync"]), filename: "own-" + round + ".log", layout: layout() },
              own((event) => received(round, Object.keys(event), withoutFrames(format(...event.data)))),
            ], 0.5);
            const appenders = {};
            for (const [index, appender] of shuffled([out, ...others]).entries()) {
              const filter = pick([
                undefined, undefined, { type: masker },
                { type: "noLogFilter", exclude: "-3x" },
                { type: "categoryFilter", exclude: "app.quiet" },
                appender !== out && { type: "logLevelFilter", level: pick(LEVELS) },
              ]);
              appenders[(filter ? "_" : "") + index] = appender;
              if (filter) appenders["filter" + index] = { ...filter, appender: "_" + index };
            }
            configure(appenders, pick(LEVELS.slice(0, 4)));
            for (let call = 0; call < 8; call++) {
              const mark = "event-" + round + "-" + call + "x";
              const secret = "secret-" + round + "-" + call + "x";
              const args = pick([
                () => [mark],
                () => [mark + pick([" %s", " %j", " %o"]), pick(awkwardValues(secret).slice(2, -1))],
                () => [mark, pick(awkwardValues(secret)), "and"],
                () => [mark, { value: pick(awkwardValues(secret)) }],
                () => [mark, Object.assign(new Error("failed"), { config: pick(awkwardValues(secret)) })],
                () => [mark, { err: new Error("failed", { cause: Object.assign(new Error("why"), { a: { b: { secret } } }) }) }],
                () => [mark, pick(awkwardErrors())],
              ])();
              const logger = log4js.getLogger(pick(["app", "app.quiet"]));
              logger.addContext("request", call);
              logger.addContext("token", secret + "-context");
              attempt(() => logger[pick(LEVELS)](...args));
            }
            await new Promise((resolve) => log4js.shutdown(resolve));
          }
        })();`,
      ),
    });
    expect(records.filter(({ source }) => source !== "log4js")).toEqual([]);
  });
});

it("redacts a value that a layout prints without its key", async () => {
  const source = `
    const logger = configure({ out: { type: "stdout", layout: { type: "pattern", pattern: "%p <%X{token}> %m" } } });
    logger.addContext("token", "abc");
    logger.info("event-in", [{ token: "de\\nf" }]);`;
  const { records } = await expectNoWorse({ files: app("log4js", source), options: ["--redact", "token"] });
  expect(records).toMatchObject([{ msg: "<[redacted]> event-in [ { token: '[redacted]' } ]" }]);
});

it("lets a spy hear a console, and makes one record", async () => {
  const { records } = await expectNoWorse({
    files: app(
      "log4js",
      `
      const write = process.stdout.write;
      process.stdout.write = function (text, ...rest) {
        received("spy", String(text));
        return write.call(this, text, ...rest);
      };
      configure({ out: { type: "stdout" } }).warn("event-written", { id: 1 });
      configure({ out: { type: "console" } }).warn("event-logged");`,
    ),
  });
  expect(records).toMatchObject([
    { source: "log4js", level: "WARNING", msg: "event-written", id: 1 },
    { source: "log4js", level: "WARNING", msg: "event-logged" },
  ]);
});

it.skipIf(process.platform === "win32")("prints once what a file appender sends to stdout", () => {
  const source = `for (const type of ["fileSync", "file"]) configure({ out: { type, filename: "/dev/stdout" } }).info(type);`;
  const cwd = project({ ...app("log4js", source), "received.cjs": "" });
  // Through a pipe, since the socket that Node gives a child cannot be opened by its path.
  const stdout = execFileSync("sh", ["-c", '"$0" "$1" run app.cjs | cat', process.execPath, command], { cwd });
  expect(jsonLines(String(stdout)).map(({ msg }) => msg)).toEqual(["fileSync", "file"]);
});
