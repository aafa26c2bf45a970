import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkBridge, recordingSink } from "@logweave/core/testing";
import log4js from "log4js";
import { describe, expect, it } from "vitest";
import { lines, project } from "../../../../test/support/process.ts";
import {
  bound,
  boundToTree,
  brief,
  configure,
  inOrder,
  ORDERS,
  PLAIN,
  printed,
  remote,
  shutDown,
} from "../../test/support.ts";
import { log4jsBinder } from "./binder.ts";

const NAMES: Record<string, string> = { FINE: "debug", INFO: "info", SEVERE: "error" };
const STDOUT = { out: { type: "stdout" } };

it.each(["stdout", "stderr", "console"])("passes the conformance kit with a %s appender", (type) => {
  const categories: Record<string, object> = { default: { appenders: ["plain"], level: "off" } };
  let secret: string | undefined;
  log4js.addLayout(
    "redacting",
    () => (event) => JSON.stringify(event.data, (key, value) => (key === secret ? undefined : value)),
  );
  return checkBridge({
    source: "log4js",
    binder: (level, sink) => log4jsBinder(level, sink),
    createLogger({ name, threshold, redact }) {
      secret = redact;
      categories[name] = { appenders: [redact ? "redacting" : "plain"], level: NAMES[threshold.name] };
      configure({ plain: { type }, redacting: { type, layout: { type: "redacting" } } }, { categories });
      const logger = log4js.getLogger(name);
      return ({ level, message, fields, error }) =>
        logger.log(NAMES[level.name] as string, message, ...[fields, error].filter(Boolean));
    },
  });
});

it("names what is wrong at set-up", () => {
  expect(() => log4jsBinder("LOUD")).toThrow('Bad level "LOUD"');
  expect(() => log4jsBinder(null, null, { levels: { AUDIT: "LOUD" } })).toThrow("log4jsBinder: levels.AUDIT");
  expect(() => log4jsBinder(null, null, { include: [{}] })).toThrow("include[0] must be the log4js module");
});

it("leaves log4js's own errors in a configuration as they are", () => {
  bound();
  expect(() => log4js.configure({} as never)).toThrow('must have a property "appenders"');
  expect(() => configure({ bad: { type: "no-such-appender" } })).toThrow('appender "bad" is not valid');
});

it("maps standard levels by name, and custom ones by value unless the user's map has them", () => {
  const sink = bound({ levels: { audit: "SEVERE" } });
  const levels = { notice: { value: 25_000, colour: "blue" }, audit: { value: 100, colour: "red" } };
  const logger = configure(STDOUT, { levels });
  logger.level = "all";
  for (const level of ["trace", "debug", "info", "warn", "error", "fatal", "mark", "notice", "audit"])
    logger.log(level, "x");
  expect(sink.records.map(({ level }) => level).join(" ")).toBe(
    "FINEST FINE INFO WARNING SEVERE FATAL INFO INFO SEVERE",
  );
});

it("follows configure() and shutdown() while bound, and calls back once the sink has flushed", async () => {
  const sink = recordingSink();
  const flush = () =>
    new Promise((resolve) => setTimeout(resolve, 20)).then(() => sink.log({ content: "flushed" } as never));
  const binding = log4jsBinder(null, { log: sink.log, flush }).bind();
  const logger = configure(STDOUT);
  logger.debug("below");
  configure(STDOUT, { categories: { default: { appenders: ["out"], level: "debug" } } });
  logger.debug("heard");
  await shutDown();
  logger.fatal("after");
  binding.unbind();
  expect(sink.messages()).toEqual(["heard", "flushed"]);
});

it("gives the category, the time and the caller; the default category has no name", () => {
  const sink = bound({ include: [log4js] });
  const logger = configure(STDOUT);
  logger.useCallStack = true;
  (function checkout() {
    logger.info("x");
  })();
  log4js.getLogger().info("y");
  const [named, unnamed] = sink.records;
  expect([named?.loggerName, named?.sourceMethod, unnamed?.loggerName]).toEqual(["app", "checkout", undefined]);
  expect([named?.sourceFile, named?.millis]).toEqual([expect.stringContaining("binder.test.ts"), expect.any(Number)]);
});

describe.each(ORDERS)("configured %s binding", (order) => {
  /** Every kind of destination, some of them behind a filter. */
  function everything() {
    const [folder, network] = [project(), remote()];
    const file = (type: string, name = type) => ({ type, filename: join(folder, name), layout: PLAIN });
    const appenders = {
      out: { type: "stdout" },
      file: file("file"),
      dateFile: file("dateFile"),
      fileSync: { ...file("fileSync"), maxLogSize: 4 },
      _behind: file("file", "behind"),
      filter: { type: "logLevelFilter", level: "trace", appender: "_behind" },
      network: network.config,
    };
    const contents = async () => {
      await shutDown();
      const names = readdirSync(folder).sort();
      expect(names).toEqual(["behind", "dateFile", "file", "fileSync"]);
      return [...names.map((name) => lines(readFileSync(join(folder, name), "utf8"))), network.sent];
    };
    return { appenders, contents };
  }
  const five = (value: unknown) => Array.from({ length: 5 }, () => value);

  it("replaces the console, and lets files and the network go on", async () => {
    const [{ appenders, contents }, shown] = [everything(), printed()];
    const [logger, sink] = inOrder(order, () => configure(appenders), bound);
    logger.info("x");
    expect([sink.records.map(brief), shown, await contents()]).toEqual([[["INFO", "x", undefined]], [], five(["x"])]);
  });

  it("stops them when exclusive, and still captures a category that has nothing else", async () => {
    const { appenders, contents } = everything();
    const { out: _, ...others } = appenders;
    const categories = Object.fromEntries(
      Object.keys(others).map((name) => [name, { appenders: [name], level: "info" }]),
    );
    categories.default = { appenders: ["file"], level: "info" };
    const [, sink] = inOrder(
      order,
      () => configure(others, { categories }),
      () => bound({ exclusive: true, whole: order === "before" }),
    );
    for (const name of [...Object.keys(others), "fileSync"]) log4js.getLogger(name).info(name);
    expect([sink.messages(), await contents()]).toEqual([[...Object.keys(others), "fileSync"], five([])]);
  });

  it("lets the tree turn a category up and down, while files keep their own threshold", async () => {
    const [{ appenders, contents }, sink] = [everything(), recordingSink()];
    const [logger, tree] = inOrder(
      order,
      () => configure(appenders),
      () => boundToTree("app", sink),
    );
    tree.setLevel("FINE");
    expect([logger.isDebugEnabled(), logger.isTraceEnabled()]).toEqual([true, false]);
    logger.debug("on");
    tree.setLevel("SEVERE");
    logger.info("x");
    expect([sink.messages(), await contents()]).toEqual([["on"], five(["x"])]);
  });

  it.runIf(order === "after")("skips the work of a call that the tree has turned off", () => {
    const [logger, tree] = inOrder(
      order,
      () => configure(STDOUT),
      () => boundToTree("app", recordingSink()),
    );
    tree.setLevel("OFF");
    expect(logger.isFatalEnabled()).toBe(false);
  });

  it("captures for an appender of the application's", () => {
    // Another test has added a layout, which an appender from before the binding might be using.
    const bind = () => bound({ whole: order === "before" });
    const [logger, sink] = inOrder(order, () => configure({ memory: { type: "recording" } }), bind);
    log4js.recording().reset();
    logger.info("x", { a: 1 });
    expect([sink.records.map(brief), log4js.recording().replay().length]).toEqual([[["INFO", "x", { a: 1 }]], 1]);
  });

  it("lets an error in an appender reach the caller, as log4js does", () => {
    const failing = { type: { configure: () => () => JSON.parse("{") } };
    const [logger, sink] = inOrder(order, () => configure({ ...STDOUT, failing }), bound);
    expect(() => logger.info("x")).toThrow(SyntaxError);
    expect(sink.messages()).toEqual(["x"]);
  });
});

it("lets the tree turn on a log4js that was never configured", async () => {
  await shutDown();
  const sink = recordingSink();
  const tree = boundToTree("quiet", sink);
  const logger = log4js.getLogger("quiet.part");
  logger.error("off");
  tree.setLevel("INFO");
  logger.info("on");
  expect(sink.messages()).toEqual(["on"]);
});

it("takes the logger's name from loggerField, in the context or a field, and follows its level", () => {
  const sink = recordingSink();
  boundToTree("Orders", sink, { loggerField: "context" }).setLevel("FINE");
  const logger = configure(STDOUT);
  logger.debug("a", { context: "Orders", id: 1 });
  logger.debug("not this", { context: "Users" });
  logger.addContext("context", "Orders.tax");
  logger.debug("b");
  expect(sink.records.map(({ loggerName, content, fields }) => [loggerName, content, { ...fields }])).toEqual([
    ["Orders", "a", { id: 1 }],
    ["Orders.tax", "b", {}],
  ]);
});

it("leaves the appenders that were made while bound working after unbind()", () => {
  const [shown, network] = [printed(), remote()];
  const binding = log4jsBinder(null, recordingSink(), { exclusive: true }).bind();
  const logger = configure({ out: { type: "stdout", layout: PLAIN }, network: network.config });
  binding.unbind();
  logger.info("x");
  expect([shown, network.sent]).toEqual([["x"], ["x"]]);
});
