import { Writable } from "node:stream";
import { setImmediate as turn } from "node:timers/promises";
import { JsonRenderer, Level, Logger, LogRecord, message, type Sink, writerSink } from "@logweave/core";
import { checkSink, recordingSink } from "@logweave/core/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { jsonLines, project, run, runModule } from "../../../../test/support/process.ts";
import { spooling } from "../index.ts";
import { LineQueue } from "./line-queue.ts";

const numbers = (count: number) => Array.from({ length: count }, (_, i) => String(i));
const PRELUDE = `
  import { consoleSink, droppedRecords, JsonRenderer, message } from "@logweave/core";
  import { spooling } from "@logweave/spool";
  const out = consoleSink(new JsonRenderer());
  const fill = (sink, count, pad = 0) => { for (let i = 0; i < count; i++) sink.log(message(String(i).padEnd(pad))); };
`;
const messages = (stdout: string) => jsonLines(stdout).map((line) => line.msg.trim());

async function through(sink: Sink, count: number): Promise<void> {
  const spool = spooling(sink);
  for (const text of numbers(count)) spool.log(message(text));
  await spool.close();
}

test("keeps the rules of a sink", () =>
  checkSink(() => {
    const written: string[] = [];
    const sink = spooling(writerSink({ write: (text) => written.push(text) }, new JsonRenderer()));
    return { sink, output: () => written.join("") };
  }));

test("the queue gives back exactly the lines that it accepted", () => {
  const directory = project();
  const step = fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 30_000 }));
  const property = fc.property(fc.array(step, { size: "medium" }), fc.nat(400_000), (steps, maxDiskBytes) => {
    const queue = new LineQueue({ directory, memoryBytes: 1001, mappedBytes: 50_000, maxDiskBytes });
    const model: string[] = [];
    const take = () => {
      const lines = queue.take();
      expect(lines.length > 0).toBe(model.length > 0);
      expect(lines.join("\n") === model.splice(0, lines.length).join("\n")).toBe(true);
    };
    for (const [index, length] of steps.entries()) {
      const line = `${index}${"ü🌍".repeat(length)}`;
      if (length === 0) take();
      else if (queue.push(`${line}\n`)) model.push(line);
      expect(queue.length).toBe(model.length);
    }
    while (model.length > 0) take();
    queue.clear();
  });
  fc.assert(property, { seed: 5, numRuns: 30 });
});

test("a record arrives as it was when it was logged", async () => {
  const sink = recordingSink();
  const spool = spooling(sink, { caller: true });
  const cart = { items: 1 };
  const level = new Level("AUDIT", 850);
  const record = new LogRecord(level, "a", { fields: { cart }, loggerName: "shop", source: "pino", threadId: 3 });
  spool.log(record);
  cart.items = 2;
  const logger = Logger.getAnonymousLogger();
  logger.setUseParentHandlers(false);
  logger.addHandler(spool);
  logger.logp(Level.INFO, "Cart", "add", "b");
  await spool.close();
  expect({ ...sink.records[0] }).toEqual({ ...record, fields: { cart: { items: 1 } } });
  expect(sink.records[1]).toMatchObject({ sourceClass: "Cart", sourceMethod: "add", fields: undefined });
});

test("a field named attributes stays a field", async () => {
  const sink = recordingSink();
  const spool = spooling(sink);
  spool.log(new LogRecord(Level.INFO, "a", { fields: { attributes: ["red"] } }));
  spool.log(message("b").attribute("red"));
  await spool.close();
  expect(sink.records.map(({ fields, attributes }) => [fields, attributes])).toEqual([
    [{ attributes: ["red"] }, []],
    [undefined, ["red"]],
  ]);
});

describe("a slow destination", () => {
  test("a stalled stream is given one batch, and all the rest in order when it moves", async () => {
    let text = "";
    const stream = new Writable({
      write(chunk, _encoding, done) {
        text += chunk;
        done();
      },
    });
    stream.cork();
    const spool = spooling(writerSink(stream, new JsonRenderer()), { directory: project() });
    for (const number of numbers(12_000)) spool.log(message(number.padEnd(1000)));
    for (let i = 0; i < 20; i++) await turn();
    expect(stream.writableLength).toBeLessThan(200_000);
    expect(spool.backlog).toBe(12_000);
    stream.uncork();
    await spool.flush();
    expect([messages(text).join(), spool.backlog]).toEqual([numbers(12_000).join(), 0]);
    await spool.close();
  });

  test("an asynchronous log is waited for", async () => {
    const events: unknown[] = [];
    const log = async ({ content }: LogRecord) => {
      events.push(content);
      await turn();
      events.push("done");
    };
    await through({ log }, 2);
    expect(events).toEqual(["0", "done", "1", "done"]);
  });

  test("one that blocks leaves the application its turns", async () => {
    let count = 0;
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    const log = () => {
      Atomics.wait(sleeper, 0, 0, 5);
      count++;
    };
    const all = through({ log }, 20);
    await turn();
    expect(count).toBeLessThan(20);
    await all;
    expect(count).toBe(20);
  });
});

describe("an absent destination", () => {
  test.each(["", "async"])("a failing log (%j) is tried again, with no loss or repeat", async (kind) => {
    const { stdout, stderr } = await runModule(`${PRELUDE}
      let calls = 0;
      const spool = spooling({ ${kind} log(record) { if (++calls % 40 < 3) throw new Error("away"); out.log(record); } });
      fill(spool, 100);
      await spool.close();`);
    expect(messages(stdout)).toEqual(numbers(100));
    expect(stderr).toBe("logweave: spooling: the destination failed, and will be tried again: away\n");
  });

  test("a failing flush has its batch sent again", async () => {
    const { stdout } = await runModule(`${PRELUDE}
      let failures = 2;
      const held = [];
      const spool = spooling({
        log: (record) => held.push(record),
        async flush() { const batch = held.splice(0); if (failures-- > 0) throw new Error("away"); batch.forEach(out.log); },
      });
      fill(spool, 100);
      await spool.close();`);
    expect(messages(stdout)).toEqual(numbers(100));
  });

  test.each([
    "handler",
    "asynchronous(compose(catching(handler)))",
    "{ log: (record) => handler.log(record), flush: async () => handler.flush(), close: () => handler.close() }",
  ])("a SocketHandler is given no more while its server is down: %s", async (sink) => {
    const { stdout, stderr } = await runModule(`${PRELUDE}
      import { once } from "node:events";
      import { createServer } from "node:net";
      import { asynchronous, catching, compose, SocketHandler } from "@logweave/core";
      const server = createServer((socket) => socket.on("end", () => server.close()).pipe(process.stdout));
      await once(server.listen(0, "127.0.0.1"), "listening");
      const { port } = server.address();
      await once(server.close(), "close");
      const handler = new SocketHandler("127.0.0.1", port, { formatter: new JsonRenderer(), bufferSize: 200_000 });
      const flush = handler.flush.bind(handler);
      let flushes = 0;
      handler.flush = () => (flushes++, flush());
      const spool = spooling(${sink}, { timeoutMillis: 100_000 });
      fill(spool, 2000, 500);
      while (flushes < 6) await new Promise((done) => setTimeout(done, 5));
      server.listen(port, "127.0.0.1");
      await spool.close();`);
    expect(stderr).not.toContain("dropped");
    expect(messages(stdout)).toEqual(numbers(2000));
  });

  describe.runIf(process.platform === "linux")("a fileSink on a full disk", () => {
    const FULL = `${PRELUDE}
      import fs from "node:fs";
      import { catching, fileSink } from "@logweave/core";
      fs.symlinkSync("/dev/full", "app.log");
      const spool = spooling(catching(fileSink("app.log")), { timeoutMillis: 50 });
      fill(spool, 2000, 500);`;

    test("is given no more until there is room", async () => {
      const { stdout, stderr } = await runModule(`${FULL}
        await spool.flush();
        console.error("backlog", spool.backlog);
        fs.rmSync("app.log");
        while (spool.backlog > 0) await spool.flush();
        process.stdout.write(fs.readFileSync("app.log"));`);
      expect(stderr).toContain("backlog 2000\n");
      expect(messages(stdout)).toEqual(numbers(2000));
    });

    test.each(["await spool.close()", "await spool.flush()", ""])("has each loss counted once: %j", async (ending) => {
      const { stdout, status } = await runModule(`${FULL}
        process.on("exit", () => console.log(droppedRecords()));
        ${ending}`);
      expect([stdout, status]).toEqual(["2000\n", 0]);
    });
  });

  test("with `attempts`, a record that always fails is given up", async () => {
    const { stdout, stderr } = await runModule(`${PRELUDE}
      const spool = spooling({ log(r) { if (r.content === "1") throw new Error("no"); out.log(r); } }, { attempts: 3 });
      fill(spool, 3);
      await spool.close();`);
    expect([messages(stdout), stderr]).toEqual([["0", "2"], expect.stringContaining("spooling dropped 1 record\n")]);
  });

  test.each([
    ["throws", 'log() { throw new Error("away"); }'],
    ["never answers", "log: () => new Promise(() => {}), close: () => new Promise(() => {})"],
    ["never flushes", "log() {}, flush: () => Promise.reject(new Error('away'))"],
  ])("one that %s holds up neither flush nor close for good", async (_name, methods) => {
    const result = await runModule(`${PRELUDE}
      const spool = spooling({ ${methods} }, { timeoutMillis: 50 });
      fill(spool, 5);
      await spool.flush();
      console.log(spool.backlog);
      await spool.close();
      fill(spool, 1);
      console.log(spool.backlog, droppedRecords());`);
    expect(result).toMatchObject({ status: 0, stdout: "5\n0 6\n" });
    expect(result.stderr).toMatch(/flush stopped waiting.*spooling dropped 6 records/s);
  });

  test.each(['throw new Error("away")', "return new Promise(() => {})"])("nor the exit: %s", async (body) => {
    const result = await runModule(`${PRELUDE} fill(spooling({ log() { ${body}; } }), 5);`);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("spooling dropped 5 records\n") });
  });
});

describe("a backlog without room drops whole new records, counts them, and recovers", () => {
  const source = (options: string) => `${PRELUDE}
    const spool = spooling(out, ${options});
    fill(spool, 3000, 1000);
    await spool.flush();
    spool.log(message("kept " + (3000 - droppedRecords())));`;

  function check({ stdout, stderr }: { stdout: string; stderr: string }, cause: string): number {
    const kept = messages(stdout).length - 1;
    expect(messages(stdout)).toEqual([...numbers(kept), `kept ${kept}`]);
    expect(stderr).toMatch(
      new RegExp(`^logweave: spooling: ${cause}.*\nlogweave: spooling dropped ${3000 - kept} records\n$`),
    );
    return kept;
  }

  test("at the cap", async () => {
    const kept = check(await runModule(source("{ maxDiskBytes: 1_000_000 }")), "it is full");
    expect([kept > 1200, kept < 1400]).toEqual([true, true]);
  });

  test.runIf(process.platform !== "win32")("when the disk refuses", async () => {
    const cwd = project({ "main.mjs": source("{}") });
    check(await run(["-c", 'ulimit -f 200; exec "$0" main.mjs', process.execPath], { cwd, program: "sh" }), "EFBIG");
  });
});

describe("the end of the process", () => {
  test.each(["", "process.exit()", 'throw new Error("x")'])("delivers the backlog: %j", async (ending) => {
    const { stdout } = await runModule(`${PRELUDE}
      const spool = spooling(out);
      process.on("exit", () => spool.log(message("last")));
      fill(spool, 3000, 300);
      ${ending}`);
    expect(messages(stdout)).toEqual([...numbers(3000), "last"]);
  });

  test("is not put off by logging in beforeExit", async () => {
    const { stdout } = await runModule(`${PRELUDE}
      const sleeper = new Int32Array(new SharedArrayBuffer(4));
      const spool = spooling({ log(record) { Atomics.wait(sleeper, 0, 0, 20); out.log(record); } });
      process.on("beforeExit", () => spool.log(message("bye")));`);
    expect(messages(stdout)).toEqual(["bye"]);
  });

  test("may come from the destination, which gets no record twice", async () => {
    const { stdout, status } = await runModule(`${PRELUDE}
      fill(spooling({ log(record) { out.log(record); if (record.content === "1") process.exit(3); } }), 3);`);
    expect([messages(stdout), status]).toEqual([numbers(3), 3]);
  });

  test("says what the destination could not confirm", async () => {
    const { stderr } = await runModule(`${PRELUDE}
      fill(spooling({ log() {}, flush: () => new Promise(() => {}) }), 5);
      process.exit();`);
    expect(stderr).toBe("logweave: spooling: the process exited before the destination confirmed 5 records\n");
  });
});

test("a destination that logs to its own spool is heard once, and makes no loop", async () => {
  const { stdout, stderr } = await runModule(`${PRELUDE}
    const spool = spooling({ log(record) { out.log(record); spool.log(message("echo")); } });
    fill(spool, 1);`);
  expect([messages(stdout), stderr]).toEqual([["0", "echo"], expect.stringContaining("without end")]);
});

test.each([
  [{ maxDiskBytes: -1 }, "maxDiskBytes must be"],
  [{ maxBytes: 1 } as never, 'spooling has no option "maxBytes"'],
  [{ attempts: 0 }, "attempts must be"],
  [{ timeoutMillis: Infinity }, "timeoutMillis must be"],
  [{ directory: "no/such/folder" }, "Cannot spool in no/such/folder: ENOENT"],
])("refuses %j at set-up", (options, reason) => {
  expect(() => spooling(recordingSink(), options)).toThrow(reason);
});
