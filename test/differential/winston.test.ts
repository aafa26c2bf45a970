import { describe, expect, it } from "vitest";
import { expectNoWorse } from "./harness.ts";
import { AWKWARD, RANDOM } from "./random-calls.ts";

const app = (library: string, source: string) => ({
  "app.cjs": `
    const winston = require("${library}");
    const Transport = require("winston-transport");
    const received = require("./received.cjs");
    const { format, transports: { Console, File } } = winston;
    const MESSAGE = Symbol.for("message");
    ${RANDOM}
    ${AWKWARD}
    ${source}`,
});

const withMark = (records: { msg: string }[], mark: string) =>
  records.filter((record) => JSON.stringify(record).includes(mark));

describe.each(["winston", "winston32"])("%s", (library) => {
  it("gives transports the very objects and calls", async () => {
    const { records } = await expectNoWorse({
      files: app(
        library,
        `
        for (const slow of [false, true]) {
          const errors = awkwardErrors();
          const own = new Transport({
            log(info, next) {
              received(errors.indexOf(info), info.name, info.message, info.hidden, info[MESSAGE], Object.keys(this));
              slow ? setImmediate(next) : next();
            },
          });
          const logger = winston.createLogger({ transports: [own] });
          for (const error of errors) attempt(() => logger.error(error));
        }

        class Failing extends Console {
          log(info, next) {
            received("subclass", info.message);
            next(new Error("cannot print " + info.message));
          }
        }
        for (const transports of [[new Failing()], [new Console(), new Failing()]]) {
          const logger = winston.createLogger({ transports });
          logger.on("error", (error) => console.log("event-heard-" + transports.length, error.message.length));
          logger.info("event-failing-" + transports.length);
        }

        class Batching extends Transport {
          log(info, next) { received("one", info.message); setImmediate(next); }
          _writev(batch, next) { received("batch", batch.map(({ chunk }) => chunk.message)); next(); }
        }
        const batching = winston.createLogger({ transports: [new Console(), new Batching()] });
        for (let i = 0; i < 40; i++) batching.info("event-batch-" + i);

        const missing = format((info) => (received("message" in info, "stack" in info), info));
        winston.createLogger({ transports: [new Console({ format: missing() })] }).error(new Error("x"));

        const reporting = new Transport({ log: (info, next) => (console.error("event-send-failed"), next()) });
        winston.createLogger({ transports: [new Console(), reporting] }).info("event-beside");`,
      ),
    });
    expect(withMark(records, "event-send-failed")).toMatchObject([{ level: "SEVERE", source: "console" }]);
  });

  it("makes the record of a template from its line", async () => {
    const { records, woven } = await expectNoWorse({
      files: app(
        library,
        `
        const printing = (template) => winston.createLogger({ transports: [new Console({ format: format.printf(template) })] });
        printing((info) => "event-full " + info.level + ": " + info.message).error(new Error("secret-disk"));
        const worker = printing(({ level, message }) => "[worker 7] " + level + ": " + message);
        worker.info("event-order-a", { orderId: 7 }).info("event-order-b", { orderId: 8 });
        const rows = Array.from({ length: 30000 }, (_, id) => ({ id }));
        printing(({ level, message, ...meta }) => level + ": " + message + " " + JSON.stringify(meta)).warn("event-rows", { rows });`,
      ),
    });
    expect(withMark(records, "event-full")).toMatchObject([{ level: "SEVERE", err: { message: "[withheld]" } }]);
    const orders = withMark(records, "event-order");
    expect(orders.map(({ msg }) => msg)).toEqual(["[worker 7] event-order-a", "[worker 7] event-order-b"]);
    expect(Object.keys(orders[0] ?? {})).toEqual(Object.keys(orders[1] ?? {}));
    expect(withMark(records, "event-rows")).toMatchObject([
      { level: "WARNING", msg: "event-rows", rows: expect.arrayContaining([{ id: 0 }]) },
    ]);
    expect(woven.stderr).toContain("--whole");
  });

  it("runs random configurations as without logweave", async () => {
    const seed = Number(process.env.SEED ?? (library === "winston" ? 1 : 2));
    const { records } = await expectNoWorse({
      files: app(
        library,
        `
        seed(${seed});
        const mask = (text) => String(text).replace(/secret-[\\w-]+/g, "***");
        const steps = () => {
          let count = 0;
          return [
            format.timestamp(), format.errors({ stack: true }), format.splat(), format.colorize(), format.align(),
            format.label({ label: "part" }), format.metadata(),
            format((info) => Object.assign(info, { count: count++ }))(),
            format((info) => !info.skip && info)(),
            format((info) => (delete info.token, delete info.user?.token, info))(),
            format((info) => ({ ...info, message: mask(info.message), stack: undefined }))(),
          ];
        };
        const lines = () => [
          format.json(), format.simple(), format.prettyPrint(), format.logstash(),
          format.json({ replacer: (key, value) => (typeof value === "string" ? mask(value) : value) }),
          format.printf(({ timestamp, level, message }) => timestamp + " [" + level + "] " + mask(message)),
          format.printf(({ level, message, stack }) => level + ": " + mask(stack ?? message)),
          format.printf(({ level, message, ...rest }) => mask(level + " " + message + " " + JSON.stringify(rest))),
        ];
        const chain = () => format.combine(...some(steps(), 0.2), pick(lines()));
        const LEVELS = ["error", "warn", "info", "debug"];
        (async () => {
          for (let round = 0; round < 30; round++) {
            const own = () => new Transport({
              format: pick([undefined, chain()]),
              level: pick([undefined, "error"]),
              log(info, next) {
                received(round, withoutFrames(info[MESSAGE]), Object.keys(info));
                next();
              },
            });
            const file = new File({ filename: "own-" + round + ".log", format: chain() });
            const out = new Console({ format: pick([undefined, chain()]), stderrLevels: some(LEVELS, 0.3) });
            const transports = shuffled([out, ...some([own(), file], 0.5)]);
            const logger = winston.createLogger({
              format: chain(), level: pick(LEVELS), transports, defaultMeta: pick([undefined, { service: "shop" }]),
            });
            for (let call = 0; call < 8; call++) {
              const mark = "event-" + round + "-" + call + "x";
              const secret = "secret-" + round + "-" + call + "x";
              const args = pick([
                () => [mark],
                () => [mark + " %s", secret],
                () => [mark, { token: secret, user: { token: secret }, skip: pick([false, true]) }],
                () => [mark, { value: pick(awkwardValues(secret)) }],
                () => [{ message: mark, id: call }],
                () => [mark, Object.assign(new Error("(failed)"), { config: { value: pick(awkwardValues(secret)) } })],
                () => [mark, { err: new Error("failed", { cause: Object.assign(new Error("why"), { token: secret }) }) }],
                () => [pick(awkwardErrors())],
              ])();
              const target = pick([logger, logger.child({ request: call })]);
              attempt(() => target[pick(LEVELS)](...args));
            }
            await new Promise(setImmediate);
          }
        })();`,
      ),
    });
    expect(records.filter(({ source }) => source !== "winston")).toEqual([]);
  });
});

it("redacts a value that a template prints without its key", async () => {
  const source = `
    const template = format.printf(({ message, pin, user }) => "[" + pin + "] " + message + " by " + user.password);
    winston.createLogger({ format: template, transports: [new Console()] }).info("event-in", { pin: 1234, user: { password: "a b" } });`;
  const { records } = await expectNoWorse({
    files: app("winston", source),
    options: ["--redact", "pin", "--redact", "password"],
  });
  expect(records).toMatchObject([{ msg: "[[redacted]] event-in by [redacted]" }]);
});

it("lets Sentry and spies hear a console, and makes one record", async () => {
  const { records } = await expectNoWorse({
    files: app(
      "winston",
      `
      const Sentry = require("@sentry/core");
      Sentry.addConsoleInstrumentationHandler(({ level, args }) => received("sentry", level, args));
      const write = process.stdout.write;
      process.stdout.write = function (text, ...rest) {
        received("spy", String(text));
        return write.call(this, text, ...rest);
      };
      winston.createLogger({ transports: [new Console({ forceConsole: true })] }).info("event-forced", { id: 1 });
      winston.createLogger({ transports: [new Console()] }).warn("event-written");`,
    ),
  });
  expect(records).toMatchObject([
    { source: "winston", level: "INFO", msg: "event-forced", id: 1 },
    { source: "winston", level: "WARNING", msg: "event-written" },
  ]);
});
