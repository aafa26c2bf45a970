import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Level, LogRecord } from "@logweave/core";
import { checkSink } from "@logweave/core/testing";
import { describe, expect, it } from "vitest";
import winston from "winston";
import { LATE_PRINTERS } from "../../../../test/support/bridges.ts";
import { jsonLines, lines, project, runModule } from "../../../../test/support/process.ts";
import { boundToTree, keeping, printed } from "../../test/support.ts";
import { winstonSink } from "./sink.ts";

const { format } = winston;

it.each(["winston", "winston32"])("passes the conformance kit with a File of %s", (name) => {
  const library: typeof winston = createRequire(import.meta.url)(name);
  return checkSink(async () => {
    const filename = join(project(), "out.log");
    const file = new library.transports.File({ filename });
    await new Promise((resolve) => file.once("open", resolve));
    return {
      sink: winstonSink(library.createLogger({ transports: [file] })),
      output: () => readFileSync(filename, "utf8"),
    };
  });
});

it("names what is wrong", () => {
  expect(() => winstonSink(console)).toThrow("winstonSink needs a winston logger");
  expect(() => winstonSink(winston.createLogger(), { levels: { a: "LOUD" } })).toThrow("winstonSink: levels.a");
});

it("writes the name, fields and error, with a child's fields and defaultMeta, and no pattern", () => {
  const file = keeping();
  const logger = winston.createLogger({
    format: format.combine(format.splat(), format.json()),
    defaultMeta: { service: "s" },
    transports: [file],
  });
  const thrown = new TypeError("boom", { cause: new Error("why") });
  const fields = { a: 1, level: 7, exception: true, splat: ["x"] };
  winstonSink(logger.child({ request: 9 })).log(
    new LogRecord(Level.SEVERE, "100%s", { loggerName: "shop", fields, thrown }),
  );
  expect(JSON.parse(file.lines[0] as string)).toMatchObject({
    ...{
      level: "error",
      message: "100%s",
      logger: "shop",
      service: "s",
      request: 9,
      a: 1,
      _level: 7,
      stack: thrown.stack,
    },
    error: { name: "TypeError", message: "boom", cause: { message: "why" } },
  });
});

it("picks the nearest level that the logger has", () => {
  const written = (levels: Record<string, number>, options = {}) => {
    const file = keeping();
    const logger = winston.createLogger({ levels, level: Object.keys(levels).at(-1), transports: [file] });
    const sink = winstonSink(logger, options);
    for (const level of "FATAL SEVERE WARNING INFO CONFIG FINE FINER FINEST".split(" "))
      sink.log(new LogRecord(level, "x"));
    return file.lines.map((line) => JSON.parse(line).level).join(" ");
  };
  expect(written(winston.config.npm.levels)).toBe("error error warn info http debug silly silly");
  expect(written(winston.config.syslog.levels)).toBe("crit error warning info debug debug debug debug");
  expect(written({ bad: 0, ok: 1 }, { levels: { bad: "WARNING", ok: "INFO" } })).toBe("bad bad bad ok ok ok ok ok");
});

it("refuses a logger none of whose levels it knows", () => {
  expect(() => winstonSink(winston.createLogger({ levels: { bad: 0, ok: 1 } }))).toThrow(/levels.*bad, ok/);
});

describe.each([false, true])("with the binder too, exclusive: %s", (exclusive) => {
  it.each([undefined, format.combine(format.label({ label: "l", message: true }), format.json())])(
    "each transport gets each line once",
    (given) => {
      const [lines, file] = [printed(), keeping()];
      const logger = winston.createLogger({ format: given, transports: [new winston.transports.Console(), file] });
      const tree = boundToTree("winston", winstonSink(logger), { exclusive });
      logger.info("own");
      tree.info("library");
      const expected = ["own", "library"].map((text) => `{"level":"info","message":"${given ? "[l] " : ""}${text}"}`);
      expect([lines, file.lines]).toEqual([expected, expected]);
    },
  );

  it("a transport that two loggers share gets each line once", () => {
    const file = keeping();
    const [one, other] = [1, 2].map(() => winston.createLogger({ transports: [file] })) as [
      winston.Logger,
      winston.Logger,
    ];
    boundToTree("winston", winstonSink(one), { exclusive });
    other.info("x");
    expect(file.lines).toHaveLength(1);
  });
});

it.each(["winstonBinder().bind();", ""])(
  "never loops through stdio or console when writes are deferred: %s",
  async (bind) => {
    const { stdout, stderr } = await runModule(`
    import { Logger } from "@logweave/core";
    import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
    import { winstonBinder, winstonSink } from "@logweave/bridge-winston";
    import winston from "winston";
    let count = 0;
    const slow = new winston.Transport({
      log(info, done) {
        if (++count > 1000) process.exit(9);
        console.error(JSON.stringify(info.message));
        setImmediate(done);
      },
    });
    const logger = winston.createLogger({ transports: [new winston.transports.Console(), slow] });
    Logger.getLogger("").addHandler(winstonSink(logger));
    stdioBinder().bind();
    consoleBinder().bind();
    ${bind}
    for (let i = 0; i < 50; i++) {
      Logger.getLogger("library").info("core" + i);
      console.log("console" + i);
      ${bind && 'logger.info("winston" + i);'}
    }`);
    const names = bind ? ["core", "console", "winston"] : ["core", "console"];
    const expected = Array.from({ length: 50 }, (_, index) => names.map((name) => name + index)).flat();
    expect(jsonLines(stdout).map(({ message }) => message)).toEqual(expected);
    expect(jsonLines(stderr)).toEqual(expected);
  },
);

describe("with stdio bound, and a transport that prints after the call", () => {
  const application = (log: string, rest: string) => `
    import { Logger } from "@logweave/core";
    import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
    import { winstonSink } from "@logweave/bridge-winston";
    import winston from "winston";
    let count = 0;
    const late = new winston.Transport({
      log(info, done) {
        if (++count > 100) process.exit(9);
        ${log};
      },
    });
    const logger = winston.createLogger({ transports: [late] });
    Logger.getLogger("").addHandler(winstonSink(logger));
    stdioBinder().bind();
    consoleBinder().bind();
    Logger.getLogger("library").info("core");
    ${rest}`;

  it.each(Object.entries(LATE_PRINTERS))("each line is printed once, from %s", async (_, print) => {
    const log = `const line = "late " + info.message; ${print}; setImmediate(done)`;
    const { stdout, stderr } = await runModule(application(log, 'console.log("a"); console.log("a");'));
    expect([lines(stdout), stderr]).toEqual([["late core", "late a", "late a"], ""]);
  });

  it("what the application prints when the transport has finished is still captured", async () => {
    const log = 'setImmediate(() => [console.log("late " + info.message), done()])';
    const rest = `const seen = [];
      Logger.getLogger("console").addHandler({ log: (record) => seen.push(record.content) });
      Logger.getLogger("console").setUseParentHandlers(false);
      logger.on("finish", () => console.log("finished")).end();
      process.on("exit", () => process.getBuiltinModule("node:fs").writeSync(2, seen.join()));`;
    expect(await runModule(application(log, rest))).toMatchObject({ stdout: "late core\n", stderr: "finished" });
  });

  it("the loop through a timer that was running before is cut, with a warning", async () => {
    const rest = `const timer = setInterval(() => {
      if (!globalThis.batch?.length) clearInterval(timer);
      for (const line of globalThis.batch.splice(0)) console.log(line);
    });`;
    const log = '(globalThis.batch ??= []).push(info[Symbol.for("message")]); done()';
    const { status, stderr } = await runModule(application(log, rest));
    expect([status, stderr]).toEqual([0, expect.stringMatching(/winstonSink: cut a loop.*dropped 1 record/s)]);
  });
});
