import { describe, expect, test, vi } from "vitest";
import { freshCore } from "../../../../test/support/fresh-core.ts";
import { jsonLines, project, run, runModule } from "../../../../test/support/process.ts";
import type { LogRecord } from "../record/log-record.ts";

async function listening() {
  const core = await freshCore();
  const records: LogRecord[] = [];
  const root = core.Logger.getLogger("");
  root.addHandler({ log: (record) => void records.push(record) });
  root.setLevel("ALL");
  return { ...core, records, root, log: core.Logger.getLogger("shop.cart") };
}

describe("logging methods", () => {
  test("each logs at its level, and not below the logger's", async () => {
    const { log, records } = await listening();
    const levels = { fatal: 1100, severe: 1000, error: 1000, warning: 900, warn: 900, info: 800, config: 700 };
    for (const [method, value] of Object.entries({
      ...levels,
      fine: 500,
      debug: 500,
      finer: 400,
      finest: 300,
      trace: 300,
    })) {
      for (const threshold of [value + 1, value]) {
        log.setLevel(threshold);
        log[method as "info"](method);
      }
      expect(records.splice(0)).toMatchObject([{ content: method, level: { value }, loggerName: "shop.cart" }]);
    }
  });

  test("objects become fields, an Error is thrown, the rest are parameters", async () => {
    const { log, records, Level } = await listening();
    const error = new Error("no");
    log.info("a", { sku: 1 }, error, { count: 2 }, 7, "x");
    log.log(Level.FINE, "{0} {1}", [1, { inner: true }]);
    log.warn({ sku: 1 }, "fields first");
    log.error(error);
    log.log("no level" as never);
    expect(records).toMatchObject([
      { content: "a", fields: { sku: 1, count: 2 }, thrown: error, parameters: [7, "x"] },
      { content: "{0} {1}", fields: undefined, parameters: [1, { inner: true }] },
      { content: "fields first", fields: { sku: 1 } },
      { content: "no", thrown: error },
      { content: "no level", level: Level.INFO },
    ]);
  });

  test("a lazy message is made only when wanted, and may throw", async () => {
    const { log, records } = await listening();
    const supplier = vi.fn(() => "made");
    log.setLevel("INFO");
    log.fine(supplier);
    log.logp("FINE", "C", "m", supplier);
    expect(supplier).not.toHaveBeenCalled();
    log.info(supplier);
    log.info(() => JSON.parse(""));
    expect(records.map(({ content }) => content)).toEqual(["made", expect.stringMatching(/^\[threw: /)]);
  });

  test("a lazy message may follow its error, as in Java", async () => {
    const { log, records } = await listening();
    const error = new Error("no");
    log.log("SEVERE", error, () => "made");
    log.logp("SEVERE", "C", "m", error, () => "made");
    expect(records).toMatchObject(Array(2).fill({ content: "made", thrown: error, parameters: undefined }));
  });

  test("logrb takes a bundle with or without a source", async () => {
    const { log, records } = await listening();
    const resourceBundle = { name: "b", getString: () => "{0} {1}" };
    log.logrb("INFO", resourceBundle, "key", 1, 2);
    log.logrb("INFO", "C", "m", resourceBundle, "key", 1, 2);
    expect(records).toMatchObject(Array(2).fill({ content: "key", resourceBundle, parameters: [1, 2] }));
    expect(records.map(({ sourceClass }) => sourceClass)).toEqual([undefined, "C"]);
  });

  test("logp, entering, exiting and throwing name their source", async () => {
    const { log, records } = await listening();
    const error = new Error("no");
    log.logp("INFO", "Cart", "add", "m", error);
    log.entering("Cart", "add", { sku: 1 });
    log.entering("Cart", "add", [1, 2]);
    log.exiting("Cart", "add", [1, 2]);
    log.exiting("Cart", "add", undefined);
    log.throwing("Cart", "add", error);
    const expected = [
      { content: "m", thrown: error },
      { content: "ENTRY {0}", parameters: [{ sku: 1 }] },
      { content: "ENTRY {0} {1}", parameters: [1, 2] },
      { content: "RETURN {0}", parameters: [[1, 2]] },
      { content: "RETURN {0}", parameters: [undefined] },
      { content: "THROW", thrown: error },
    ];
    expect(records).toMatchObject(expected);
    expect(new Set(records.map((record) => `${record.sourceClass}.${record.sourceMethod}`))).toEqual(
      new Set(["Cart.add"]),
    );
  });

  test("a failing filter or handler is reported, and never reaches the caller", async () => {
    const { log, records, stderr } = await listening();
    log.setFilter(() => JSON.parse(""));
    log.addHandler({ log: () => JSON.parse("") });
    log.info("kept");
    expect(records).toHaveLength(1);
    expect(stderr).toEqual([expect.stringContaining("a filter failed"), expect.stringContaining("a sink")]);
  });

  test("a subclass that overrides log(record) sees every method's record, its children's too", async () => {
    const { Logger, LogManager, records } = await listening();
    const seen: unknown[] = [];
    class Spy extends Logger {
      constructor() {
        super("spy");
      }
      override log(record: LogRecord): void {
        seen.push(record.content);
        super.log(record);
      }
    }
    LogManager.getLogManager().addLogger(new Spy());
    const log = Logger.getLogger("spy");
    log.info("a");
    log.log("FINE", "b");
    log.logp("INFO", "C", "m", "c");
    log.logrb("INFO", "C", "m", null, "d");
    log.entering("C", "m");
    log.exiting("C", "m");
    log.throwing("C", "m", new Error());
    log.child({ id: 1 }).info("e");
    expect(seen).toEqual(["a", "b", "c", "d", "ENTRY", "RETURN", "THROW", "e"]);
    expect(records).toHaveLength(seen.length);
  });
});

describe("loggers", () => {
  test("named, global and anonymous ones", async () => {
    const { Logger, LogManager, log, root, records } = await listening();
    const anonymous = Logger.getAnonymousLogger();
    anonymous.fine("heard");
    expect(Logger.getLogger("shop.cart")).toBe(log);
    expect(LogManager.getLogManager().getLogger("global")).toBe(Logger.global);
    expect(anonymous.getParent()).toBe(root);
    expect([anonymous.getName(), `${anonymous}`, `${log}`]).toEqual([null, "Logger (anonymous)", 'Logger "shop.cart"']);
    expect(records).toMatchObject([{ content: "heard", loggerName: undefined }]);
  });

  test("setParent changes what is inherited, and refuses a circle", async () => {
    const { Logger, log } = await listening();
    const other = Logger.getLogger("other");
    other.setLevel("SEVERE");
    log.setParent(other);
    expect(log.isLoggable("INFO")).toBe(false);
    expect(() => other.setParent(log)).toThrow("its own ancestor");
  });

  test("a parent that was set gives way to a logger made between, unless that closes a circle", async () => {
    const { Logger, root } = await listening();
    const [deep, other] = [Logger.getLogger("a.b.c"), Logger.getLogger("other")];
    const between = Logger.getLogger("a.b");
    deep.setParent(other);
    const top = Logger.getLogger("a");
    expect([deep.getParent(), between.getParent()].map(String)).toEqual([other, top].map(String));

    const low = Logger.getLogger("x.y.z");
    const high = Logger.getLogger("x");
    low.setParent(other);
    high.setParent(low);
    const middle = Logger.getLogger("x.y");
    expect(low.getParent()).toBe(middle);
    expect(middle.getParent()).toBe(root);
    expect(high.isLoggable("FINE")).toBe(true);
  });

  test("of two names that differ by a final dot, the later is the parent, as in the JDK", async () => {
    const { Logger } = await listening();
    const below = Logger.getLogger("a.b.c");
    const dotted = Logger.getLogger("a.b.");
    dotted.setLevel("OFF");
    expect([below.getParent()?.getName(), below.isLoggable("INFO")]).toEqual(["a.b.", false]);
    const plain = Logger.getLogger("a.b");
    expect([below.getParent()?.getName(), below.isLoggable("INFO")]).toEqual(["a.b", true]);
    Logger.getLogger("a");
    expect([plain, dotted].map((logger) => logger.getParent()?.getName())).toEqual(["a", ""]);
  });

  test("a named logger inherits nothing until it is registered", async () => {
    const { Logger, LogManager, log, records } = await listening();
    const own: typeof log = Reflect.construct(Logger, ["shop.cart.own"]);
    own.info("before");
    expect([own.getParent(), own.isLoggable("FINE")]).toEqual([null, false]);
    LogManager.getLogManager().addLogger(own);
    own.fine("after");
    expect(own.getParent()).toBe(log);
    expect(records).toMatchObject([{ content: "after" }]);
  });

  test("wrong arguments at set-up are refused", async () => {
    const { Logger, log } = await listening();
    const calls = [Logger.getLogger, log.addHandler, log.setParent, log.setUseParentHandlers, log.child];
    for (const call of calls) expect(() => call.call(log, null as never)).toThrow(TypeError);
    expect(() => log.isLoggable(null as never)).not.toThrow();
    expect(() => log.setLevel("LOUD")).toThrow('Bad level "LOUD"');
  });

  test("fields of a context, a child and a call add up, and contexts follow their own async work", async () => {
    const { log, records, withContext } = await listening();
    const child = log.child({ a: "child", b: "child" }).child({ c: "grandchild" });
    const request = (id: number) =>
      withContext({ id, a: "context" }, async () => {
        await new Promise((done) => setImmediate(done));
        child.info("m", { b: "call" });
      });
    await Promise.all([request(1), request(2)]);
    log.info("outside");
    const rest = { a: "child", b: "call", c: "grandchild" };
    expect(records.map(({ fields }) => fields)).toEqual([{ id: 1, ...rest }, { id: 2, ...rest }, undefined]);
  });

  test("a million throw-away names leave no growth, and a configured logger outlives its references", async () => {
    const source = `
      import { setImmediate } from "node:timers/promises";
      import { configure, Logger, LogManager } from "@logweave/core";
      configure({ loggers: { file: "FINE" } });
      Logger.getLogger("file");
      Logger.getLogger("code").setLevel("FINER");
      const manager = LogManager.getLogManager();
      const heap = async () => {
        do { await setImmediate(); gc(); } while (manager.getLoggerNames().length > 4);
        for (let turn = 0; turn < 3; turn++) { await setImmediate(); gc(); }
        return process.memoryUsage().heapUsed;
      };
      const before = await heap();
      for (let name = 0; name < 1e6; name++) {
        Logger.getLogger("request." + name);
        if (name % 20000 === 0) { await setImmediate(); gc(); }
      }
      const growth = (await heap()) - before;
      console.log(JSON.stringify({ growth, levels: ["file", "code"].map((name) => manager.getLogger(name).getLevel()) }));`;
    const [result] = jsonLines((await runModule(source, { flags: ["--expose-gc"] })).stdout);
    expect(result.levels).toEqual(["FINE", "FINER"]);
    expect(result.growth).toBeLessThan(2_000_000);
  });
});

describe("the caller", () => {
  const PRINT = `
    import { Logger, LogManager } from "@logweave/core";
    Logger.getLogger("").addHandler({
      log: (r) => console.log(r.sourceClass, r.sourceMethod, r.sourceFile.split(/[\\\\/]/).pop(), r.sourceLine),
    });`;

  test("is not inferred unless asked for", async () => {
    const { log } = await listening();
    const capture = vi.spyOn(Error, "captureStackTrace");
    log.info("m");
    expect(capture).not.toHaveBeenCalled();
  });

  test("is found past an override, in a folder with brackets in its name", async () => {
    const source = `${PRINT}
      class Audit extends Logger { log(...all) { super.log(...all); } }
      const log = new Audit("audit"); LogManager.getLogManager().addLogger(log);
      class Cart { add() { log.log("INFO", "m"); } }
      new Cart().add();
      log.child({}).info("m");`;
    const cwd = project({ "files (x86)/app.cjs": source.replace(/import (.*) from (".*")/, "const $1 = require($2)") });
    expect((await run(["files (x86)/app.cjs"], { cwd })).stdout).toBe("Cart add app.cjs 8\napp undefined app.cjs 10\n");
  });

  test.each([[[]], [["--enable-source-maps"]]])("follows source maps, with the flags %j", async (flags) => {
    const source = `${PRINT}\ninterface Gone {\n  a: 1;\n}\nclass Cart {\n  add(): void {\n    Logger.global.info("m");\n  }\n}\nnew Cart().add();`;
    const cwd = project({ "cart.ts": source });
    const { buildSync } = await import("esbuild");
    buildSync({ absWorkingDir: cwd, entryPoints: ["cart.ts"], outfile: "out/built.mjs", sourcemap: true });
    expect((await run([...flags, "out/built.mjs"], { cwd })).stdout).toBe("Cart add cart.ts 11\n");
  });
});
