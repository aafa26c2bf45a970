import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Level, Logger, LogRecord, type Sink, withContext } from "@logweave/core";
import { checkSink } from "@logweave/core/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { jsonLines, lines, project, runModule } from "../../../../test/support/process.ts";
import { boundToTree, memory, prelude, VERSIONS } from "../../test/support.ts";
import { pinoSink } from "./sink.ts";

function onRoot(sink: Sink): void {
  Logger.getLogger("").addHandler(sink);
  onTestFinished(() => Logger.getLogger("").removeHandler(sink));
}

describe.each(VERSIONS)("$name", ({ name, pino }) => {
  test("passes the conformance kit, on a file that pino writes asynchronously", () =>
    checkSink(() => {
      const dest = join(project({ "own.log": "" }), "own.log");
      return {
        sink: pinoSink(pino(pino.destination({ dest, sync: false }))),
        output: () => readFileSync(dest, "utf8"),
      };
    }));

  test("with no binder, pino hears a library on core, through its own level and redaction", () => {
    const file = memory();
    onRoot(pinoSink(pino({ name: "app", level: "warn", base: {}, timestamp: false, redact: ["card"] }, file)));
    const library = Logger.getLogger("shop.cart");
    library.info("below pino's level");
    const fields = { card: "4111", level: 1, msg: "m", tags: new Set(["a"]), other: new Error("o") };
    library.warning("100%s {0}", fields, Object.freeze(new TypeError("frozen")), "sure");
    expect(file.parsed()).toMatchObject([
      { level: 40, name: "app", logger: "shop.cart", msg: "100%s sure", card: "[Redacted]", _level: 1, _msg: "m" },
    ]);
    expect(file.parsed()).toMatchObject([
      { tags: ["a"], other: { message: "o" }, err: { type: "TypeError", message: "frozen" } },
    ]);
  });

  test("takes the most severe of the logger's levels that does not exceed the record's", () => {
    const file = memory();
    const sink = pinoSink(pino({ level: "trace", customLevels: { audit: 45 } }, file), { levels: { audit: "CONFIG" } });
    const levels = ["ALL", "FINER", "FINE", "CONFIG", "INFO", "WARNING", "SEVERE", "FATAL"];
    for (const level of levels) sink.log(new LogRecord(Level.parse(level), ""));
    expect(file.parsed().map(({ level }) => level)).toEqual([10, 10, 20, 45, 30, 40, 50, 60]);
  });

  test("with both directions, each destination gets each line once, as pino made it", () => {
    const [file, other] = [memory(), memory()];
    const logger = pino({ timestamp: false, msgPrefix: "> ", serializers: { n: (n) => n + 1 } }, file);
    const child = logger.child({ id: 1 }, { level: "debug" });
    child.debug({ n: 1 }, "own");
    onRoot(pinoSink(logger));
    boundToTree();
    child.debug({ n: 1 }, "own");
    pino({}, other).info("foreign");
    boundToTree({ exclusive: true });
    child.debug({ n: 1 }, "own");
    withContext({ request: 9 }, () => child.debug({ n: 1 }, "changed"));
    expect([file.lines[1], file.lines[3]]).toEqual([file.lines[0], file.lines[0]]);
    expect(file.messages()).toEqual(["> own", "> own", "> foreign", "> own", "> changed"]);
    expect(file.parsed()[4]).toMatchObject({ level: 20, id: 1, n: 2, request: 9 });
    expect(other.messages()).toEqual(["foreign"]);
  });

  test("a sink that lags, and sees only copies, still writes nothing twice", () => {
    const file = memory();
    const logger = pino({}, file);
    const sink = pinoSink(logger);
    const captured = boundToTree();
    logger.info("once");
    for (const record of captured.records) sink.log(record.attribute("late"));
    expect(file.messages()).toEqual(["once"]);
  });

  test("with stdio bound too, stdout and a file each get every line once", async () => {
    const cwd = project();
    const { stdout, stderr } = await runModule(
      `${prelude(name)}
      import { stdioBinder } from "@logweave/bridge-stdio";
      root.removeHandler(json);
      stdioBinder().bind();
      pinoBinder().bind();
      const logger = pino({}, pino.multistream([process.stdout, pino.destination({ dest: "own.log", sync: true })]));
      root.addHandler(pinoSink(logger));
      logger.info("pino");
      console.log("console");
      Logger.getLogger("library").info("core");
    `,
      { cwd },
    );
    expect([stderr, jsonLines(stdout).map(({ msg }) => msg)]).toEqual(["", ["pino", "console", "core"]]);
    expect(readFileSync(join(cwd, "own.log"), "utf8")).toBe(stdout);
  });
});

test.each([
  `pino(pretty({ destination: process.stdout }))`,
  `pino({ transport: { target: "pino-pretty" } })`,
  `pino({ transport: { targets: [{ target: "pino-pretty" }, { target: "pino/file", options: { destination: "own.log" } }] } })`,
])("no loop with stdio and %s", async (logger) => {
  const { stdout, stderr } = await runModule(`${prelude()}
    import { stdioBinder } from "@logweave/bridge-stdio";
    import pretty from "pino-pretty";
    root.removeHandler(json);
    stdioBinder().bind();
    pinoBinder().bind();
    const logger = ${logger};
    const sink = pinoSink(logger);
    root.addHandler(sink);
    logger.info("first");
    logger.info("second");
    await sink.flush();
  `);
  expect([stderr, lines(stdout).map((line) => line.replace(/^\S+ INFO \(\d+\): /, ""))]).toEqual([
    "",
    ["first", "second"],
  ]);
});

test("refuses what is not a pino logger, and an unknown option", () => {
  expect(() => pinoSink(VERSIONS[0].pino(), { level: "INFO" } as never)).toThrow(/no option "level"/);
  expect(() => pinoSink(console as never)).toThrow(/needs a pino logger/);
  expect(() => pinoSink(undefined as never)).toThrow(/needs a pino logger/);
});
