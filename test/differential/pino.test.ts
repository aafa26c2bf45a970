import { describe, expect, it } from "vitest";
import { lines } from "../support/process.ts";
import { awkwardValues } from "./awkward-values.ts";
import { expectNoWorse, runBoth } from "./harness.ts";

const app = (source: string, others = {}) => ({
  "app.cjs": `const received = require("./received.cjs");\nconst pino = require("pino");\n${source}`,
  ...others,
});

const RANDOM_LOGGERS = `
  const pretty = require("pino-pretty");
  const METADATA = Symbol.for("pino.metadata");
  const mask = (line) => line.replace(/secret-\\d+/g, "***");
  const level = () => pick("trace", "debug", "info", "warn");
  const maybe = (value) => pick(value, {}, {});
  const destination = (id) => pick(
    () => pino.destination(1),
    () => process.stderr,
    () => pino.destination({ dest: id + ".log", sync: true }),
    () => ({ write: (line) => received(id, line) }),
    () => ({ [METADATA]: true, write(line) { received(id, line, this.lastLevel, this.lastMsg, Object.keys(this.lastObj)); } }),
    () => ({ write: (line) => process.stdout.write(mask(line)) }),
  )();
  for (let id = 0; id < 120; id++) {
    const options = {
      level: level(),
      ...maybe({ name: "shop:cart" }),
      ...maybe({ base: null, timestamp: false }),
      ...maybe({ messageKey: "text" }),
      ...maybe({ nestedKey: "data" }),
      ...maybe({ redact: pick(["*.password"], ["value"], { paths: ["value.inner", "err.token"], remove: true }) }),
      ...maybe({ serializers: { value: (value) => typeof value } }),
      ...maybe({ mixin: () => (received(id, "mixin"), { mixed: 1 }) }),
      ...maybe({ formatters: pick({ level: (label) => ({ severity: label }) }, { log: ({ value, ...rest }) => rest }) }),
      ...maybe({ hooks: { streamWrite: mask } }),
    };
    const file = { write: (line) => received(id, "shared", line) };
    const root = pino(options, pick(
      () => destination(id),
      () => destination(id),
      () => pino.multistream([destination(id), file, file].map((stream) => ({ stream, level: level() })), { dedupe: pick(true, false) }),
      () => pretty({ sync: true, colorize: false, messageKey: options.messageKey ?? "msg", ...pick({}, { ignore: "value,data.value" }, { hideObject: true }) }),
    )());
    const logger = pick(() => root, () => root.child({ user: awkward() }), () => root.child({ a: 1 }, { level: level() }).child({ b: 2 }))();
    for (let call = 0; call < 5; call++) {
      const method = pick("debug", "info", "warn", "error");
      const event = ["event", id, call, method].join("-");
      const args = pick(() => [event], () => [{ value: awkward() }, event], () => [awkwardError(), event], () => [{ err: awkwardError() }, event + " %j", awkward()])();
      try {
        logger[method](...args);
      } catch (error) {
        received(id, "threw", error.message);
      }
    }
  }`;

const LEVELS: Record<string, string> = { debug: "FINE", info: "INFO", warn: "WARNING", error: "SEVERE" };

it.each(["pino-oldest", "pino8", "pino9", "pino"].map((name, seed) => [name, seed + 1] as const))(
  "random loggers of %s behave as they do plain",
  async (name, seed) => {
    const source = `${awkwardValues(seed)} const pino = require("${name}"); ${RANDOM_LOGGERS}`;
    const { plain, woven, records } = await runBoth({ files: { "app.cjs": source } });
    expect([woven.status, woven.files, woven.received], woven.stderr).toEqual([0, plain.files, plain.received]);
    // A logger that only writes to a file also makes records, so all that the plain run wrote counts as shown.
    const marks = (value: unknown, kind: RegExp): string[] => [...new Set(JSON.stringify(value).match(kind))].sort();
    const events = records.map(({ level, msg }) => [/event-\d+-\d-(\w+)/.exec(msg) ?? [], level] as const);
    expect(events.map(([[event]]) => event).sort()).toEqual(marks(plain, /event-\d+-\d-[a-z]+/g));
    expect(events.filter(([[, method], level]) => LEVELS[method] !== level)).toEqual([]);
    const shown = marks(plain, /secret-\d+/g);
    expect(marks(woven, /secret-\d+/g).filter((secret) => !shown.includes(secret))).toEqual([]);
    expect(records.length).toBeGreaterThan(200);
  },
);

it("a stream that is listed twice gets each line twice, as a wrapper of the multistream has left it", async () => {
  const { records, woven } = await expectNoWorse({
    files: app(`
      const own = { write: received };
      const twice = pino.multistream([own, own, process.stdout]);
      const { write } = twice;
      twice.write = function (line) { write.call(this, line.replace("secret-1", "***")); };
      pino({}, twice).info("event-1 secret-1");`),
  });
  expect(records.map(({ msg }) => msg)).toEqual(["event-1 ***"]);
  expect(woven.received).toHaveLength(2);
});

it("keeps the keys of a level formatter, and errors of other realms or under other keys", async () => {
  const { records } = await expectNoWorse({
    files: app(`
      const level = (label) => ({ severity: label.toUpperCase(), "@type": "ReportedErrorEvent" });
      pino({ formatters: { level } }).error("event-1");
      const foreign = require("node:vm").runInNewContext("new TypeError('outer')");
      pino().error(foreign);
      pino({}, { write: received }).error(foreign);
      const cause = Object.assign(new Error("inner"), { status: 403, token: "secret-1" });
      pino({ redact: ["password"] }).error({ job: { failure: new Error("nested", { cause }) } });
      pino({ redact: ["failure.message"] }).error({ failure: new Error("secret-2"), seen: new Set(["secret-3"]) });`),
  });
  const realm = { msg: "outer", err: { name: "TypeError", message: "outer" } };
  expect(records).toMatchObject([
    { level: "SEVERE", severity: "ERROR", "@type": "ReportedErrorEvent" },
    realm,
    realm,
    { job: { failure: { message: "nested", cause: { message: "inner", status: 403, token: "[withheld]" } } } },
    { failure: { name: "Error", message: "[withheld]" }, seen: "[withheld: Set]" },
  ]);
});

it("hooks on stdout and on module loading, set before or after logweave's, go on hearing", async () => {
  const agent = `
    const received = require("./received.cjs");
    const Module = require("node:module");
    const { require: load } = Module.prototype;
    Module.prototype.require = function (id) {
      const loaded = load.call(this, id);
      if (id !== "pino") return loaded;
      return Object.assign((options, ...rest) => loaded({ ...options, mixin: () => ({ trace: "t1" }) }, ...rest), loaded);
    };
    const { write } = process.stdout;
    process.stdout.write = function (text, ...rest) {
      received(text);
      return write.call(this, text, ...rest);
    };
    require("node:diagnostics_channel").subscribe("tracing:pino_asJson:end", ({ result }) => received(result));`;
  const source = 'require("./agent.cjs"); require("pino")().warn("event-1");';
  for (const nodeOptions of [[], ["--require", "./agent.cjs"]]) {
    const { records, woven } = await expectNoWorse({ files: { "app.cjs": source, "agent.cjs": agent }, nodeOptions });
    expect(records).toMatchObject([{ level: "WARNING", source: "pino", trace: "t1" }]);
    expect(woven.received).toHaveLength(2);
  }
});

describe("a transport module that prints", () => {
  const transport = `module.exports = () => require("pino-abstract-transport")(async (lines) => {
    for await (const { msg } of lines) require("node:fs").writeSync(1, "info --- " + msg + "\\n");
  });`;
  const files = (options: string) =>
    app(`pino({ transport: { target: "./own.cjs", options: ${options} } }).info({ a: "secret-1" }, "event-1");`, {
      "own.cjs": transport,
    });

  it("is left to print, with one warning, if its destination is stdout", async () => {
    const { woven } = await expectNoWorse({ files: files("{ destination: 1 }") });
    expect(lines(woven.stderr)).toEqual([expect.stringMatching(/own\.cjs prints for itself: --exclusive/)]);
  });

  it("gets one warning if it does not say where it writes, and the remedy works", async () => {
    const { woven } = await runBoth({ files: files("{}") });
    expect(lines(woven.stderr)).toEqual([expect.stringMatching(/own\.cjs may be printing .* --exclusive/)]);
    const exclusive = await runBoth({ files: files("{}"), options: ["--exclusive"] });
    expect([lines(exclusive.woven.stdout).length, exclusive.records[0].msg]).toEqual([1, "event-1"]);
  });
});

it("summarises a request, also inside an error", async () => {
  const { records, woven } = await runBoth({
    files: app(`
      const server = require("node:http").createServer((req, res) => {
        pino().info({ req }, "served");
        pino({ redact: ["req.url"] }, { write() {} }).info({ req }, "stored");
        res.writeHead(403).end();
      });
      server.listen(0, "127.0.0.1", async () => {
        const options = { proxy: false, headers: { authorization: "secret-1", connection: "close" } };
        await require("axios").get("http://127.0.0.1:" + server.address().port + "/a", options).catch((e) => pino().error(e));
        server.close();
      });`),
  });
  expect(records).toMatchObject([
    { req: { type: "IncomingMessage", method: "GET", url: "/a" } },
    { req: { type: "IncomingMessage", method: "GET", url: "[Redacted]" } },
    { err: { name: "AxiosError", status: 403 } },
  ]);
  expect(woven.stdout).not.toContain("secret-1");
});
