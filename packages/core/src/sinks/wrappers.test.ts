import { afterEach, describe, expect, test, vi } from "vitest";
import { lines, runModule } from "../../../../test/support/process.ts";
import { isDelivering } from "../delivery/sink.ts";
import {
  asynchronous,
  catching,
  compose,
  droppedRecords,
  filtering,
  fuse,
  HtmlRenderer,
  invocationDepth,
  Level,
  LogRecord,
  message,
  noSink,
  redacting,
  type Sink,
  synchronize,
  TextRenderer,
  thread,
  throttling,
  time,
  writerSink,
} from "../index.ts";
import { checkSink, recordingSink } from "../testing.ts";

const IMPORTS = `import { asynchronous, catching,
  consoleSink, message, TextRenderer, throttling } from "@logweave/core";
  const text = consoleSink(new TextRenderer());`;
const turn = () => new Promise((next) => setImmediate(next));

function written(renderer: TextRenderer | HtmlRenderer = new TextRenderer()) {
  const output: string[] = [];
  return { output, sink: writerSink({ write: (line) => output.push(line.trimEnd()) }, renderer) };
}

function logAll(sink: Sink, ...contents: unknown[]): void {
  for (const content of contents) sink.log(message(content));
}

/** A value that logs itself whenever it is rendered. */
function chatty(sink: () => Sink, times = 1) {
  return {
    toString() {
      for (let count = 0; count < times; count++) sink().log(message(this));
      return "chatty";
    },
  };
}

describe.each<[string, (sink: Sink) => Sink]>([
  ["time", (sink) => time(() => new Date(), sink)],
  ["thread", thread],
  ["fuse", (sink) => fuse().install(sink)],
  ["catching", catching],
  ["asynchronous", asynchronous],
  ["asynchronous with a short queue", (sink) => asynchronous({ capacity: 2 }, sink)],
  ["synchronize", synchronize],
  ["filtering", (sink) => filtering("INFO", sink)],
  ["redacting", (sink) => redacting({ keys: ["password"], paths: ["nested.token"], patterns: [/^c$/] }, sink)],
  ["throttling", (sink) => throttling({ limit: 100 }, sink)],
  ["invocationDepth", invocationDepth],
  ["compose", (sink) => compose(noSink(), sink)],
])("%s", (_name, wrapper) => {
  test.each([TextRenderer, HtmlRenderer])("conforms over %o", async (Renderer) => {
    await checkSink(() => {
      const { sink, output } = written(new Renderer());
      return { sink: wrapper(sink), output: () => output.join("\n") };
    });
  });

  test("passes on flush and close, and waits for them", async () => {
    const done: string[] = [];
    const slowly = (name: string) => () => turn().then(() => void done.push(name));
    const sink = wrapper({ log() {}, flush: slowly("flush"), close: slowly("close") });
    await sink.flush?.();
    await sink.close?.();
    expect(done).toEqual(["flush", "close"]);
  });

  test("takes a bare value for a record's content, as a destination does", async () => {
    const { sink, output } = written();
    const wrapped = wrapper(sink);
    wrapped.log("bare" as never);
    await wrapped.flush?.();
    expect(output).toEqual([expect.stringMatching(/bare$/)]);
  });

  test("refuses what is not a sink", () => {
    expect(() => wrapper({} as Sink)).toThrow("needs a sink");
  });
});

test("noSink conforms", () => checkSink(() => ({ sink: noSink() })));

test("a failing member of compose does not starve the others", async () => {
  const sink = recordingSink();
  const before = droppedRecords();
  const fail = () => {
    throw new Error("a member that fails on purpose");
  };
  const all = compose({ log: fail, close: fail }, { log: async () => fail() }, sink);
  logAll(all, "a");
  await all.close?.();
  await turn();
  expect([sink.messages(), droppedRecords() - before]).toEqual([["a"], 2]);
});

test("filtering takes a level or a test", () => {
  const sink = recordingSink();
  const both = filtering(
    Level.INFO,
    filtering((record) => record.content !== "b", sink),
  );
  for (const record of [new LogRecord("FINE", "a"), new LogRecord("SEVERE", "b"), message("c")]) both.log(record);
  expect(sink.messages()).toEqual(["c"]);
  expect(() => filtering("LOUD", sink)).toThrow('Bad level "LOUD"');
  expect(() => filtering(undefined as never, sink)).toThrow("needs a filter");
});

describe("fuse", () => {
  test("drops and counts what rendering logs, and resets after a failure", () => {
    const { sink, output } = written();
    const before = droppedRecords();
    const one = fuse();
    const fused = one.install(sink);
    expect(() => one.install({ log: () => JSON.parse("") }).log(message(""))).toThrow(SyntaxError);
    logAll(
      fused,
      chatty(() => fused),
      "next",
    );
    expect([output, droppedRecords() - before]).toEqual([["chatty", "next"], 1]);
  });

  test("is shared by its installations", () => {
    const { sink, output } = written();
    const one = fuse();
    const [first, second] = [one.install(sink), one.install(sink)];
    logAll(
      first,
      chatty(() => second),
    );
    logAll(
      second,
      chatty(() => first),
    );
    logAll(one.install(first), "through both");
    expect(output).toEqual(["chatty", "chatty", "through both"]);
  });

  test.each([1, 100])("works on both sides of a queue of %i", async (capacity) => {
    const { sink, output } = written();
    const one = fuse();
    const fused = one.install(asynchronous({ capacity }, one.install(sink)));
    logAll(
      fused,
      "a",
      chatty(() => fused),
      "b",
      "c",
    );
    await turn();
    expect(output).toEqual(["a", "chatty", "b", "c"]);
  });
});

describe("catching", () => {
  test.each(["throws", "rejects"])("logs the failure of a sink that %s", async (how) => {
    const sink = recordingSink();
    const log = (record: LogRecord) => {
      if (record.content === "bad") throw new Error("failed");
      sink.log(record);
    };
    catching({ log: how === "throws" ? log : async (record) => log(record) }).log(new LogRecord("WARNING", "bad"));
    await turn();
    expect(sink.records).toMatchObject([{ level: Level.WARNING, content: { message: "Error: failed" } }]);
  });

  test("falls back on stderr", async () => {
    const result = await runModule(`${IMPORTS} catching({ log() { throw new Error("broken"); } }).log(message("a"));`);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Error: broken\n {4}at .*dropped 1/s) });
  });
});

describe("asynchronous", () => {
  test.each([
    ["drain", [1, 2, 3, 4], [1, 2, 3, 4, 5], 0],
    ["drop-newest", [], [1, 2], 3],
    ["drop-oldest", [], [4, 5], 3],
  ] as const)("when full: %s", async (whenFull, atOnce, inTheEnd, dropped) => {
    const sink = recordingSink();
    const before = droppedRecords();
    logAll(asynchronous({ capacity: 2, whenFull }, sink), 1, 2, 3, 4, 5);
    expect(sink.messages().map(Number)).toEqual(atOnce);
    await turn();
    expect([sink.messages().map(Number), droppedRecords() - before]).toEqual([inTheEnd, dropped]);
  });

  test("ends a loop even without a fuse", async () => {
    const { sink, output } = written();
    const queue = asynchronous({ capacity: 50 }, sink);
    logAll(
      queue,
      chatty(() => queue, 2),
    );
    await turn();
    expect(output.length).toBeGreaterThan(1);
    expect(output.length).toBeLessThanOrEqual(16 * 50);
  });

  test.each(["", "process.exit(0)", "throw new Error()"])("is drained when the process ends by `%s`", async (end) => {
    const { stdout } = await runModule(`${IMPORTS}
      const sink = asynchronous(asynchronous(text));
      process.on("exit", () => sink.log(message(500)));
      for (let n = 0; n < 500; n++) sink.log(message(n));
      ${end}`);
    expect(lines(stdout).map(Number)).toEqual(Array.from({ length: 501 }, (_, n) => n));
  });

  test("delivers where bridges do not capture", async () => {
    const seen: boolean[] = [];
    logAll(asynchronous({ log: () => void seen.push(isDelivering()) }), "a");
    await turn();
    expect(seen).toEqual([true]);
  });

  test("refuses wrong options", () => {
    expect(() => asynchronous({ capacity: 0 }, noSink())).toThrow("an integer of at least 1");
    expect(() => asynchronous({ whenFull: "x" as never }, noSink())).toThrow(
      'one of drain, drop-newest, drop-oldest, not "x"',
    );
    expect(() => asynchronous({ size: 1 } as never, noSink())).toThrow('no option "size"');
    expect(() => asynchronous(noSink() as never, {} as never)).toThrow("options first");
  });
});

describe("throttling", () => {
  afterEach(() => void vi.useRealTimers());

  test("says how many it held back when the period ends", () => {
    vi.useFakeTimers();
    const sink = recordingSink();
    const throttled = throttling({ limit: 2, millis: 500 }, sink);
    logAll(throttled, 1, 2, 3, 4, 5);
    vi.advanceTimersByTime(499);
    expect(sink.messages()).toEqual(["1", "2"]);
    vi.advanceTimersByTime(1);
    logAll(throttled, 6);
    expect(sink.messages().slice(2)).toEqual(["throttling held back 3 records", "6"]);
    expect(sink.records[2]).toMatchObject({ level: Level.WARNING, fields: { heldBack: 3 } });
  });

  test("gives each key its own allowance, up to a bound", () => {
    const sink = recordingSink();
    const throttled = throttling({ limit: 1, millis: 2 ** 30, key: (record) => record.content }, sink);
    logAll(throttled, "a", "a", "b");
    throttled.flush?.();
    expect(sink.messages()).toEqual(["a", "b", "throttling held back 1 record"]);
    logAll(throttled, ...Array(2000).keys());
    throttled.close?.();
    expect(sink.messages().at(-1)).toBe("throttling held back 1001 records");
  });

  test("reports at exit, without keeping the process alive", async () => {
    const { stdout } = await runModule(`${IMPORTS}
      const sink = throttling({ limit: 1, millis: 2 ** 30 }, asynchronous(text));
      for (const n of [1, 2, 3]) sink.log(message(n));`);
    expect(lines(stdout)).toEqual(["1", expect.stringContaining("held back 2 records")]);
  });
});
