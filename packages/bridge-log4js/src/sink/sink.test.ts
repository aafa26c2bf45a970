import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Level, LogRecord } from "@logweave/core";
import { checkSink } from "@logweave/core/testing";
import log4js from "log4js";
import { describe, expect, it } from "vitest";
import { LATE_PRINTERS } from "../../../../test/support/bridges.ts";
import { lines, project, runModule } from "../../../../test/support/process.ts";
import { boundToTree, configure, inOrder, ORDERS, PLAIN, printed, remote } from "../../test/support.ts";
import { log4jsSink } from "./sink.ts";

it("passes the conformance kit", () =>
  checkSink(() => {
    const filename = join(project(), "out.log");
    configure({ file: { type: "fileSync", filename } });
    return { sink: log4jsSink(), output: () => readFileSync(filename, "utf8") };
  }));

it("names what is wrong", () => {
  expect(() => log4jsSink({ log4js: console })).toThrow("must be the log4js module");
  expect(() => log4jsSink(log4js as never)).toThrow("pass the module as { log4js }");
  expect(() => log4jsSink({ levels: { A: "LOUD" } })).toThrow("log4jsSink: levels.A");
});

it("writes to the category of the record's name, at the nearest level, and never as a pattern", () => {
  const shown = printed();
  const out = { type: "stdout", layout: { type: "pattern", pattern: "%p %c %m" } };
  const levels = { audit: { value: 35_000, colour: "red" } };
  configure({ out }, { levels, categories: { default: { appenders: ["out"], level: "debug" } } });
  const sink = log4jsSink({ log4js, levels: { audit: 950 } });
  for (const level of ["FATAL", 960, "WARNING", "CONFIG", "FINER"]) sink.log(new LogRecord(level, "5%% %s"));
  sink.log(
    new LogRecord(Level.SEVERE, "5%% %s", { loggerName: "shop", fields: { a: 1 }, thrown: new RangeError("boom") }),
  );
  expect(shown).toEqual([
    ...["FATAL", "AUDIT", "WARN", "DEBUG"].map((level) => `${level} default 5%% %s`),
    expect.stringMatching(/^ERROR shop 5%% %s \{ a: 1 \} RangeError: boom\n {4}at /),
  ]);
});

describe.each(ORDERS)("with the binder too, configured %s binding", (order) => {
  it.each([false, true])("each appender gets each line once, exclusive: %s", (exclusive) => {
    const [shown, network, filename] = [printed(), remote(), join(project(), "out.log")];
    const appenders = {
      _out: { type: "stdout", layout: PLAIN },
      filter: { type: "logLevelFilter", level: "info", appender: "_out" },
      file: { type: "fileSync", filename, layout: PLAIN },
      network: network.config,
    };
    const [logger, tree] = inOrder(
      order,
      () => configure(appenders),
      () => boundToTree("app", log4jsSink(), { exclusive }),
    );
    logger.info("own");
    tree.info("library");
    const expected = ["own", "library"];
    expect([shown, lines(readFileSync(filename, "utf8")), network.sent]).toEqual([expected, expected, expected]);
  });
});

it.each(["log4jsBinder().bind();", ""])("never loops through stdio or console: %s", async (bind) => {
  const { stdout, stderr } = await runModule(`
    import { Logger } from "@logweave/core";
    import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
    import { log4jsBinder, log4jsSink } from "@logweave/bridge-log4js";
    stdioBinder().bind();
    consoleBinder().bind();
    ${bind}
    const { default: log4js } = await import("log4js");
    const layout = { type: "messagePassThrough" };
    log4js.configure({
      appenders: { out: { type: "console", layout }, err: { type: "stderr", layout } },
      categories: { default: { appenders: ["out", "err"], level: "info" } },
    });
    Logger.getLogger("").addHandler(log4jsSink());
    Logger.getLogger("library").info("core");
    console.log("console");
    process.stdout.write("stdout\\n");
    ${bind && 'log4js.getLogger("app").info("log4js");'}`);
  const expected = ["core", "console", "stdout", ...(bind ? ["log4js"] : [])];
  expect([lines(stdout), lines(stderr)]).toEqual([expected, expected]);
});

it.each(Object.entries(LATE_PRINTERS))("never loops through an appender that prints from %s", async (_, print) => {
  const { stdout, stderr } = await runModule(`
    import { Logger } from "@logweave/core";
    import { log4jsSink } from "@logweave/bridge-log4js";
    import { stdioBinder } from "@logweave/bridge-stdio";
    import log4js from "log4js";
    let count = 0;
    const configure = () => ({ data: [line] }) => (++count > 100 ? process.exit(9) : ${print});
    log4js.configure({ appenders: { late: { type: { configure } } }, categories: { default: { appenders: ["late"], level: "info" } } });
    Logger.getLogger("").addHandler(log4jsSink());
    stdioBinder().bind();
    Logger.getLogger("library").info("core");
    console.log("printed");`);
  expect([stdout, stderr]).toEqual(["core\nprinted\n", ""]);
});
