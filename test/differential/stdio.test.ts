import { describe, expect, it } from "vitest";
import { expectNoWorse, type Mode } from "./harness.ts";

const app = (source: string, others = {}) => ({
  "app.cjs": `const received = require("./received.cjs");\n${source}`,
  ...others,
});
const brief = (records: { level: string; msg: string }[]) => records.map(({ level, msg }) => `${level} ${msg}`);

/** Hooks that pass everything on, as monitoring agents install them. */
const LISTENERS = `
  const received = require("./received.cjs");
  for (const name of ["stdout", "stderr"]) {
    const { write } = process[name];
    process[name].write = function (...args) {
      received(name, args[0]);
      return write.apply(this, args);
    };
  }
  for (const method of ["log", "warn", "error", "table"]) {
    const original = console[method];
    console[method] = (...args) => (received(method, ...args), original(...args));
  }`;

const CALLS = `
  console.log("event-1");
  console.log("event-2 has %d", 2, { sku: "teapot" });
  console.error("event-3", new RangeError("too many"));
  console.warn("event-4");
  process.stdout.write("event-5\\n");
  process.stderr.write(Buffer.from("event-6\\n"));`;
const RECORDS = [
  "INFO event-1",
  "INFO event-2 has 2",
  "SEVERE event-3",
  "WARNING event-4",
  "INFO event-5",
  "WARNING event-6",
];

describe.each<Mode>(["script", "command"])("as a %s", (mode) => {
  it("delivers each event once, and keeps the exit status", async () => {
    const { records } = await expectNoWorse({ mode, files: app(`${CALLS} process.exitCode = 3;`) });
    expect(brief(records)).toEqual(RECORDS);
    expect(records[1].sku).toBe("teapot");
  });

  it("lets later hooks hear what they would have heard", async () => {
    const files = app(`require("./hooks.cjs"); ${CALLS}`, { "hooks.cjs": LISTENERS });
    expect(brief((await expectNoWorse({ mode, files })).records)).toEqual(RECORDS);
  });

  it("gives a spy the text, and prints none of what the spy swallows", async () => {
    const { records, woven } = await expectNoWorse({
      mode,
      files: app(`
        console.log("event-1");
        const { write } = process.stdout;
        process.stdout.write = (text) => (received(text), true);
        console.log("hello");
        console.info("secret-1");
        process.stdout.write = write;
        console.log("event-2");`),
    });
    expect(woven.received[0]).toContain("hello");
    expect(brief(records)).toEqual(["INFO event-1", "INFO event-2"]);
  });
});

describe("hooks that were there first", () => {
  const hooked = (hooks: string, source: string) =>
    expectNoWorse({ files: app(source, { "hooks.cjs": hooks }), nodeOptions: ["--require", "./hooks.cjs"] });

  it("keep hearing", async () => {
    expect(brief((await hooked(LISTENERS, CALLS)).records)).toEqual(RECORDS);
  });

  it("keep masking and silencing", async () => {
    const { records } = await hooked(
      `const { warn } = console;
       const hooks = { warn: (...args) => warn(...args.map((value) => value?.card ? { card: "***" } : value)) };
       console.warn = hooks.warn;
       console.debug = () => {};
       const { write } = process.stdout;
       process.stdout.write = (text, done) => write.call(process.stdout, text.replace(/secret-\\d/g, "***"), done);`,
      `console.warn("event-1");
       console.warn("event-2", { card: "secret-1" });
       console.debug("secret-2");
       console.log("event-3", { card: "secret-3" });
       process.stdout.write("event-4 secret-4\\n");`,
    );
    expect(records.map(({ level }) => level)).toEqual(["WARNING", "WARNING", "INFO", "INFO"]);
  });
});

it("keeps Sentry's console integration hearing", async () => {
  const { records, woven } = await expectNoWorse({
    files: app(`
      const Sentry = require("@sentry/node");
      Sentry.init({
        dsn: "http://key@127.0.0.1:1/1",
        transport: () => ({ send: async () => ({}), flush: async () => true }),
        defaultIntegrations: [Sentry.consoleIntegration()],
        skipOpenTelemetrySetup: true,
        beforeBreadcrumb: ({ level, message }) => (received(level, message), null),
      });
      ${CALLS}`),
  });
  expect(woven.received).toHaveLength(4);
  expect(brief(records)).toEqual(RECORDS);
});

it("publishes console calls to their diagnostics channel", async () => {
  await expectNoWorse({
    files: app(`
      console.log("event-1");
      require("node:diagnostics_channel").subscribe("console.log", (args) => received(args));
      console.log("event-2", { a: 1 });`),
  });
});

it("makes one record of each call after consola's wrapAll", async () => {
  const { records } = await expectNoWorse({
    files: app(`
      const consola = require("consola").createConsola({ fancy: true, level: 3 });
      consola.wrapAll();
      console.error(new Error("event-1"));
      console.warn("event-2");`),
  });
  expect(brief(records)).toEqual(["SEVERE event-1", "WARNING event-2"]);
  expect(records[0].err.stack).toContain("app.cjs");
});

it("shows no more of a value than the console does", async () => {
  const { records } = await expectNoWorse({
    files: app(`
      class Card { number = "secret-1"; [Symbol.for("nodejs.util.inspect.custom")]() { return "Card ***"; } }
      console.log("event-1", { card: new Card(), user: { plan: { tier: { id: "secret-2" } } } });
      console.error("event-2 %s", Object.assign(new Error("failed"), { config: { headers: { a: { b: "secret-3" } } } }));
      console.dir({ name: "event-3", deep: { token: "secret-4" } }, { depth: 0 });`),
  });
  expect(records[0]).toMatchObject({ msg: "event-1", card: "Card ***" });
});

it("a hook on the console that passes for Node's own method hears winston and log4js", async () => {
  const files = {
    "app.cjs": `const winston = require("winston"), log4js = require("log4js");
      winston.createLogger({ transports: [new winston.transports.Console({ forceConsole: true })] }).info("event-1");
      const appenders = { out: { type: "console", layout: { type: "messagePassThrough" } } };
      log4js.configure({ appenders, categories: { default: { appenders: ["out"], level: "info" } } }).getLogger().info("event-2");`,
    "pre.cjs": `const apply = (log, self, args) => { require("./received.cjs")(args); log(...args); };
      console.log = new Proxy(console.log, { apply });`,
  };
  const { records } = await expectNoWorse({ files, nodeOptions: ["--require", "./pre.cjs"] });
  expect(records.map(({ source }) => source)).toEqual(["winston", "log4js"]);
});

it("inspects a value once, also if the first call has thrown", async () => {
  const app = `const received = require("./received.cjs"), { custom } = require("util").inspect;
    try { console.log({ [custom]() { throw new Error("no"); } }); } catch (error) { received(error.message); }
    console.log("event-1");
    console.log("event-2", { value: { [custom]: () => received("inspected") ?? "seen" } });`;
  await expectNoWorse({ files: { "app.cjs": app } });
});
