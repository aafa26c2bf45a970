import { createRequire } from "node:module";
import { inspect, format as utilFormat } from "node:util";
import { JsonRenderer, type LogRecord } from "@logweave/core";
import { describe, expect, it } from "vitest";
import winston from "winston";
import { bound, brief, consoleLogger, keeping, MESSAGE } from "../../test/support.ts";

const { format } = winston;
const { combine, printf } = format;
type Format = winston.Logform.Format;

function recordOf(given: Format | undefined, call: (logger: winston.Logger) => unknown): LogRecord {
  const sink = bound();
  call(consoleLogger({ format: given }));
  expect(sink.records).toHaveLength(1);
  return sink.records[0] as LogRecord;
}

const withRest = printf(
  ({ timestamp, level, message, ...rest }) => `${timestamp} ${level}: ${message} ${JSON.stringify(rest)}`,
);

describe("stock formats", () => {
  const fields = { count: 2, text: 'a "b"', nested: { list: ["a", 1] } };
  it.each<[string, Format | undefined]>([
    ["none", undefined],
    ["json with timestamp", combine(format.timestamp(), format.json({ space: 2 }))],
    ["colorize and simple", combine(format.colorize({ all: true }), format.simple())],
    ["simple, then colorize", combine(format.simple(), format.colorize({ all: true }))],
    ["align", combine(format.align(), format.simple())],
    ["padLevels", combine(format.padLevels(), format.json())],
    ["logstash", combine(format.timestamp(), format.logstash())],
    ["prettyPrint", format.prettyPrint({ colorize: true })],
    ["a template", combine(format.timestamp({ format: "YYYY-MM-DD HH:mm:ss" }), format.colorize(), withRest)],
  ])("%s gives the level, message and fields, undecorated", (_, given) => {
    expect(brief(recordOf(given, (logger) => logger.error("x", fields)))).toEqual(["SEVERE", "x", fields]);
  });

  it("reads the console's prettyPrint() beside a file's json()", () => {
    const sink = bound();
    consoleLogger({ format: format.prettyPrint() })
      .add(keeping({ format: format.json() }))
      .info("x", { a: 1 });
    expect(sink.records.map(brief)).toEqual([["INFO", "x", { a: 1 }]]);
  });

  it("fills placeholders only with splat(), as winston does", () => {
    const call = (logger: winston.Logger) => logger.info("%s of %d", "one", 2, { a: 1 });
    expect(brief(recordOf(combine(format.splat(), format.json()), call))).toEqual(["INFO", "one of 2", { a: 1 }]);
    expect(brief(recordOf(undefined, call))).toEqual(["INFO", "%s of %d", undefined]);
  });

  it("reads an object as fields, keeps a timestamp of the caller's, and has no more than JSON shows", () => {
    expect(brief(recordOf(undefined, (logger) => logger.info({ a: 1 })))).toEqual(["INFO", "", { a: 1 }]);
    const cycle: Record<string, unknown> = { big: 1n, map: new Map([[1, 2]]) };
    cycle.self = cycle;
    const { fields } = recordOf(undefined, (logger) => logger.info(" x", { timestamp: 5, cycle }));
    expect(fields).toEqual({ timestamp: 5, cycle: { big: "1", map: {}, self: "[Circular]" } });
  });
});

describe("templates", () => {
  it("keep in the message what they print without a name, and mark what they do not print", () => {
    const template = printf(({ id, level, message }) => `[${id}] ${String(level).toUpperCase()} ${message}`);
    const record = recordOf(template, (logger) => logger.info("paid", { id: "r-17", card: "4111" }));
    expect(brief(record)).toEqual(["INFO", "[r-17] paid", { meta: "[withheld]" }]);
  });

  it.each([7, 8])("give one shape whatever the values are: %d", (orderId) => {
    const template = printf(({ level, message }) => `[worker 7] ${level}: ${message}`);
    const record = recordOf(template, (logger) => logger.info("paid", { orderId }));
    expect(brief(record)).toEqual(["INFO", "[worker 7] paid", { meta: "[withheld]" }]);
  });

  it.each(["MMM-DD-YYYY HH:mm:ss", "DD/MM HH.mm"])("lose a timestamp of the pattern %s", (pattern) => {
    const given = combine(format.timestamp({ format: pattern }), withRest);
    expect(brief(recordOf(given, (logger) => logger.info("paid", { a: 1 })))).toEqual(["INFO", "paid", { a: 1 }]);
  });

  it("give the fields that they print as key=value", () => {
    const template = printf(({ level, message, user }) => `[${level}] ${message} user=${user}`);
    const record = recordOf(template, (logger) => logger.warn("late", { user: "ann" }));
    expect(brief(record)).toEqual(["WARNING", "late", { user: "ann" }]);
  });

  it("mark the message of an error that they do not print", () => {
    const record = recordOf(
      printf((info) => `${info.level}!`),
      (logger) => logger.error(new TypeError("boom")),
    );
    expect(record.thrown).toMatchObject({ name: "TypeError", message: "[withheld]" });
  });

  it("give what they make of further arguments", () => {
    const template = printf((info) => utilFormat(info.message, ...(info[Symbol.for("splat")] as unknown[])));
    expect(brief(recordOf(template, (logger) => logger.info("got", 42)))).toEqual(["INFO", "got 42", undefined]);
  });

  it("give all fields and the whole error with the option whole", () => {
    const sink = bound({ whole: true });
    const error = Object.assign(new Error("boom", { cause: new Error("why") }), { query: { id: 1 } });
    const logger = consoleLogger({
      format: combine(
        format.timestamp(),
        printf((info) => `${info.level}: text`),
      ),
    });
    logger
      .info("a", { map: new Map([[1, 2]]) })
      .error("b", { err: error })
      .error(error);
    expect(sink.records.map(({ fields }) => fields)).toEqual([{ map: new Map([[1, 2]]) }, undefined, undefined]);
    for (const { thrown } of sink.records.slice(1)) {
      expect(thrown).toMatchObject({ message: "boom", cause: { message: "why" }, query: { id: 1 } });
    }
  });
});

describe("errors", () => {
  const calls: Record<string, (logger: winston.Logger, error: Error) => unknown> = {
    alone: (logger, error) => logger.error(error),
    "as the message": (logger, error) => logger.log({ level: "error", message: error as never }),
    "after the message": (logger, error) => logger.error("failed", error),
    "after the fields": (logger, error) => logger.error("failed", { a: 1 }, error),
    "in a field": (logger, error) => logger.error("failed", { err: error }),
    "alone, on a child": (logger, error) => logger.child({ a: 1 }).error(error),
  };
  describe.each(["winston", "winston32"])("%s", (name) => {
    const library: typeof winston = createRequire(import.meta.url)(name);
    const { combine, errors, json, simple, timestamp } = library.format;
    const setUps: Record<string, () => winston.LoggerOptions> = {
      defaults: () => ({ transports: [new library.transports.Console()] }),
      "errors()": () => ({ format: combine(timestamp(), errors({ stack: true }), json()), transports: [keeping()] }),
      "a transport's format": () => ({
        transports: [new library.transports.Console({ format: combine(timestamp(), simple()) })],
      }),
    };
    const cases = Object.keys(setUps).flatMap((setUp) => Object.keys(calls).map((call) => [call, setUp] as const));
    it.each(cases)("%s, with %s", (call, setUp) => {
      const sink = bound();
      const error = new TypeError("boom");
      calls[call]?.(library.createLogger(setUps[setUp]?.()), error);
      const { content, thrown, fields } = sink.records[0] as LogRecord;
      expect(thrown).toBeInstanceOf(Error);
      expect(thrown).toMatchObject({ name: "TypeError", message: "boom", stack: error.stack });
      expect([content, fields?.stack]).toEqual([/^a(lone|s)/.test(call) ? "boom" : "failed", undefined]);
    });
  });

  it("keep their own properties and cause, apart from defaultMeta", () => {
    const sink = bound();
    const make = () => Object.assign(new Error("outer", { cause: new RangeError("inner") }), { status: 502 });
    consoleLogger({ defaultMeta: { service: "s" } })
      .error(make())
      .error("failed", make());
    for (const { thrown, fields } of sink.records) {
      expect(thrown).toMatchObject({ status: 502, cause: { name: "RangeError", message: "inner" } });
      expect([fields, Object.keys(thrown as Error)]).toEqual([{ service: "s" }, ["status"]]);
    }
  });

  it("leave the fields that a template prints after the stack", () => {
    const template = printf(({ level, stack, id }) => `${level}: ${stack} ${JSON.stringify({ id })}`);
    const record = recordOf(template, (logger) => logger.child({ id: 7 }).error(new Error("boom")));
    expect([brief(record), record.thrown]).toMatchObject([["SEVERE", "boom", { id: 7 }], { message: "boom" }]);
  });

  it("come through a template that prints the stack or the message", () => {
    const error = new Error("boom");
    const template = combine(
      format.errors({ stack: true }),
      printf((info) => `${info.level}: ${info.stack ?? info.message}`),
    );
    for (const given of [template, format.cli()]) {
      const { content, thrown, fields } = recordOf(given, (logger) => logger.error(new Error(error.message)));
      expect([content, fields]).toEqual(["boom", undefined]);
      expect((thrown as Error).stack).toMatch(/^Error: boom\n {4}at /);
    }
  });
});

describe("no leak", () => {
  const SECRET = "hunter2";
  const mask = (text: unknown) => String(text).replaceAll(SECRET, "***");
  const withoutKey = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    for (const [key, member] of Object.entries(value)) {
      if (key === "password") Reflect.deleteProperty(value, key);
      else withoutKey(member);
    }
    return value;
  };
  const maskers: Record<string, () => Format> = {
    "a masking template": () => printf(({ level, message, ...rest }) => mask(`${level}: ${message} ${inspect(rest)}`)),
    "a masking JSON template": () => printf((info) => mask(JSON.stringify(info))),
    "a template of the message alone": () => printf((info) => mask(info.message)),
    "a replacer": () => format.json({ replacer: (_, value) => (typeof value === "string" ? mask(value) : value) }),
  };
  const calls: ((logger: winston.Logger) => unknown)[] = [
    (logger) => logger.info(`password=${SECRET}`),
    (logger) => logger.info("login", { password: SECRET, deep: { list: [{ token: `x ${SECRET}` }] } }),
    (logger) => logger.info("login %s", SECRET),
    (logger) => logger.error(new Error(`bad ${SECRET}`)),
    (logger) => logger.error("failed", new Error(`bad ${SECRET}`)),
    (logger) => logger.error("failed", { err: new Error(`bad ${SECRET}`) }),
    (logger) => logger.error("failed", { a: 1 }, new Error(`bad ${SECRET}`)),
    (logger) => logger.error(Object.assign(new Error("bad", { cause: new Error(SECRET) }), { password: SECRET })),
    (logger) => logger.child({ password: SECRET }).error(new Error(`bad ${SECRET}`)),
  ];
  const everything = (records: LogRecord[]) =>
    records.map((record) => new JsonRenderer().render(record) + inspect(record, { depth: null })).join();

  it.each(Object.keys(maskers))("through %s, on the logger, a console or a file", (name) => {
    const sink = bound();
    const make = maskers[name] as () => Format;
    const loggers = [
      consoleLogger({ format: make() }),
      winston.createLogger({ transports: [keeping(), new winston.transports.Console({ format: make() })] }),
      winston.createLogger({ transports: [keeping({ format: make() })] }),
    ];
    for (const logger of loggers) for (const call of calls) call(logger);
    expect(sink.records).toHaveLength(loggers.length * calls.length);
    expect(everything(sink.records)).not.toContain(SECRET);
  });

  it("through a mask on the line that json() or simple() has finished", () => {
    const masking = format((info) => ({ ...info, [MESSAGE]: mask(info[MESSAGE]) }));
    for (const stock of [format.json(), format.simple()]) {
      const given = combine(stock, masking());
      const record = recordOf(given, (logger) =>
        logger.error("failed", Object.assign(new Error(SECRET), { a: SECRET })),
      );
      expect(everything([record])).not.toContain(SECRET);
      expect(record.content).toContain("failed");
    }
  });

  it("through a format that removes a key, from fields, errors, hidden causes or maps", () => {
    const sink = bound();
    const logger = consoleLogger({
      format: combine(format((info) => withoutKey(info) as typeof info)(), format.json()),
    });
    const secretive = () => Object.assign(new Error("bad"), { password: SECRET, code: "E" });
    logger.info("a", { user: { password: SECRET }, map: new Map([["password", SECRET]]) });
    logger.error(secretive()).error("b", secretive()).error("c", { err: secretive() }).error("d", {}, secretive());
    logger.error(new Error("e", { cause: secretive() }));
    expect(everything(sink.records)).not.toContain(SECRET);
    expect(sink.records.at(-1)?.thrown).toMatchObject({ cause: { name: "Error", message: "[withheld]", code: "E" } });
  });

  it("through the stack of an error whose message a format has masked, or which it has removed", () => {
    const masking = format((info) => Object.assign(info, { message: mask(info.message), stack: undefined }));
    const inPlace = format((info) => Object.assign(info, { message: mask(info.message) }));
    const first = recordOf(combine(masking(), format.json()), (logger) => logger.error("failed", new Error(SECRET)));
    const second = recordOf(combine(inPlace(), format.json()), (logger) => logger.error(new Error(`${SECRET}: no`)));
    const third = recordOf(combine(format.splat(), inPlace(), format.json()), (logger) =>
      logger.error("%s", new Error(SECRET)),
    );
    expect(everything([first, second, third])).not.toContain(SECRET);
    expect((second.thrown as Error).stack).toMatch(/^Error: \*\*\*: no\n {4}at /);
  });

  it("past toJSON", () => {
    const user = { name: "ann", password: SECRET, toJSON: () => ({ name: "ann" }) };
    expect(recordOf(undefined, (logger) => logger.info("x", { user })).fields).toEqual({ user: { name: "ann" } });
  });

  it("through a field that only has the same value as a printed one", () => {
    const template = printf(({ user, message }) => `${user} ${message}`);
    const record = recordOf(template, (logger) => logger.info("in", { password: "admin", user: "admin" }));
    expect(brief(record)).toEqual(["INFO", "admin in", { meta: "[withheld]" }]);
  });

  it("past a filter on the logger or the console, even if a file takes the line", () => {
    const [sink, file] = [bound(), keeping()];
    const filter = () => format((info) => !info.private && info)();
    consoleLogger({ format: combine(filter(), format.json()) }).info("a", { private: true });
    const transports = [file, new winston.transports.Console({ format: filter() })];
    winston.createLogger({ transports }).info("b", { private: true }).info("c");
    expect([sink.messages(), file.lines.length]).toEqual([["c"], 2]);
  });

  it("when only a file's level lets the line through, and the console would have masked it", () => {
    const sink = bound();
    const masking = new winston.transports.Console({ level: "error", format: printf((info) => mask(info.message)) });
    winston.createLogger({ transports: [keeping({ level: "debug" }), masking] }).debug(`is ${SECRET}`);
    expect(sink.messages()).toEqual(["is ***"]);
  });

  it("when only a file's level lets the line through, and the file masks it", () => {
    const sink = bound();
    consoleLogger()
      .add(keeping({ level: "debug", format: printf((info) => mask(info.message)) }))
      .debug(`is ${SECRET}`);
    expect(sink.messages()).toEqual(["is ***"]);
  });

  it("past a mask inside a transport that prints", () => {
    const sink = bound();
    const log = (info: winston.Logform.TransformableInfo, done: () => void) => [
      console.log(mask(info.message)),
      done(),
    ];
    for (const transport of [new winston.transports.Console({ log }), Object.assign(keeping(), { log })]) {
      winston.createLogger({ transports: [transport] }).info(`is ${SECRET}`, { password: SECRET });
    }
    expect(sink.records.map(brief)).toEqual([1, 2].map(() => ["INFO", "is ***", { meta: "[withheld]" }]));
  });
});
