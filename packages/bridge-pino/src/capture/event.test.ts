import { JsonRenderer, type LogRecord } from "@logweave/core";
import fc from "fast-check";
import type { LoggerOptions } from "pino";
import { describe, expect, test } from "vitest";
import { bound, memory, VERSIONS } from "../../test/support.ts";

const json = (record: LogRecord | undefined) => {
  const { time: _, source: __, ...rest } = JSON.parse(new JsonRenderer().render(record));
  return rest;
};

describe.each(VERSIONS)("$name", ({ name, pino }) => {
  // A line for stdout is never made; one for a destination that goes on is made and read back.
  describe.each(["stdout", "a destination"])("to %s", (where) => {
    const make = (options: LoggerOptions<string> = {}) => pino(options, where === "stdout" ? undefined : memory());

    test("keeps bindings and fields, but not the default pid and hostname", () => {
      const sink = bound();
      make({ name: "a:b" }).child({ id: 1, x: 0 }).warn({ x: 2, name: "Ann", level: 60, time: "noon" }, "%s {0}", "hi");
      make({ base: { pid: 1, region: "eu" } }).info({ msg: "in the object" });
      expect(sink.records.map((r) => [r.level?.name, r.loggerName, r.content, r.fields])).toEqual([
        ["WARNING", "a.b", "hi {0}", { id: 1, x: 2, name: "Ann", level: 60, time: "noon" }],
        ["INFO", undefined, "in the object", { pid: 1, region: "eu" }],
      ]);
    });

    test.each<[string, LoggerOptions<string>, object?]>([
      ["renamed keys", { messageKey: "text", errorKey: "failure" }],
      ["a level formatter", { formatters: { level: (label) => ({ severity: label }) } }, { severity: "info", n: 1 }],
      ["an empty level formatter", { formatters: { level: () => ({}) } }],
      ["no timestamp", { timestamp: false, base: null }],
      ["a custom timestamp", { timestamp: () => ',"@t":"12:00"', crlf: true }],
      ["nestedKey", { nestedKey: "data" }, { data: { n: 1 } }],
      ["a log formatter", { formatters: { log: (object) => ({ ...object, n: 2 }) } }, { n: 2 }],
      ["a bindings formatter", { formatters: { bindings: () => ({ host: "h" }) } }, { host: "h", n: 1 }],
      ["a mixin", { mixin: (_, level, logger) => ({ at: logger.levels.labels[level] }) }, { at: "info", n: 1 }],
      ["a merge strategy", { mixin: () => ({ n: 3 }), mixinMergeStrategy: (a, b) => ({ ...a, ...b }) }, { n: 3 }],
      ["a serializer", { serializers: { n: (n) => [n] } }, { n: [1] }],
    ])("%s", (_, options, fields = { n: 1 }) => {
      const sink = bound();
      make(options).info({ n: 1, [options.errorKey ?? "err"]: new RangeError("far") }, "text");
      expect(sink.records).toMatchObject([{ content: "text", thrown: { name: "RangeError", message: "far" } }]);
      expect([sink.records[0]?.level?.name, sink.records[0]?.fields]).toEqual(["INFO", fields]);
    });

    test("redaction holds for fields, bindings, errors and interpolated objects", () => {
      const sink = bound();
      const logger = make({ msgPrefix: "> ", redact: ["key", "*.token", "list[*].pin"] }).child({ key: "secret" });
      const err = Object.assign(new Error("no"), { token: "secret" });
      logger.info({ err, other: err, list: [{ pin: "secret" }] }, "%j", { key: "secret" });
      make()
        .child({}, { redact: { paths: ["a.b", "c"], remove: true } })
        .info({ a: { b: "secret" }, c: "secret" });
      expect(JSON.stringify(sink.records.map(json))).not.toContain("secret");
      expect(sink.messages()).toEqual(['> {"key":"[Redacted]"}', ""]);
      expect(sink.records[1]?.fields).toEqual({ a: {} });
    });

    test.skipIf(name === "pino8")("a streamWrite hook can mask, rewrite or drop a line", () => {
      const sink = bound();
      const mask = (line: string) => (line.includes("drop") ? "" : line.replaceAll("secret", "***"));
      const logger = make({ name: "app", hooks: { streamWrite: mask } });
      logger.info({ a: "secret", e: new Error("secret") }, "a secret");
      logger.child({ b: "secret" }).info("child");
      logger.info("drop");
      make({ hooks: { streamWrite: () => "not JSON\n" } }).info("secret");
      expect(sink.records.map(json)).toEqual([
        { level: "INFO", logger: "app", msg: "a ***", a: "***", e: {} },
        { level: "INFO", logger: "app", msg: "child", b: "***" },
        { level: "INFO", msg: "not JSON" },
      ]);
    });

    test("an Error survives alone, under any key, and as the message", () => {
      const sink = bound();
      const error = Object.assign(new TypeError("bad"), { code: 7 });
      const logger = make();
      logger.error(error);
      logger.error({ err: error });
      logger.error({ a: 1 }, error as never);
      logger.error({ msg: error });
      logger.error({ other: error });
      const errors = sink.records.map(json).map(({ err, other }) => err ?? other);
      expect(errors).toEqual(Array(5).fill({ name: "TypeError", message: "bad", stack: error.stack, code: 7 }));
      expect(sink.messages()).toEqual(["bad", "bad", "bad", "bad", ""]);
    });

    test("causes and aggregated errors are taken apart again", () => {
      const sink = bound();
      const root = new RangeError("two: parts\nand lines");
      const error = new AggregateError([new Error("one")], "top", { cause: new Error("", { cause: root }) });
      make().error(error);
      make({ serializers: { err: pino.stdSerializers.errWithCause } }).error(error);
      expect(sink.records).toHaveLength(2);
      for (const record of sink.records) expect(json(record).err).toEqual(JSON.parse(new JsonRenderer().render(error)));
    });

    test("custom levels keep their name and place, unless the user maps them", () => {
      const sink = bound({ levels: { audit: "SEVERE" } });
      const usual = make({ customLevels: { http: 35, audit: 31, doom: 99 } });
      const reversed = make({
        customLevels: { error: 1, notice: 2, info: 3 },
        useOnlyCustomLevels: true,
        levelComparison: "DESC",
      });
      for (const label of ["http", "audit", "doom"]) usual[label]?.("x");
      for (const label of ["error", "notice", "info"]) reversed[label]?.("x");
      const seen = sink.records.map(({ level }) => `${level?.name} ${level?.value}`);
      expect(seen).toEqual(["HTTP 850", "SEVERE 1000", "DOOM 1100", "SEVERE 1000", "NOTICE 900", "INFO 800"]);
    });

    test("values are copied as pino would write them", () => {
      const sink = bound();
      const cycle: Record<string, unknown> = { list: [1] };
      cycle.self = cycle;
      const plain = { list: [1] };
      const masked = { secret: 1, toJSON: () => "masked" };
      make().info({ big: 2n ** 64n, float: 1e20, cycle, plain, masked, keyed: JSON.parse('{"__proto__":{"a":1}}') });
      plain.list.push(2);
      const fields = sink.records[0]?.fields ?? {};
      expect(fields).toMatchObject({ big: 2n ** 64n, float: 1e20, plain: { list: [1] }, masked: "masked" });
      expect([fields.cycle, JSON.stringify(fields.keyed)]).toEqual([
        { list: [1], self: "[Circular]" },
        '{"__proto__":{"a":1}}',
      ]);
    });

    test("a serializer runs once, and may itself log", () => {
      const sink = bound();
      const logger = make({ serializers: { a: () => logger.info("inner") ?? 1 } });
      logger.info({ a: 0 }, "outer");
      expect(sink.messages()).toEqual(["inner", "outer"]);
    });
  });

  test("a record is the same whether or not its line is made", () => {
    const sink = bound();
    const key = fc.oneof(
      fc.constantFrom("a", "b", "msg", "err", "name", "level", "data"),
      fc.stringMatching(/^k.{0,4}$/),
    );
    const value = fc.anything({
      key,
      maxDepth: 5,
      maxKeys: 3,
      withDate: true,
      withMap: true,
      withBoxedValues: true,
      withNullPrototype: true,
      withSparseArray: true,
    });
    const object = fc.dictionary(key, value, { maxKeys: 4, noNullPrototype: true });
    const options = fc.record(
      {
        redact: fc.constantFrom(["a"], ["*.b"], ["*"], ["a.a", "msg"]),
        messageKey: fc.constant("b"),
        nestedKey: fc.constant("nest"),
        mixin: fc.constant(() => ({ a: 1 })),
        serializers: fc.constant({ b: (given: unknown) => typeof given }),
      },
      { requiredKeys: [], noNullPrototype: true },
    );
    const bindings = fc.dictionary(fc.constantFrom("a", "name", "c"), fc.jsonValue({ maxDepth: 1 }), {
      noNullPrototype: true,
    });
    const message = fc.oneof(fc.string(), fc.constant(undefined), fc.integer(), fc.constant(null));
    fc.assert(
      fc.property(options, bindings, object, message, (chosen, bound, fields, text) => {
        sink.clear();
        for (const to of [undefined, memory()])
          pino(chosen, to)
            .child(bound)
            .info(fields, text as string);
        const [direct, read] = sink.records.map((r) => [r.loggerName, r.content, r.fields, r.thrown]);
        expect(direct).toEqual(read);
      }),
      { seed: 5, numRuns: 400 },
    );
  });
});
