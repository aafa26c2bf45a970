import { droppedRecords, Level, LogRecord, message, type RecordOptions } from "@logweave/core";
import { checkSink } from "@logweave/core/testing";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { collector, type Reply } from "../../test/collector.ts";
import { type OtelOptions, otelSink } from "../index.ts";

const info = (content: unknown, options?: RecordOptions) => new LogRecord(Level.INFO, content, options);

let droppedBefore = 0;
const dropped = () => droppedRecords() - droppedBefore;

beforeEach(() => {
  droppedBefore = droppedRecords();
  for (const name of Object.keys(process.env)) if (name.startsWith("OTEL_")) vi.stubEnv(name, undefined);
});
afterEach(() => vi.unstubAllEnvs());

function setVariables(variables: Record<string, string>): void {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`OTEL_${name}`, value);
}

function sinkWith(options: OtelOptions) {
  const sink = otelSink({ flushMillis: 60_000, ...options });
  onTestFinished(() => sink.close());
  return {
    sink,
    async send(...records: LogRecord[]): Promise<void> {
      for (const record of records) sink.log(record);
      await sink.flush();
    },
  };
}

async function connected(reply?: Reply, options: OtelOptions = {}) {
  const receiver = await collector(reply);
  return { ...receiver, ...sinkWith({ url: receiver.url, ...options }) };
}

describe("otelSink", () => {
  it("keeps the rules of all sinks", async () => {
    await checkSink(async () => {
      const { sink, records } = await connected();
      return { sink, output: () => JSON.stringify(records) };
    });
    expect(dropped()).toBe(0);
  });

  it("gives each level its severity", async () => {
    const { send, records } = await connected();
    const severities = { FINEST: 1, FINER: 2, FINE: 5, CONFIG: 6, INFO: 9, WARNING: 13, SEVERE: 17, FATAL: 21 };
    const levels = [...Object.keys(severities), new Level("NOTICE", 850)];
    await send(...levels.map((level) => new LogRecord(level, "a")), message("no level"));
    expect(records.map(({ severityText, severityNumber }) => [severityText, severityNumber])).toEqual([
      ...Object.entries(severities),
      ["NOTICE", 9],
      [undefined, undefined],
    ]);
  });

  it("sends the time, scope, message, source and fields as they were when logged", async () => {
    const { sink, records } = await connected();
    const user = { id: 7, tags: ["a", true], score: 1.5 };
    const parts = { millis: 1_700_000_000_123, loggerName: "shop.cart", source: "pino", attributes: ["x"] };
    sink.log(info("{0} items", { ...parts, parameters: [2], fields: { user, level: "own" } }));
    user.id = 8;
    await sink.flush();
    expect(records).toMatchObject([{ timeUnixNano: "1700000000123000000", scope: "shop.cart", body: "2 items" }]);
    expect(records[0]?.attributes).toEqual({
      "logweave.source": "pino",
      "logweave.attributes": ["x"],
      user: { id: 7, tags: ["a", true], score: 1.5 },
      level: "own",
    });
  });

  it("keeps values that the SDK or a collector would refuse", async () => {
    const { send, records } = await connected();
    const nested = JSON.parse('{"constructor":1,"__proto__":2}');
    await send(info("a", { millis: Number.NaN, fields: { huge: 1e21, big: 2n, nan: Number.NaN, "": 0, nested } }));
    expect(records[0]?.timeUnixNano).toMatch(/^\d{19}$/);
    expect(records[0]?.attributes).toEqual({
      huge: "1e+21",
      big: "2",
      nan: "NaN",
      _: 0,
      nested: { _constructor: 1, ___proto__: 2 },
    });
  });

  it("describes an exception, with its cause and properties, however many fields there are", async () => {
    const { send, records } = await connected();
    const thrown = Object.assign(new TypeError("declined", { cause: new Error("limit") }), { code: "E_CARD" });
    const fields = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`f${index}`, index]));
    await send(info("failed", { thrown, fields }), info(thrown), info("text", { thrown: "just text" }));
    const exception = { "exception.type": "TypeError", "exception.message": "declined" };
    expect(records).toMatchObject([
      { body: "failed", attributes: exception, droppedAttributesCount: 75 },
      { body: "declined", attributes: exception },
      { attributes: { "exception.message": "just text" } },
    ]);
    for (const part of ["otel-sink.test.ts", "E_CARD", "Error: limit"]) {
      expect(records[0]?.attributes["exception.stacktrace"]).toContain(part);
    }
  });

  it("takes the span from a record's own fields", async () => {
    const { send, records } = await connected();
    const [traceId, spanId] = ["ab".repeat(16), "cd".repeat(8)];
    const fields = { trace_id: traceId, span_id: spanId, trace_flags: "01" };
    await send(info("a", { fields }), info("b", { fields: { ...fields, span_id: "not an id" } }));
    expect(records[0]).toMatchObject({ traceId, spanId, flags: 1 });
    expect(records[1]).not.toHaveProperty("traceId");
  });

  it("exports by itself, without a flush", async () => {
    setVariables({ BLRP_SCHEDULE_DELAY: "1" });
    const { sink, nextRequest, bodies } = await connected();
    sink.log(info("a"));
    await nextRequest();
    expect(bodies()).toEqual(["a"]);
  });
});

describe("its settings", () => {
  it.each([
    ["/", "/v1/logs"],
    ["/v1/logs", "/v1/logs"],
    ["/otlp/?tenant=a", "/otlp/v1/logs?tenant=a"],
  ])("read the path %s as %s", async (given, path) => {
    const { url, requests } = await collector();
    await sinkWith({ url: url + given }).send(info("a"));
    expect(requests).toMatchObject([{ path }]);
  });

  it("follow the variables, under the options", async () => {
    const { url, requests, records } = await collector();
    setVariables({
      EXPORTER_OTLP_ENDPOINT: `${url}/base`,
      EXPORTER_OTLP_HEADERS: "x-key=from%20variable,x-team=a",
      EXPORTER_OTLP_COMPRESSION: "gzip",
      SERVICE_NAME: "shop",
      RESOURCE_ATTRIBUTES: "region=eu,tier=web",
      ATTRIBUTE_VALUE_LENGTH_LIMIT: "3",
      BLRP_MAX_EXPORT_BATCH_SIZE: "1",
    });
    const { send } = sinkWith({ headers: { "x-team": "b" }, resource: { tier: "api" } });
    await send(info("a", { fields: { text: "abcdef" } }), info("b"));
    const headers = { "x-key": "from variable", "x-team": "b", "content-encoding": "gzip" };
    expect(requests).toMatchObject([{ path: "/base/v1/logs", headers }, {}]);
    const resource = { "service.name": "shop", region: "eu", tier: "api", "process.pid": process.pid };
    expect(records[0]).toMatchObject({ resource, attributes: { text: "abc" } });
  });

  it("can choose protobuf, and an exact address", async () => {
    const { url, requests } = await collector();
    setVariables({ EXPORTER_OTLP_LOGS_ENDPOINT: `${url}/exact`, EXPORTER_OTLP_PROTOCOL: "http/protobuf" });
    await sinkWith({}).send(info("in binary"));
    expect(requests).toMatchObject([{ path: "/exact", headers: { "content-type": "application/x-protobuf" } }]);
    expect(requests[0]?.body.includes("\x0a\x09in binary")).toBe(true);
  });

  it.each([{ SDK_DISABLED: "TRUE" }, { LOGS_EXPORTER: "none" }])("send nothing with %o", async (variables) => {
    setVariables(variables);
    const { send, requests } = await connected();
    await send(info("a"));
    expect([requests, dropped()]).toEqual([[], 0]);
  });

  it.each([
    [{ url: "collector:4318" }, {}, 'url must be an http or https URL, such as http://127.0.0.1:4318, not "collector'],
    [{ url: "ftp://kim:secret@host" }, {}, 'not "ftp://…@host"'],
    [{ url: "" }, {}, "must be an http or https URL"],
    [{}, { EXPORTER_OTLP_ENDPOINT: "4318" }, "OTEL_EXPORTER_OTLP_ENDPOINT must be"],
    [{ flushMillis: -1 }, {}, "flushMillis must be from 0"],
    [{ headers: { a: 1 } }, {}, "headers must be an object whose values are of type string"],
    [{ endpoint: "collector" }, {}, 'otelSink has no option "endpoint"'],
    ["an address", {}, "needs an object of options"],
  ])("refuse %o with %o", async (options, variables, text) => {
    setVariables({ EXPORTER_OTLP_ENDPOINT: (await collector()).url, ...variables });
    expect(() => otelSink(options as never)).toThrow(text);
  });
});

describe("a collector in trouble", () => {
  const refuse = (response: Parameters<Reply>[0], status: number) =>
    response.writeHead(status, { "retry-after": "1" }).end();

  it.each([429, 503])("gets the records again after answering %i", async (status) => {
    setVariables({ EXPORTER_OTLP_TIMEOUT: "60000", BLRP_EXPORT_TIMEOUT: "60000" });
    const { send, bodies, requests } = await connected((response, n) =>
      n ? response.end() : refuse(response, status),
    );
    await send(info("a"), info("b"));
    expect([bodies(), requests.length, dropped()]).toEqual([["a", "b"], 2, 0]);
  });

  it("costs the batch that it refuses for good, and no other", async () => {
    const { send, bodies } = await connected((response, n) => (n ? response.end() : refuse(response, 400)));
    await send(info("a"), info("b"));
    await send(info("c"));
    expect([bodies(), dropped()]).toEqual([["c"], 2]);
  });

  it("costs the records that it rejects from a batch", async () => {
    const partialSuccess = { rejectedLogRecords: "2", errorMessage: "too old" };
    const { send } = await connected((response) => response.end(JSON.stringify({ partialSuccess })));
    await send(info("a"), info("b"), info("c"));
    expect(dropped()).toBe(2);
  });

  it("loses nothing in an outage that is shorter than the retries", async () => {
    setVariables({ EXPORTER_OTLP_TIMEOUT: "60000", BLRP_EXPORT_TIMEOUT: "60000" });
    const { send, bodies } = await connected((response, n) => (n ? response.end() : response.destroy()));
    await send(info("a"));
    expect([bodies(), dropped()]).toEqual([["a"], 0]);
  });

  it("is used again after a longer one, whose loss is counted", async () => {
    // Too short for a retry.
    setVariables({ EXPORTER_OTLP_TIMEOUT: "790" });
    const { send, bodies, stop, restart } = await connected();
    await stop();
    await send(info("a"), info("b"));
    expect(dropped()).toBe(2);
    await restart();
    const arrived = expect.poll(bodies, { timeout: 60_000 }).toEqual(["c"]);
    await Promise.all([send(info("c")), arrived]);
  });

  it("costs the newest records when the queue is full, and those unsent at close()", async () => {
    setVariables({ BLRP_MAX_QUEUE_SIZE: "10" });
    const { sink } = await connected(() => {}, { flushMillis: 20 });
    for (let count = 0; count < 25; count++) sink.log(info("a"));
    expect(dropped()).toBe(15);
    await sink.flush();
    expect(dropped()).toBe(15);
    await sink.close();
    sink.log(info("late"));
    expect(dropped()).toBe(26);
  });
});
