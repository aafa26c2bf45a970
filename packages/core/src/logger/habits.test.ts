import { mock } from "node:test";
import { format } from "node:util";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { freshCore } from "../../../../test/support/fresh-core.ts";
import { recordingSink } from "../testing/recording-sink.ts";

async function listening() {
  const core = await freshCore();
  const sink = recordingSink();
  core.Logger.getLogger("").addHandler(sink);
  return { ...core, sink, log: core.Logger.getLogger("shop") };
}

describe("level methods", () => {
  test("work detached, a child's and a subclass's too", async () => {
    const { Logger, LogManager, log, sink } = await listening();
    class Loud extends Logger {
      constructor() {
        super("loud");
      }
      override warn(message: string): void {
        super.warn(message.toUpperCase());
      }
    }
    const loud = new Loud();
    LogManager.getLogManager().addLogger(loud);
    const [{ info, debug }, { warn }] = [log, loud];
    info("a");
    debug("off");
    log.setLevel("FINE");
    debug("on");
    warn("b");
    await Promise.reject(new Error("c")).catch(log.child({ id: 1 }).error);
    expect(sink.messages()).toEqual(["a", "on", "B", "c"]);
    expect(sink.records[3]).toMatchObject({ fields: { id: 1 }, thrown: { message: "c" } });
  });

  test("can be spied on, on a logger or on the class, before or after the logger is made", async () => {
    const { Logger, log, sink } = await listening();
    const child = log.child({});
    const [onClass, onLogger, byNode] = [
      vi.spyOn(Logger.prototype, "debug"),
      vi.spyOn(log, "info"),
      mock.method(child, "warn"),
    ];
    onTestFinished(() => mock.reset());
    log.debug("off");
    log.child({}).debug("off", 1);
    log.info("a");
    child.warn("b");
    expect([onClass.mock.calls, onLogger.mock.calls, byNode.mock.callCount()]).toEqual([
      [["off"], ["off", 1]],
      [["a"]],
      1,
    ]);
    expect(onClass.mock.contexts[0]).toBe(log);
    expect(sink.messages()).toEqual(["a", "b"]);
  });

  test("name their caller, even one that is called like them", async () => {
    const { log } = await listening();
    const callers: string[] = [];
    log.addHandler({ log: (record) => void callers.push(`${record.sourceClass}.${record.sourceMethod}`) });
    const { warn } = log;
    class Cart {
      info() {
        log.info("a");
        warn("b");
      }
    }
    new Cart().info();
    expect(callers).toEqual(["Cart.info", "Cart.info"]);
  });

  test("fill %s and its kin as util.format does", async () => {
    const { log, sink } = await listening();
    const calls: [string, ...unknown[]][] = [
      ["user %s has %d items", "ada", 3000],
      ["%i, %f, %d, %d", "3.7px", "3.7px", "x", 5n],
      ["%s %s %s", null, undefined, true],
      ["%j %j", { a: [1, new Date(0)] }, "b"],
      ["%o in %dms, 100%%", "a", 5],
      ["%cstyled %s and %s", "color: red", "one"],
      ["%s", "a", "more", 2],
      ["%s", "%s {0} it's"],
      ["100% of %s", "it"],
      ["%s and 100%%"],
    ];
    for (const call of calls) log.info(...call);
    expect(sink.messages()).toEqual(calls.map((call) => format(...call)));
  });

  test("give a placeholder its object, array or error, and take the rest as usual", async () => {
    const { log, sink } = await listening();
    const error = new TypeError("no");
    log.info("%j", { a: 1 }, { b: 2 });
    log.info({ b: 2 }, "%j", [1, 2]);
    log.info("failed: %s", error, { b: 2 });
    log.info("GET /%d0%b0?q=50%off LIKE '%smith'", { b: 2 });
    log.info("%d", { b: 2 }, 1);
    expect(sink.messages()).toEqual([
      '{"a":1}',
      "[1,2]",
      "failed: TypeError: no",
      "GET /%d0%b0?q=50%off LIKE '%smith'",
      "1",
    ]);
    expect(sink.records.map(({ fields }) => fields)).toEqual(Array(5).fill({ b: 2 }));
    expect(sink.records[2].thrown).toBe(error);
  });

  test("leave the values of placeholders to redaction", async () => {
    const { Logger, redacting } = await freshCore();
    const sink = recordingSink();
    Logger.getLogger("").addHandler(redacting({ keys: ["password"], patterns: [/^\d{16}$/] }, sink));
    for (const pattern of ["%s", "%o", "%j"]) Logger.global.info(pattern, { password: "hunter2", user: "ada" });
    Logger.global.info("ada's password=%s", "hunter2");
    Logger.global.info("ada's card is %d", 4111111111111111);
    expect(sink.messages()).toEqual(Array(5).fill(expect.stringMatching(/^(?!.*hunter2)(?=.*ada).*\[redacted\]/)));
  });

  test("keep an apostrophe that is no quote, and Java's quotes where they work", async () => {
    const { log, sink } = await listening();
    const cases = {
      "can't find {0}": "can't find x",
      "can't find {0}, and won't": "can't find x, and won't",
      "can't and won't find {0}": "can't and won't find x",
      "{0} isn't here": "x isn't here",
      "{0}'s": "x's",
      "no user '{0}'": "no user 'x'",
      "l'été de {0}, d'accord": "l'été de x, d'accord",
      "it''s {0}": "it's x",
      "'{0}' is {0}": "{0} is x",
      "set'{'{0}'}'": "set{x}",
      "{0} '{1}'": "x {1}",
      "{0} is 100%s": "x is 100%s",
    };
    for (const pattern of Object.keys(cases)) log.info(pattern, "x");
    expect(sink.messages()).toEqual(Object.values(cases));
  });

  test("differ from log(level, ...), which stays Java's", async () => {
    const { log, sink } = await listening();
    log.log("INFO", "can't find {0}", ["x"]);
    log.log("INFO", "%s", ["x"]);
    log.logp("INFO", "C", "m", "%s", { a: 1 });
    expect(sink.messages()).toEqual(["cant find {0}", "%s x", "%s"]);
  });

  test("keep { err } a field", async () => {
    const { log, sink } = await listening();
    const err = new Error("no");
    log.error({ err }, "failed");
    log.error("failed", { err });
    log.child({ err }).error("failed", {});
    expect(sink.records).toMatchObject(Array(3).fill({ content: "failed", thrown: undefined, fields: { err } }));
  });

  test("take { err } for the record's error on a child with serializers, as pino does", async () => {
    const { log: parent, sink } = await listening();
    const log = parent.child({}, { serializers: {} });
    const err = new Error("no");
    log.error({ err, id: 1 }, "failed");
    log.error("failed", { err });
    log.error({ err }, undefined);
    log.error("failed", { err: "text" });
    expect(sink.records).toMatchObject([
      { content: "failed", thrown: err, fields: { id: 1 } },
      { content: "failed", thrown: err, fields: {} },
      { content: "no", thrown: err, parameters: undefined },
      { thrown: undefined, fields: { err: "text" } },
    ]);
  });
});

test("level reads and sets, by JavaScript's names", async () => {
  const { Level, Logger, log } = await listening();
  expect(log.level).toBe("info");
  for (const name of ["silent", "fatal", "error", "warn", "config", "trace", "debug"]) {
    log.level = name;
    expect(Logger.getLogger("shop.cart").level).toBe(name);
  }
  expect(log.getLevel()).toBe(Level.FINE);
  expect(() => Object.assign(log, { level: "loud" })).toThrow('Bad level "loud"');
});

describe("a child", () => {
  test("may have a level for itself and its children, which taps ignore", async () => {
    const { log, sink, tap } = await listening();
    const all = recordingSink();
    tap(all, "ALL");
    const [quiet, chatty] = [log.child({}, { level: "warn" }), log.child({})];
    chatty.level = "debug";
    quiet.child({}, { level: "" }).info("quiet");
    chatty.child({}).debug("chatty");
    log.debug("parent");
    expect([sink.messages(), all.messages()]).toEqual([["chatty"], ["quiet", "chatty", "parent"]]);
    expect([quiet.level, chatty.level, log.level]).toEqual(["warn", "debug", "info"]);
  });

  test("applies serializers to its own fields and its calls', and withholds a value if one throws", async () => {
    const { log, sink } = await listening();
    const serializers = {
      user: ({ id }) => id,
      card: () => JSON.parse(""),
      err: ({ name }) => ({ type: name, message: "masked", stack: "masked" }),
    };
    const child = log.child({ user: { id: 1, key: "k" } }, { serializers }).child({});
    child.info("a");
    child.info("b", { user: { id: 2, key: "k" }, card: "4111" });
    child.error({ err: new RangeError("4111") }, "c");
    expect(sink.records.map(({ fields }) => fields)).toEqual([
      { user: 1 },
      { user: 2, card: expect.stringMatching(/^\[threw/) },
      { user: 1 },
    ]);
    expect(sink.records[2].thrown).toBeInstanceOf(Error);
    expect({ ...(sink.records[2].thrown as Error) }).toEqual({
      name: "RangeError",
      message: "masked",
      stack: "masked",
    });
  });
});

test("nestLogger names the logger by the context, and reads a stack as the error", async () => {
  const { nestLogger, sink } = await listening();
  const { stack } = new TypeError("no\nmore");
  const nest = nestLogger();
  nest.log("a", { id: 1 }, "Cats");
  nest.error("b", stack, "Cats");
  nest.error("c", undefined, "Cats");
  nest.error("d", stack);
  nest.verbose("off", "Cats");
  expect(sink.messages()).toEqual(["a", "b", "c", "d"]);
  expect(sink.records).toMatchObject([
    { loggerName: "nest.Cats", fields: { id: 1 } },
    { loggerName: "nest.Cats", thrown: { name: "TypeError", message: "no\nmore", stack } },
    { loggerName: "nest.Cats", thrown: undefined },
    { loggerName: "nest", thrown: { stack } },
  ]);
});

test("a subclass may keep something else in `level`, which other loggers refuse", async () => {
  const { Logger, log } = await listening();
  class Nested extends Logger {
    constructor(level: unknown) {
      super("nested");
      this.level = level;
    }
  }
  expect([undefined, "outer"].map((level) => new Nested(level).level)).toEqual([undefined, "outer"]);
  expect(new Nested("debug").getLevel()?.name).toBe("FINE");
  for (const other of [log, log.child({}), Logger.getLogger("")]) {
    expect(() => Object.assign(other, { level: "outer" })).toThrow('Bad level "outer"');
  }
});
