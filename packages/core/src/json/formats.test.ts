import { createRequire } from "node:module";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { JsonRenderer, Level, LogRecord, type RecordOptions, type Renderer } from "../index.ts";
import { LogfmtRenderer } from "./logfmt-renderer.ts";
import { DatadogRenderer, EcsRenderer, GcpRenderer, PinoRenderer } from "./service-renderers.ts";

const require = createRequire(import.meta.url);
const pino = require("pino");

const millis = 1767323045678;
const time = "2026-01-02T03:04:05.678Z";
const ids = { trace_id: "4bf92f3577b34da6a3ce929d0e0e4736", span_id: "00f067aa0ba902b7" };
const error = new TypeError("declined");
const record = (options: RecordOptions = {}, level = Level.SEVERE) =>
  new LogRecord(level, "payment failed", { millis, loggerName: "shop", ...options });
const failed = record({ fields: { sku: "a1", ...ids }, thrown: error });
const parsed = (renderer: Renderer<string>, model: LogRecord) => JSON.parse(renderer.render(model));
const COMMON = [Level.FINEST, Level.FINE, Level.INFO, Level.WARNING, Level.SEVERE, Level.FATAL];
const METHODS = ["trace", "debug", "info", "warn", "error", "fatal"];

/** What real pino writes for the same call. */
function byPino(options: object, method: string) {
  let line = "";
  const log = pino({ ...options, level: "trace", base: { name: "shop" } }, { write: (text: string) => (line = text) });
  log[method]({ sku: "a1", err: error }, "payment failed");
  return JSON.parse(line);
}

describe("PinoRenderer", () => {
  it.each(METHODS)("writes what pino's %s writes", (method) => {
    const ours = record({ fields: { sku: "a1" }, thrown: error }, COMMON[METHODS.indexOf(method)]);
    expect(parsed(new PinoRenderer(), ours)).toEqual({ ...byPino({}, method), time: millis });
  });

  it("gives a custom level its place on pino's scale, and a standard one a number that pino knows", () => {
    const custom = [-5, 200, 400, 799, 850, 1050, 1200].map((value) => new Level(`AT${value}`, value));
    const lines = [...custom, Level.CONFIG, Level.FINER].map((level) => parsed(new PinoRenderer(), record({}, level)));
    expect(lines.map(({ level, levelName }) => `${level}:${levelName}`).join(" ")).toBe(
      "1:AT-5 5:AT200 15:AT400 29:AT799 35:AT850 55:AT1050 70:AT1200 20:CONFIG 10:FINER",
    );
  });

  it("is understood and filtered by pino-pretty", () => {
    const pretty = require("pino-pretty").prettyFactory({
      colorize: false,
      minimumLevel: "warn",
      translateTime: "UTC:HH:MM",
    });
    expect(pretty(new PinoRenderer().render(failed))).toMatch(/^\[03:04] ERROR \(shop\): payment failed\n.*at /s);
    expect(pretty(new PinoRenderer().render(record({}, Level.CONFIG)))).toBeUndefined();
  });
});

describe("EcsRenderer", () => {
  it.each(METHODS)("writes what Elastic's formatter writes for %s", (method) => {
    const theirs = byPino(require("@elastic/ecs-pino-format").ecsFormat({ apmIntegration: false }), method);
    const ours = record({ fields: { sku: "a1" }, thrown: error }, COMMON[METHODS.indexOf(method)]);
    expect(parsed(new EcsRenderer(), ours)).toEqual({ ...theirs, "@timestamp": time });
  });

  it("begins with the three keys that the specification orders, and places the trace", () => {
    const line = parsed(new EcsRenderer(), failed);
    expect(Object.keys(line).slice(0, 3)).toEqual(["@timestamp", "log.level", "message"]);
    expect(line).toMatchObject({ "trace.id": ids.trace_id, "span.id": ids.span_id });
  });

  it("keeps `error` an object", () => {
    const line = parsed(new EcsRenderer(), record({ thrown: "timeout", fields: { error: "text" } }));
    expect(line).toMatchObject({ error: { message: "timeout" }, _error: "text" });
    const typed = Object.assign(new Error("large"), { type: "entity.too.large" });
    expect(parsed(new EcsRenderer(), record({ fields: { err: typed } })).error).toMatchObject({
      type: "Error",
      _type: "entity.too.large",
    });
  });
});

describe("GcpRenderer", () => {
  it("uses Cloud Logging's special fields", () => {
    const called = failed.with({ sourceFile: "a.js", sourceLine: 7, sourceMethod: "pay" });
    expect(parsed(new GcpRenderer({ projectId: "p1", caller: true }), called)).toEqual({
      time,
      severity: "ERROR",
      logger: "shop",
      message: "payment failed",
      sku: "a1",
      "logging.googleapis.com/trace": `projects/p1/traces/${ids.trace_id}`,
      "logging.googleapis.com/spanId": ids.span_id,
      "logging.googleapis.com/sourceLocation": { file: "a.js", line: "7", function: "pay" },
      err: { name: "TypeError", message: "declined", stack: error.stack },
      stack_trace: error.stack,
    });
  });

  it("has a severity for every level, and keeps the name that it does not tell", () => {
    const lines = [Level.ALL, Level.CONFIG, new Level("AUDIT", 850), ...COMMON].map((level) =>
      parsed(new GcpRenderer(), record({}, level)),
    );
    expect(lines.map(({ severity, levelName = "" }) => `${severity}:${levelName}`).join(" ")).toBe(
      "DEBUG:ALL DEBUG:CONFIG INFO:AUDIT DEBUG:FINEST DEBUG: INFO: WARNING: ERROR: CRITICAL:",
    );
  });
});

describe("DatadogRenderer", () => {
  it("uses Datadog's attributes, which a field cannot take over", () => {
    expect(parsed(new DatadogRenderer(), failed.with({ fields: { status: 200, ...ids } }))).toEqual({
      timestamp: time,
      status: "error",
      "logger.name": "shop",
      message: "payment failed",
      _status: 200,
      ...ids,
      error: { kind: "TypeError", message: "declined", stack: error.stack },
    });
    const statuses = COMMON.map((level) => parsed(new DatadogRenderer(), record({}, level)).status);
    expect(statuses).toEqual(["trace", "debug", "info", "warn", "error", "critical"]);
  });
});

describe("LogfmtRenderer", () => {
  const renderer = new LogfmtRenderer();

  it("flattens objects, and quotes what is not one plain word", () => {
    const fields = { 0: 1.5, req: { url: "/a", q: {} }, "a b=\n": "x=y", n: "12", no: null, tags: ['a"]', 1], "": "" };
    expect(renderer.render(record({ fields, thrown: { message: "a\nb" } }))).toBe(
      String.raw`time=${time} level=error logger=shop msg="payment failed" 0=1.5 req.url=/a req.q="{}" a_b__="x=y" n="12" no=null tags="[\"a\\\"]\",1]" _="" err.message="a\nb"`,
    );
  });

  it("is read back by the logfmt package", () => {
    const { parse } = require("logfmt");
    const text = fc.oneof(
      fc.string({ maxLength: 60 }),
      fc.string({ unit: fc.constantFrom("é", "😀", "\\", '"', " ") }),
    );
    const property = fc.property(text, fc.array(text), (value, list) => {
      const line = parse(renderer.render(record({ fields: { a: { value: `x${value}` }, list, last: true } })));
      expect(line).toMatchObject({ time, "a.value": `x${value}`, list: JSON.stringify(list), last: true });
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("renaming", () => {
  it("renames parts, fields and levels, and no key repeats", () => {
    const renderer = new JsonRenderer({
      keys: { msg: "message", time: "ts", trace_id: "traceId" },
      levels: { error: "error", INFO: 30 },
    });
    expect(renderer.render(record({ fields: { message: 1, msg: 2, trace_id: 3, traceId: 4 } }))).toBe(
      `{"ts":"${time}","level":"error","logger":"shop","message":"payment failed","_message":1,"msg":2,"traceId":3,"_traceId":4}`,
    );
    expect(parsed(renderer, record({ fields: { traceId: 4 } }, Level.INFO))).toMatchObject({ level: 30, traceId: 4 });
    expect(parsed(renderer, record({}, Level.FINE)).level).toBe("FINE");
  });

  it("refuses wrong options at set-up", () => {
    expect(() => new JsonRenderer({ keys: { msg: "time" } })).toThrow('would write "time" twice');
    expect(() => new EcsRenderer({ keys: { msg: 1 as never } })).toThrow("EcsRenderer's keys must map");
    expect(() => new PinoRenderer({ levels: [] as never })).toThrow("levels must map");
    expect(() => new GcpRenderer({ project: "a" } as never)).toThrow('no option "project"');
  });
});
