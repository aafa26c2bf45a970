import { createReadStream } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { describe, expect, test, vi } from "vitest";
import { freshCore } from "../../../../test/support/fresh-core.ts";
import { project } from "../../../../test/support/process.ts";

async function managed(env?: Record<string, string>) {
  const core = await freshCore(env);
  return { ...core, manager: core.LogManager.getLogManager() };
}

describe("the namespace", () => {
  test("addLogger takes a free name, and gives the logger its configuration", async () => {
    const { manager, Logger } = await managed();
    class Own extends Logger {
      static named = (name: string | null) => new Own(name);
    }
    manager.readConfiguration("own.level=FINE\nset.level=FINE\n");
    const below = Logger.getLogger("late.below");
    expect(below.isLoggable("FINE")).toBe(false);
    const [own, set, late] = [Own.named("own"), Own.named("set"), Own.named("late")];
    for (const logger of [set, late]) logger.setLevel("FINER");
    expect(below.isLoggable("FINE")).toBe(false);
    expect(manager.getLogger("own")).toBeNull();
    expect([own, set, late, Own.named("own")].map((logger) => manager.addLogger(logger))).toEqual([
      true,
      true,
      true,
      false,
    ]);
    expect([own, set, below].map((logger) => logger.getEffectiveLevel().name)).toEqual(["FINE", "FINER", "FINER"]);
    expect(manager.getLoggerNames().sort()).toEqual(["", "global", "late", "late.below", "own", "set"]);
    expect(() => manager.addLogger(Own.named(null))).toThrow(TypeError);
    expect(() => manager.getLogger(null as never)).toThrow(TypeError);
  });

  test("the bean reads and sets levels by name", async () => {
    const { LogManager, Logger } = await managed();
    const bean = LogManager.getLoggingMXBean();
    const names = [Logger.getLogger("a"), Logger.getLogger("a.b")].map((logger) => logger.getName() as string);
    bean.setLoggerLevel("a", "FINE");
    expect(bean.getLoggerNames()).toEqual(expect.arrayContaining(names));
    expect(["", "a", "a.b", "x"].map(bean.getLoggerLevel)).toEqual(["INFO", "FINE", "", null]);
    expect(["", "a", "a.b", "x"].map(bean.getParentLoggerName)).toEqual(["", "", "a", null]);
    bean.setLoggerLevel("a", null);
    expect(bean.getLoggerLevel("a")).toBe("");
    expect(() => bean.setLoggerLevel("x", "FINE")).toThrow(RangeError);
    expect(() => bean.setLoggerLevel("a", "LOUD")).toThrow(RangeError);
  });
});

describe("readConfiguration", () => {
  test("resets first, reaches loggers that exist, and keeps every key", async () => {
    const { manager, Logger } = await managed();
    const old = { log() {}, close: vi.fn() };
    const [byCode, deep] = [Logger.getLogger("code"), Logger.getLogger("a.b.c")];
    byCode.addHandler(old);
    byCode.setLevel("OFF");
    manager.readConfiguration("a.level=FINE\nmy.key = two words \n");
    expect([byCode.getLevel(), byCode.getHandlers(), old.close.mock.calls]).toEqual([null, [], [[]]]);
    expect(deep.isLoggable("FINE")).toBe(true);
    expect([manager.getProperty("my.key"), manager.getProperty("toString")]).toEqual(["two words ", null]);
    manager.reset();
    expect([manager.getProperty("my.key"), deep.isLoggable("FINE")]).toEqual([null, false]);
  });

  test("without an argument, reads the file in LOGWEAVE_CONFIG again", async () => {
    const file = join(project({ "a.properties": "a.level=FINE" }), "a.properties");
    const { manager, Logger } = await managed({ LOGWEAVE_CONFIG: file });
    Logger.getLogger("a").setLevel("OFF");
    manager.readConfiguration();
    expect(Logger.getLogger("a").getLevel()?.name).toBe("FINE");
  });

  test("changes nothing if the text cannot be read", async () => {
    const { manager } = await managed();
    manager.readConfiguration("a=1\n");
    expect(() => manager.readConfiguration("a=2\nb=\\u12\n")).toThrow("configuration:2: b: Malformed");
    expect(manager.getProperty("a")).toBe("1");
  });

  test("reads a stream, and changes nothing if that fails or has no end", async () => {
    const manager = (await freshCore()).LogManager.getLogManager();
    const bytes = Buffer.from("a=é");
    await manager.readConfiguration(Readable.from([bytes.subarray(0, 3), bytes.subarray(3)]));
    expect(manager.getProperty("a")).toBe("é");
    await manager.readConfiguration(new Response('{ "properties": { "a": "1" } }').body);
    async function* endless() {
      for (;;) yield "a=2\n".repeat(10_000);
    }
    await expect(manager.readConfiguration(endless())).rejects.toThrow("limit of 1 MB");
    await expect(manager.readConfiguration(createReadStream("absent"))).rejects.toThrow("the stream cannot be read");
    expect(manager.getProperty("a")).toBe("1");
  });

  test("tells the listeners afterwards, whatever one of them throws, and runs the classes in `config`", async () => {
    const { manager, registerClass, stderr } = await managed();
    const heard: unknown[] = [];
    const listener = () => void heard.push(manager.getProperty("a"));
    registerClass("my.Setup", () => heard.push("setup"));
    manager.addPropertyChangeListener(() => JSON.parse(""));
    manager.addPropertyChangeListener(listener);
    manager.addPropertyChangeListener({ propertyChange: () => void heard.push("object") });
    manager.readConfiguration("a=1\nconfig=my.Setup\n");
    for (const gone of [listener, listener, null]) manager.removePropertyChangeListener(gone);
    manager.readConfiguration("a=2\n");
    expect(heard).toEqual(["setup", "1", "object", "object"]);
    expect(stderr).toEqual([expect.stringContaining("a configuration listener failed")]);
  });

  test.each([
    ["MemoryHandler", "target", "part of itself"],
    ["ConsoleHandler", "formatter", "it is a handler"],
  ])("a %s that is its own %s is reported once", async (name, key, reason) => {
    const { manager, stderr } = await managed();
    const full = `java.util.logging.${name}`;
    manager.readConfiguration(`handlers=${full}\n${full}.${key}=${full}\n`);
    expect(stderr).toEqual([expect.stringContaining(reason)]);
  });
});

describe("the lock", () => {
  test("stops every change but the key holder's and those to anonymous loggers", async () => {
    const { manager, Logger, LogManager, ConsoleHandler, configure, registerClass, tap } = await managed();
    const [log, handler] = [Logger.getLogger("a"), new ConsoleHandler()];
    const changes = [
      () => manager.checkAccess(),
      () => log.setLevel("FINE"),
      () => log.child({}).setLevel("FINE"),
      () => log.addHandler(handler),
      () => log.removeHandler(handler),
      () => log.setFilter(null),
      () => log.setUseParentHandlers(true),
      () => log.setParent(Logger.global),
      () => handler.setLevel("OFF"),
      () => tap(handler),
      () => registerClass("x", {}),
      () => LogManager.getLoggingMXBean().setLoggerLevel("a", "FINE"),
      () => manager.addPropertyChangeListener(() => {}),
      () => manager.reset(),
      () => manager.readConfiguration(""),
      () => configure({}),
    ];
    const key = manager.lock();
    const refused = expect.objectContaining({ name: "SecurityError" });
    for (const change of [...changes, () => manager.lock()]) expect(change).toThrow(refused);
    for (const change of changes) key.use<unknown>(change);
    Logger.getAnonymousLogger().setLevel("FINE");
    expect(() => key.use(() => JSON.parse(""))).toThrow(SyntaxError);
    expect(() => manager.checkAccess()).toThrow(refused);
    key.unlock();
    manager.checkAccess();
    manager.lock();
    key.unlock();
    expect(() => key.use(() => manager.checkAccess())).toThrow(refused);
  });

  test("does not keep a logger made later from its configuration", async () => {
    const { manager, Logger } = await managed();
    manager.readConfiguration("a.level=FINE\na.handlers=java.util.logging.ConsoleHandler\n");
    manager.lock();
    const parent = Logger.getLogger("a.b").getParent();
    expect([parent?.getLevel()?.name, parent?.getHandlers().length]).toEqual(["FINE", 1]);
  });
});
