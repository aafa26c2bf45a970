import { Writable } from "node:stream";
import { ecsFormat } from "@elastic/ecs-pino-format";
import { getJsonLinesFormatter } from "@logtape/logtape";
import { Level } from "@logweave/core";
import { parseLine } from "@logweave/parse";
import bunyan from "bunyan";
import pino from "pino";
import { prettyFactory } from "pino-pretty";
import { expect, test } from "vitest";
import winston from "winston";

const error = Object.assign(new TypeError("no price"), { code: "E_PRICE" });

function printed(log: (stream: Writable) => void): string {
  let text = "";
  const write = (chunk: unknown, _: unknown, done: () => void) => {
    text += chunk;
    done();
  };
  log(new Writable({ write }));
  return text;
}

const byPino = (options: object) =>
  printed((to) => pino({ name: "db", ...options }, to).error({ err: error, id: 7 }, "failed"));

test.each([
  ["pino", () => byPino({})],
  ["pino-pretty", () => prettyFactory({ colorize: true })(byPino({}))],
  ["pino with ECS", () => byPino(ecsFormat())],
  [
    "bunyan",
    () =>
      printed((stream) =>
        bunyan
          .createLogger({ name: "db", stream, serializers: bunyan.stdSerializers })
          .error({ err: error, id: 7 }, "failed"),
      ),
  ],
  [
    "winston",
    () =>
      printed((stream) => {
        const format = winston.format.combine(winston.format.timestamp(), winston.format.json());
        const transports = [new winston.transports.Stream({ stream })];
        winston.createLogger({ format, transports }).error("failed", { logger: "db", id: 7, stack: error.stack });
      }),
  ],
  [
    "LogTape",
    () =>
      getJsonLinesFormatter()({
        ...{ category: ["db"], level: "error", message: ["failed"], rawMessage: "failed", timestamp: Date.now() },
        properties: { id: 7, error: { name: error.name, message: error.message, stack: error.stack } },
      }),
  ],
])("reads a line of %s", (library, line) => {
  const event = parseLine(line());
  expect(event).toMatchObject({
    level: Level.SEVERE,
    message: "failed",
    fields: { id: 7 },
    millis: expect.any(Number),
  });
  if (library !== "pino with ECS") expect(event.name).toBe("db");
  expect(event.thrown).toBeInstanceOf(Error);
  expect(event.thrown).toMatchObject({ name: "TypeError", message: "no price", stack: error.stack });
});

const MILLIS = 1773983537123;
const ISO = new Date(MILLIS).toISOString();

// biome-ignore format: one line for each logger
test.each([
  ["Nest", { level: "fatal", pid: 1, timestamp: MILLIS, message: "hi", context: "db" }, "FATAL", { pid: 1 }],
  ["Google Cloud", { severity: "NOTICE", message: "hi", timestamp: ISO, logger: "db", a: 1 }, "INFO", { a: 1 }],
  ["OpenTelemetry", { timeUnixNano: `${MILLIS}456789`, severityNumber: 14, body: "hi", attributes: { a: 1 }, instrumentationScope: { name: "db" } }, "WARNING", { a: 1 }],
  ["nested ECS", { "@timestamp": ISO, log: { level: "debug", logger: "db" }, message: "hi" }, "FINE", undefined],
  ["zap", { level: "warn", ts: MILLIS / 1000, logger: "db", msg: "hi", caller: "a.go:1" }, "WARNING", { caller: "a.go:1" }],
  ["Python", { asctime: ISO, levelname: "CRITICAL", name: "db", message: "hi" }, "FATAL", undefined],
  ["structlog", { event: "hi", level: "info", timestamp: ISO, logger: "db" }, "INFO", undefined],
  ["Monolog", { message: "hi", level: 400, level_name: "ERROR", channel: "db", datetime: ISO }, "SEVERE", { level: 400 }],
  ["tracing", { timestamp: ISO, level: "TRACE", fields: { message: "hi", a: 1 }, target: "db" }, "FINEST", { a: 1 }],
  ["Serilog", { "@t": ISO, "@l": "Warning", "@m": "hi", SourceContext: "db" }, "WARNING", undefined],
  ["log4js", { startTime: ISO, categoryName: "db", data: ["hi", { a: 1 }], level: { level: 30000, levelStr: "WARN" } }, "WARNING", { a: 1 }],
  ["journald", { __REALTIME_TIMESTAMP: `${MILLIS}000`, PRIORITY: "3", SYSLOG_IDENTIFIER: "db", MESSAGE: "hi" }, "SEVERE", undefined],
  ["Docker", { log: '{"level":40,"name":"db","msg":"hi"}\n', stream: "stdout", time: ISO }, "WARNING", { stream: "stdout" }],
  ["a level of its own", { level: "audit", message: "hi", time: MILLIS, logger: "db" }, "AUDIT", undefined],
  ["colours", { level: "\x1b[33mwarn\x1b[39m", message: "\x1b[1mhi\x1b[0m", time: MILLIS, logger: "db" }, "WARNING", undefined],
])("reads JSON of %s", (_, json, level, fields) => {
  const event = parseLine(JSON.stringify(json));
  expect({ ...event, level: event.level?.name }).toEqual({ level, name: "db", millis: MILLIS, message: "hi", fields });
});

test.each([
  { _aws: { Timestamp: MILLIS }, name: "orders", time: 5 },
  { level: 3, name: "dungeon" },
  { level: { levelStr: { toString: 1 } }, PRIORITY: { valueOf: 1, toString: 1 } },
  { status: "error", body: "none" },
  { jsonrpc: "2.0", id: 1, error: { message: "no", type: "x" } },
])("%j is no log event, and keeps its keys", (json) => {
  expect(parseLine(JSON.stringify(json))).toEqual({ message: "", fields: json });
});

test("reading a level's name does not define the level", () => {
  parseLine(`{"time":"${ISO}","level":"BILLING","msg":"hi"}`);
  expect(() => Level.parse("BILLING")).toThrow("Bad level");
});

test("long integers keep their digits, and __proto__ is a field like any other", () => {
  const { fields } = parseLine(
    '{"level":30,"msg":"x","id":12345678901234567890,"s":":12345678901234567890","__proto__":{"a":1}}',
  );
  expect(JSON.stringify(fields)).toBe('{"id":"12345678901234567890","s":":12345678901234567890","__proto__":{"a":1}}');
});

test("reads logfmt", () => {
  expect(parseLine(`ts=${ISO} lvl=eror msg="a \\"b\\"\\n" n=1.5 zip=01234 ok=true a.b= n=2`)).toEqual({
    level: Level.SEVERE,
    millis: MILLIS,
    message: 'a "b"\n',
    fields: { n: 1.5, _n: 2, zip: "01234", ok: true, "a.b": "" },
  });
});

test("loggerField names the logger, and the line's own name is kept", () => {
  const line = '{"level":30,"name":"api","context":"Orders","scope":{"id":"db"},"msg":"hi"}';
  expect(parseLine(line, { loggerField: "context" })).toMatchObject({ name: "Orders", fields: { name: "api" } });
  expect(parseLine(line, { loggerField: "scope.id" }).name).toBe("db");
  expect(parseLine("INFO hi unit=db", { loggerField: "unit" }).name).toBe("db");
});

// biome-ignore format: one line for each logger
test.each([
  ["Roarr", { context: { namespace: "db", logLevel: 40, ms: 3 }, message: "slow", time: 1773983537000 }],
  ["tslog 4", { 0: "slow", 1: { ms: 3 }, _meta: { name: "db", date: "2026-03-20T05:12:17Z", logLevelName: "WARN" } }],
  ["zap for development", { L: "WARN", T: "2026-03-20T05:12:17Z", N: "db", M: "slow", ms: 3 }],
  ["Log4j", { instant: { epochSecond: 1773983537, nanoOfSecond: 0 }, level: "WARN", loggerName: "db", message: "slow", ms: 3 }],
  ["Google's LogSync", { timestamp: { seconds: 1773983537, nanos: 0 }, severity: "WARNING", logger: "db", message: "slow", ms: 3 }],
  ["Python with numbers", { levelno: 30, time: 1773983537, logger: "db", msg: "slow", ms: 3 }],
])("reads the keys of %s", (_, json) => {
  const expected = { level: Level.WARNING, name: "db", millis: 1773983537000, message: "slow", fields: { ms: 3 } };
  expect(parseLine(JSON.stringify(json))).toMatchObject(expected);
});
