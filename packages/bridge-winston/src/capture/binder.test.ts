import { createRequire } from "node:module";
import { Level } from "@logweave/core";
import { type BridgeSubject, checkBridge, recordingSink } from "@logweave/core/testing";
import { describe, expect, it, vi } from "vitest";
import winston from "winston";
import { bound, boundToTree, brief, consoleLogger, ended, keeping, printed } from "../../test/support.ts";
import { winstonBinder } from "./binder.ts";

const { format } = winston;
const NAMES: Record<string, string> = { FINE: "debug", INFO: "info", SEVERE: "error" };

function subject(library: typeof winston, naming: "category" | "label", withFile: boolean): BridgeSubject {
  return {
    source: "winston",
    binder: (level, sink) => winstonBinder(level, sink),
    createLogger({ name, threshold, redact }) {
      const redacting = library.format((info) => ({ ...info, [redact ?? ""]: undefined }))();
      const transports = [new library.transports.Console(redact ? { format: redacting } : {})];
      const options = {
        level: NAMES[threshold.name],
        transports: withFile ? [...transports, keeping({ slow: true })] : transports,
        defaultMeta: naming === "label" ? { label: name } : undefined,
      };
      if (naming === "category") library.loggers.close(name);
      const logger = naming === "category" ? library.loggers.add(name, options) : library.createLogger(options);
      return ({ level, message, fields, error }) =>
        void logger.log({ level: NAMES[level.name] as string, message, ...fields, error });
    },
  };
}

describe.each(["winston", "winston32"])("the conformance kit with %s", (name) => {
  const library = createRequire(import.meta.url)(name);
  it("passes for categories", () => checkBridge(subject(library, "category", false)));
  it("passes for labels", () => checkBridge(subject(library, "label", false)));
  it("passes beside another transport", () => checkBridge(subject(library, "category", true)));
});

describe("set-up", () => {
  it("names what is wrong", () => {
    expect(() => winstonBinder("LOUD")).toThrow('Bad level "LOUD"');
    expect(() => winstonBinder(null, null, { levels: { audit: "LOUD" } })).toThrow("winstonBinder: levels.audit");
    expect(() => winstonBinder(null, null, { include: [{}] })).toThrow("include[0] must be the winston module");
  });

  it("leaves no patch on winston's prototypes", () => {
    const prototypes = [winston.Logger.prototype, winston.Container.prototype, Object.getPrototypeOf(format.json())];
    const before = prototypes.map((prototype) => Object.getOwnPropertyDescriptors(prototype));
    winstonBinder(null, recordingSink(), { include: [winston] })
      .bind()
      .unbind();
    expect(prototypes.map((prototype) => Object.getOwnPropertyDescriptors(prototype))).toEqual(before);
  });
});

describe("levels", () => {
  const levelsOf = (levels: Record<string, number>, options = {}) => {
    const sink = bound(options);
    const logger = consoleLogger({ levels, level: Object.keys(levels).at(-1) });
    for (const level of Object.keys(levels)) logger.log(level, "x");
    return sink.records.map((record) => record.level?.name).join(" ");
  };

  it("maps the stock sets by name", () => {
    expect(levelsOf(winston.config.npm.levels)).toBe("SEVERE WARNING INFO CONFIG FINE FINE FINEST");
    expect(levelsOf(winston.config.syslog.levels)).toBe("FATAL FATAL FATAL SEVERE WARNING INFO INFO FINE");
  });

  it("gives a custom level its nearest neighbour's, unless the user's map has it", () => {
    const levels = { panic: 0, error: 1, audit: 2, info: 3, chatter: 9, debug: 10 };
    expect(levelsOf(levels)).toBe("SEVERE SEVERE INFO INFO FINE FINE");
    expect(levelsOf(levels, { levels: { PANIC: "fatal", info: Level.CONFIG } })).toMatch(/^FATAL SEVERE \w+ CONFIG/);
  });

  it("obeys the logger's level, a more verbose transport's, and silence", () => {
    const sink = bound();
    consoleLogger().debug("below");
    consoleLogger({ silent: true }).error("silent logger");
    consoleLogger({ transports: [new winston.transports.Console({ silent: true })] }).error("silent transport");
    consoleLogger({ transports: [new winston.transports.Console({ level: "error" })] }).info("below the transport");
    consoleLogger({ transports: [new winston.transports.Console({ level: "debug" })] }).debug("heard");
    expect(sink.messages()).toEqual(["heard"]);
  });
});

describe("loggers", () => {
  it("captures the default logger, children and their defaultMeta, and profiles", () => {
    const sink = bound();
    winston.info("default");
    const logger = consoleLogger({ defaultMeta: { service: "s" } });
    logger.child({ a: 1 }).child({ b: 2 }).warn("child", { c: 3 });
    logger.profile("work").profile("work");
    expect(sink.records.map(brief)).toEqual([
      ["INFO", "default", undefined],
      ["WARNING", "child", { service: "s", a: 1, b: 2, c: 3 }],
      ["INFO", "work", { durationMs: expect.any(Number) }],
    ]);
  });

  it("names a record after its category, else its label", () => {
    const own = new winston.Container();
    own.add("earlier");
    const sink = bound();
    own.get("earlier").child({ label: "kept" }).info("a");
    consoleLogger({ format: format.combine(format.label({ label: "db:pool" }), format.json()) }).info("b");
    consoleLogger({ transports: [new winston.transports.Console({ format: format.label({ label: "t" }) })] }).info("c");
    consoleLogger().info("d");
    expect(sink.records.map(({ loggerName, fields }) => [loggerName, fields])).toEqual([
      ["earlier", { label: "kept" }],
      ["db.pool", undefined],
      ["t", undefined],
      [undefined, undefined],
    ]);
  });

  it("follows configure(), add() and remove() while bound", () => {
    const [sink, lines, file] = [bound(), printed(), keeping()];
    const logger = consoleLogger();
    logger.debug("below");
    logger.configure({ level: "debug", transports: [new winston.transports.Console()] });
    logger.debug("a").add(file).debug("b").remove(file).debug("c");
    expect([sink.messages(), lines, file.lines]).toEqual([["a", "b", "c"], [], ['{"level":"debug","message":"b"}']]);
  });

  it("keeps the calls of a logger without transports for a file added later, but not for a console", async () => {
    const [sink, lines, file] = [bound(), printed(), keeping()];
    const logger = winston.createLogger();
    logger.info("early");
    logger.add(file).add(new winston.transports.Console());
    await vi.waitFor(() => expect(file.lines).toHaveLength(1));
    expect([sink.messages(), lines]).toEqual([["early"], []]);
  });

  it("calls back from write(), and emits data and logged", async () => {
    bound();
    const logger = consoleLogger();
    const events = [
      new Promise((resolve) => logger.once("data", resolve)),
      new Promise((resolve) => logger.transports[0]?.once("logged", resolve)),
    ];
    await new Promise((resolve) => logger.write({ level: "info", message: "x" }, resolve));
    expect(await Promise.all(events)).toMatchObject([{ message: "x" }, { message: "x" }]);
  });

  it("finishes only once the sink has flushed", async () => {
    const flushed = vi.fn();
    const flush = () => new Promise<void>((resolve) => setTimeout(resolve, 20)).then(flushed);
    const binding = winstonBinder(null, { log() {}, flush }).bind();
    await ended(consoleLogger().info("last")).finally(() => binding.unbind());
    expect(flushed).toHaveBeenCalledOnce();
  });
});

describe("transports", () => {
  it("gives a slow one every line, as it would be unbound, while the sink gets each at once", async () => {
    const make = () => {
      let count = 0;
      const counting = () => format((info) => ({ ...info, message: `${info.message}#${count++}` }))();
      const file = keeping({ slow: true, format: format.combine(counting(), format.simple()) });
      return {
        file,
        logger: winston.createLogger({ format: format.label({ label: "l", message: true }), transports: [file] }),
      };
    };
    const [free, captured] = [make(), make()];
    for (let index = 0; index < 200; index++) free.logger.info(`m${index}`);
    await vi.waitFor(() => expect(free.file.lines).toHaveLength(200), { timeout: 60_000 });
    const sink = bound();
    for (let index = 0; index < 200; index++) captured.logger.info(`m${index}`);
    expect(sink.messages().map((text) => `info: ${text}`)).toEqual(free.file.lines);
    await vi.waitFor(() => expect(captured.file.lines).toEqual(free.file.lines), { timeout: 60_000 });
  });

  it("does not print, after unbinding, the lines that were still queued", async () => {
    const [lines, file, sink] = [printed(), keeping({ slow: true }), recordingSink()];
    const logger = winston.createLogger({ transports: [new winston.transports.Console(), file] });
    const binding = winstonBinder(null, sink).bind();
    const same = { level: "info", message: "same" };
    for (let index = 0; index < 100; index++) logger.log(same);
    binding.unbind();
    logger.log(same);
    await vi.waitFor(() => expect(file.lines).toHaveLength(101), { timeout: 60_000 });
    expect([sink.records.length, lines.length]).toEqual([100, 1]);
  });

  it("stops the others when exclusive", () => {
    const [sink, file] = [bound({ exclusive: true }), keeping()];
    winston.createLogger({ transports: [file] }).info("x");
    expect([sink.messages(), file.lines]).toEqual([["x"], []]);
  });

  it("makes one record for any number of consoles, of any make", () => {
    const [sink, lines] = [bound(), printed()];
    const custom = new winston.transports.Console({ log: (_, done) => [console.log("x"), done()] });
    const stream = new winston.transports.Stream({ stream: process.stdout });
    const consoles = [new winston.transports.Console(), new winston.transports.Console({ stderrLevels: ["info"] })];
    winston.createLogger({ transports: [...consoles, stream, custom] }).info("x");
    expect([sink.messages(), lines]).toEqual([["x"], []]);
  });

  it("makes one record when a logger is another's transport", () => {
    const [sink, lines] = [bound(), printed()];
    const inner = consoleLogger() as unknown as winston.transport;
    winston.createLogger({ transports: [inner] }).info("x");
    winston.createLogger({ transports: [inner, new winston.transports.Console()] }).info("y");
    expect([sink.messages(), lines]).toEqual([["x", "y"], []]);
  });

  it("leaves alone what another transport prints beside a console", () => {
    const [sink, lines] = [bound(), printed()];
    const log = (_: unknown, done: () => void) => [console.log("cannot send"), done()];
    consoleLogger().add(Object.assign(keeping(), { log })).info("x");
    expect([sink.messages(), lines]).toEqual([["x"], ["cannot send"]]);
  });

  it("waits for a slow transport that prints its own text, since that may mask", async () => {
    const [sink, lines] = [bound(), printed()];
    const log = (info: { message: string }, done: () => void) => [
      console.log(`${info.message[0]}*`),
      setImmediate(done),
    ];
    winston
      .createLogger({ transports: [Object.assign(keeping(), { log })] })
      .info("ab")
      .info("cd")
      .info("ef");
    await vi.waitFor(() => expect([sink.messages(), lines]).toEqual([["a*", "c*", "e*"], []]));
  });

  it("lets an error in a format reach the caller, as winston does", () => {
    const sink = bound();
    const logger = consoleLogger({ format: format.printf((info) => (info.message as string).toUpperCase()) });
    expect(() => logger.info({ message: 1 })).toThrow(TypeError);
    expect(logger.info("OK") && sink.messages()).toEqual(["OK"]);
  });
});

describe("the tree", () => {
  it("turns a category up and down at run time, and leaves its files their own threshold", () => {
    const [sink, file] = [recordingSink(), keeping()];
    const tree = boundToTree("billing", sink);
    const logger = winston.loggers.add("billing:tax", { transports: [new winston.transports.Console(), file] });
    tree.setLevel("FINE");
    expect([logger.isDebugEnabled(), logger.child({}).isDebugEnabled(), logger.isSillyEnabled()]).toEqual([
      true,
      true,
      false,
    ]);
    logger.debug("on").silly("below");
    tree.setLevel("SEVERE");
    logger.info("file only");
    expect([logger.isInfoEnabled(), logger.remove(file).isInfoEnabled()]).toEqual([true, false]);
    expect([sink.messages(), file.lines]).toEqual([["on"], ['{"level":"info","message":"file only"}']]);
  });

  it("takes the logger's name from loggerField, and follows its level", () => {
    const sink = recordingSink();
    boundToTree("Orders", sink, { loggerField: "context" }).setLevel("FINE");
    const logger = consoleLogger();
    logger.child({ context: "Orders" }).debug("a", { id: 1 });
    logger.debug("b", { context: "Orders.tax" }).debug("not this", { context: "Users" }).debug("nor this");
    expect(logger.isDebugEnabled()).toBe(true);
    expect(sink.records.map(({ loggerName, content, fields }) => [loggerName, content, fields])).toEqual([
      ["Orders", "a", { id: 1 }],
      ["Orders.tax", "b", undefined],
    ]);
  });

  it("reaches a label given by a transport's format, and unnamed loggers through `winston`", () => {
    const sink = recordingSink();
    boundToTree("mailer", sink).setLevel("FINE");
    const labelled = (label: string) =>
      winston.createLogger({ transports: [new winston.transports.Console({ format: format.label({ label }) })] });
    labelled("mailer").debug("a");
    labelled("other").debug("not this");
    boundToTree("winston", sink).setLevel("FINEST");
    consoleLogger().silly("b");
    expect(sink.messages()).toEqual(["a", "b"]);
  });
});
