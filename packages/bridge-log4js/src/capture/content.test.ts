import { join } from "node:path";
import { format, inspect } from "node:util";
import { JsonRenderer, type LogRecord } from "@logweave/core";
import { recordingSink } from "@logweave/core/testing";
import log4js from "log4js";
import { describe, expect, it } from "vitest";
import { project } from "../../../../test/support/process.ts";
import { bound, boundToTree, brief, configure, inOrder, ORDERS, printed, remote } from "../../test/support.ts";

const SECRET = "hunter2";
const mask = (text: unknown) => String(text).replaceAll(SECRET, "***");
const everything = (records: LogRecord[]) =>
  records.map((record) => new JsonRenderer().render(record) + inspect(record, { depth: null })).join();
const file = (type = "file", more = {}) => ({ type, filename: join(project(), "out.log"), ...more });

log4js.addLayout("masking", () => (event) => mask(`${event.level} ${format(...event.data)} ${inspect(event.context)}`));
log4js.addLayout(
  "json",
  () => (event) => JSON.stringify(event, (key, value) => (key === "password" ? undefined : value)),
);

const UNSEEN: Record<string, unknown[]> = {
  "a synchronous file's layout": [5, expect.stringContaining("[withheld")],
  "the layout of a console that a level filter passes by": [0, undefined],
};

describe.each(ORDERS)("configured %s binding", (order) => {
  const start = (appenders: Record<string, object>, options = {}) =>
    inOrder(
      order,
      () => configure(appenders),
      () => bound(options),
    );

  it.each([undefined, "basic", "coloured"])("the %s layout gives the text, fields and error that it prints", (type) => {
    const [logger, sink] = start({ out: { type: "console", layout: type && { type } } });
    const error = Object.assign(new TypeError("boom", { cause: new Error("why") }), { code: "E" });
    logger.addContext("user", "ann");
    logger.addContext("computed", () => 1);
    logger.info("100%% %s");
    logger.info("%s of %d", "one", 2, [3], { a: { b: { c: { d: 1 } } } });
    logger.error("failed:", error, { a: 1 });
    logger.error(error);
    const context = "[withheld]";
    expect(sink.records.map(brief)).toEqual([
      ["INFO", "100%% %s", { context }],
      ["INFO", "one of 2 [ 3 ]", { context, a: { b: { c: "[withheld: Object]" } } }],
      ["SEVERE", "failed:", { context, a: 1 }],
      ["SEVERE", "boom", { context }],
    ]);
    for (const { thrown } of sink.records.slice(2)) {
      expect(thrown).toMatchObject({ name: "TypeError", stack: error.stack, code: "E", cause: { message: "why" } });
    }
  });

  it.each(["basic", "dummy"])("whole adds the context and deep values to the %s layout", (type) => {
    const [logger, sink] = start({ out: { type: "stdout", layout: { type } } }, { whole: true });
    logger.addContext("user", "ann");
    logger.addContext("computed", () => 1);
    logger.info("x", { a: { b: { c: { d: 1 } } } });
    expect(sink.records.map(brief)).toEqual([["INFO", "x", { user: "ann", a: { b: { c: { d: 1 } } } }]]);
  });

  it("a pattern loses its time, level and category, and gives the fields that it prints", () => {
    const pattern = (text: string) => ({
      type: "stdout",
      layout: { type: "pattern", pattern: text, tokens: { v: () => "v2" } },
    });
    const categories = { default: { appenders: ["a"], level: "info" }, more: { appenders: ["b"], level: "info" } };
    const appenders = { a: pattern("%[%d %-5p %c%] [%X{id}] %m%n"), b: pattern("%x{v} %m id=%X{id}") };
    const [logger, sink] = inOrder(order, () => configure(appenders, { categories }), bound);
    logger.addContext("id", "r-17");
    logger.addContext("token", SECRET);
    logger.info("paid", { total: 5 });
    const more = log4js.getLogger("more");
    more.addContext("id", "a1");
    more.info("up");
    expect(sink.records.map(brief)).toEqual([
      ["INFO", "[r-17] paid", { context: "[withheld]", total: 5 }],
      ["INFO", "v2 up", { id: "a1" }],
    ]);
  });

  it("a JSON layout gives the fields that it has kept", () => {
    const [logger, sink] = start({ out: { type: "stdout", layout: { type: "json" } } });
    logger.addContext("password", SECRET);
    logger.info("login", { user: "ann", password: SECRET });
    expect(sink.records[0]).toMatchObject({ content: "login", fields: { user: "ann" } });
    expect(everything(sink.records)).not.toContain(SECRET);
  });

  describe.each([false, true])("no leak, exclusive: %s", (exclusive) => {
    const layout = { type: "masking" };
    const masker = {
      configure: (config: { appender: string }, _: unknown, find: (name: string) => (event: object) => void) => {
        const next = find(config.appender);
        return (event: log4js.LoggingEvent) => next({ ...event, context: {}, data: [mask(format(...event.data))] });
      },
    };
    const printing = { configure: () => (event: log4js.LoggingEvent) => console.log(mask(format(...event.data))) };
    it.each<[string, () => Record<string, object>]>([
      ["a console's layout", () => ({ file: file(), out: { type: "stdout", layout } })],
      ["a file's layout", () => ({ file: file("file", { layout }) })],
      ["a synchronous file's layout", () => ({ file: file("fileSync", { layout }) })],
      [
        "a wrapper that masks a copy",
        () => ({ _out: { type: "stdout" }, wrapper: { type: masker, appender: "_out" } }),
      ],
      ["an appender that prints", () => ({ own: { type: printing } })],
      [
        "the layout of a console that a level filter passes by",
        () => ({
          file: file(),
          _out: { type: "stdout", layout },
          grave: { type: "logLevelFilter", level: "fatal", appender: "_out" },
        }),
      ],
    ])("through %s", (name, appenders) => {
      const shown = printed();
      const [logger, sink] = start(appenders(), { exclusive: exclusive && name !== "an appender that prints" });
      logger.addContext("token", SECRET);
      logger.info(`password is ${SECRET}`);
      logger.info("login %s", SECRET, { password: SECRET, user: "ann" });
      logger.info("login", { password: SECRET, deep: [{ a: SECRET }] });
      logger.error("failed", Object.assign(new Error("bad", { cause: new Error(SECRET) }), { password: SECRET }));
      logger.error(new Error(`bad ${SECRET}`));
      // Of an earlier configuration, these two lines cannot be seen.
      const unseen = order === "before" ? UNSEEN[name] : undefined;
      const expected = unseen ?? [5, expect.stringContaining("password is ***")];
      expect([sink.messages().length, sink.messages()[0], shown]).toEqual([...expected, []]);
      expect(everything(sink.records)).not.toContain(SECRET);
    });

    it.each([
      [{ type: "noLogFilter", exclude: "secret" }, ["other", "warn"]],
      [{ type: "categoryFilter", exclude: "app" }, ["other"]],
      [{ type: "logLevelFilter", level: "warn" }, ["other", "warn"]],
    ])("past %o", (filter, expected) => {
      for (const _target of [{ type: "stdout" }, file(), file("fileSync")]) {
        const [logger, sink] = start({ _target, filter: { ...filter, appender: "_target" } }, { exclusive });
        log4js.getLogger("else").warn("other");
        logger.info("secret");
        logger.warn("warn");
        expect(sink.messages()).toEqual(expected);
      }
    });

    it("past the console's filter, even if a file takes the line", () => {
      const filter = { type: "noLogFilter", exclude: "secret", appender: "_out" };
      const [logger, sink] = start({ file: file(), _out: { type: "stdout" }, filter }, { exclusive });
      logger.info("secret");
      logger.info("public");
      expect(sink.messages()).toEqual(["public"]);
    });
  });

  it("a line that only the tree has turned on is filtered and masked too", () => {
    const sink = recordingSink();
    const appenders = {
      _out: { type: "stdout", layout: { type: "masking" } },
      filter: { type: "noLogFilter", exclude: "private", appender: "_out" },
    };
    const [logger, tree] = inOrder(
      order,
      () => configure(appenders),
      () => boundToTree("app", sink),
    );
    tree.setLevel("FINE");
    logger.debug("private");
    logger.debug(SECRET);
    expect(sink.messages()).toEqual(["***"]);
  });

  it("a class's own way of being inspected is obeyed", () => {
    const [logger, sink] = start({ out: { type: "stdout" } });
    const hiding = { password: SECRET, [inspect.custom]: () => "<user>" };
    logger.info("a", { user: hiding });
    logger.info("b", hiding);
    logger.error(Object.assign(new Error(SECRET), hiding));
    expect(sink.records.map(brief).slice(0, 2)).toEqual([
      ["INFO", "a", { user: "<user>" }],
      ["INFO", "b <user>", undefined],
    ]);
    expect(everything(sink.records)).not.toContain(SECRET);
  });
});

it("obeys a filter and a layout in front of a network appender that was configured while bound", () => {
  const [sink, network] = [bound({ exclusive: true }), remote()];
  const _network = { ...network.config, layout: { type: "masking" } };
  const logger = configure({ _network, filter: { type: "noLogFilter", exclude: "private", appender: "_network" } });
  logger.info("private");
  logger.info(SECRET);
  expect([sink.messages(), network.sent]).toEqual([["***"], []]);
});

it("obeys the layout of a file that takes what is below the console's level", () => {
  const sink = bound();
  const grave = { type: "logLevelFilter", level: "fatal", appender: "_out" };
  configure({ _out: { type: "stdout" }, grave, file: file("fileSync", { layout: { type: "masking" } }) }).info(SECRET);
  expect(sink.messages()).toEqual(["***"]);
});

it.each(["err", "error"])("takes an Error in a field named %s for the record's", (key) => {
  const sink = bound();
  configure({ out: { type: "stdout" } }).error("failed", { id: 1, [key]: new TypeError("boom") });
  expect(sink.records.map(brief)).toEqual([["SEVERE", "failed", { id: 1 }]]);
  expect(sink.records[0]?.thrown).toMatchObject({ name: "TypeError", message: "boom" });
});
