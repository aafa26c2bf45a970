import { createRequire } from "node:module";
import { inspect } from "node:util";
import { JsonRenderer, type LogRecord } from "@logweave/core";
import { describe, expect, it } from "vitest";
import winston from "winston";
import { bound, consoleLogger, keeping, MESSAGE } from "../../test/support.ts";

type Info = winston.Logform.TransformableInfo;
type Transform = (info: Info) => Info | false;

const { format } = winston;
const SECRET = "hunter2";
const mask = (text: unknown) => String(text).replaceAll(SECRET, "***");
const masked = (value: unknown): unknown => {
  if (typeof value !== "object" || value === null) return typeof value === "string" ? mask(value) : value;
  for (const key of Object.keys(value)) Reflect.set(value, key, masked(Reflect.get(value, key)));
  return value;
};

const CALLS: ((logger: winston.Logger, error: Error) => unknown)[] = [
  (logger, error) => logger.error(error),
  (logger, error) => logger.log({ level: "error", message: error as never }),
  (logger, error) => logger.error("failed", error),
  (logger, error) => logger.error("failed", { a: 1 }, error),
  (logger, error) => logger.error("failed", { err: error }),
  (logger, error) => logger.child({ a: 1 }).error(error),
];

/** The logger is made before binding, when nothing can be learnt of its formats. */
function recordsOf(logger: winston.Logger, error: () => Error, calls = CALLS): LogRecord[] {
  const sink = bound();
  for (const call of calls) call(logger, error());
  expect(sink.records).toHaveLength(calls.length);
  return sink.records;
}

function expectWhole(logger: winston.Logger, calls = CALLS): void {
  const cause = Object.assign(new RangeError("inner"), { errno: -111 });
  for (const { thrown } of recordsOf(logger, () => new TypeError("outer", { cause }), calls)) {
    expect(thrown).toMatchObject({ name: "TypeError", message: "outer", cause: { message: "inner", errno: -111 } });
  }
}

describe.each(["json", "simple"] as const)("with %s()", (last) => {
  const maskers: Record<string, Transform> = {
    "the message": (info) => Object.assign(info, { message: mask(info.message), stack: undefined }),
    "the message of a copy": (info) => ({ ...info, message: mask(info.message), stack: undefined }),
    "every key": (info) => masked(info) as Info,
    "a clone": (info) => ({ ...info, ...(masked(structuredClone(info)) as object) }),
  };
  const chains = (transform: Transform) => {
    const chain = () => format.combine(format.timestamp(), format(transform)(), format[last]());
    const onConsole = new winston.transports.Console({ format: chain() });
    return [consoleLogger({ format: chain() }), winston.createLogger({ transports: [onConsole] })];
  };

  it.each(Object.keys(maskers))("a cause that a mask of %s never saw has its message withheld", (name) => {
    for (const logger of chains(maskers[name] as Transform)) {
      const records = recordsOf(logger, () => new Error("outer", { cause: new Error(SECRET) }));
      expect(inspect(records, { depth: null })).not.toContain(SECRET);
    }
  });

  it.each(Object.keys(maskers))(
    "an Error that a mask of %s never saw keeps its name, frames and properties",
    (name) => {
      for (const logger of chains(maskers[name] as Transform)) {
        const sink = bound();
        const error = () => Object.assign(new TypeError(`bad ${SECRET}`), { status: 502 });
        logger.error("failed", { err: error(), deep: [{ other: error() }] });
        logger.error("failed", {}, error());
        // simple() prints the message of an Error that is logged alone.
        if (last === "json") logger.error(error());
        expect(sink.records.map((record) => new JsonRenderer().render(record)).join()).not.toContain(SECRET);
        expect(sink.records[0]?.thrown).toMatchObject({
          ...(name !== "a clone" && { status: 502 }),
          stack: expect.stringMatching(/^TypeError: \[withheld\]\n +at /),
        });
      }
    },
  );

  it("a mask on the finished line counts, though it has found nothing to mask", () => {
    const sink = bound();
    const onLine = format((info) => Object.assign(info, { [MESSAGE]: mask(info[MESSAGE]) }));
    consoleLogger({ format: format.combine(format[last](), onLine()) }).error("failed", { err: new Error(SECRET) });
    expect(sink.records[0]?.thrown).toMatchObject({ message: "[withheld]" });
  });

  it("an Error logged alone keeps the message that a mask has rewritten", () => {
    const sink = bound();
    chains(maskers["the message"] as Transform)[0]?.error(new Error(`is ${SECRET}`));
    expect(sink.messages()).toEqual(["is ***"]);
  });

  it.each<[string, Transform]>([
    ["does nothing", (info) => info],
    ["filters by a flag", (info) => !info.private && info],
    ["adds a field", (info) => Object.assign(info, { request: "r-17" })],
  ])("an Error is whole past a format that %s", (_, transform) => {
    for (const logger of chains(transform)) expectWhole(logger);
  });
});

describe.each(["winston", "winston32"])("an Error is whole past the formats of %s", (name) => {
  const library: typeof winston = createRequire(import.meta.url)(name);
  const { combine, timestamp, ms, label, errors, splat, metadata, colorize, uncolorize } = library.format;
  // A child of winston 3.2 drops the cause before any hook can see it.
  const calls = name === "winston" ? CALLS : CALLS.slice(0, -1);
  it.each(["json", "simple", "cli", "prettyPrint", "logstash"] as const)("that end in %s()", (last) => {
    const first = [
      timestamp(),
      ms(),
      label({ label: "l" }),
      errors({ stack: true }),
      splat(),
      colorize(),
      uncolorize(),
    ];
    for (const chain of [[], first, [...first, metadata()]]) {
      expectWhole(
        library.createLogger({ format: combine(...chain, library.format[last]()), transports: [keeping()] }),
        calls,
      );
    }
  });
});

it("an Error in `error` keeps its message under the default format, and not past a mask of the call's message", () => {
  const sink = bound();
  const masking = format((info) => Object.assign(info, { message: mask(info.message) }));
  for (const chain of [undefined, format.combine(format.errors({ stack: true }), masking(), format.json())]) {
    const logger = winston.createLogger({ format: chain, transports: [new winston.transports.Console()] });
    logger.error("x", { error: new Error(SECRET) });
  }
  expect(sink.records.map(({ thrown }) => (thrown as Error).message)).toEqual([SECRET, "[withheld]"]);
});

it("obeys inspect.custom inside an Error that prettyPrint() prints", () => {
  const sink = bound();
  const key = { value: SECRET, [inspect.custom]: () => "Key" };
  consoleLogger({ format: format.prettyPrint() }).error("failed", { err: Object.assign(new Error("bad"), { key }) });
  expect({ ...(sink.records[0]?.thrown as Error) }).toEqual({ key: "Key" });
});

it("changes nothing that a format sees, and leaves the application's Error as it was", () => {
  const lookers: ((info: Info) => unknown)[] = [
    (info) => inspect(info, { showHidden: true }),
    (info) => inspect(structuredClone(info)),
    (info) => [Object.prototype.toString.call(info), Object.getOwnPropertyDescriptors(info)],
    (info) => [Object.keys(info), JSON.stringify(info)],
  ];
  const seen = (): unknown[] => {
    const sights: unknown[] = [];
    for (const look of lookers) {
      const looking = format((info) => {
        sights.push(inspect(look(info)));
        return info;
      });
      for (const call of CALLS) {
        const error = Object.assign(new Error("bad"), { stack: "Error: bad", detail: { a: 1 } });
        call(
          winston.createLogger({ format: format.combine(looking(), format.json()), transports: [keeping()] }),
          error,
        );
        sights.push(inspect(error, { showHidden: true }));
      }
    }
    return sights;
  };
  const unbound = seen();
  bound();
  expect(seen()).toEqual(unbound);
});
