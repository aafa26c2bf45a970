import fc from "fast-check";
import { expect, test } from "vitest";
import { JsonRenderer, Level, LogRecord, TextRenderer } from "../index.ts";
import { restoreRecord } from "./restore-record.ts";

const json = new JsonRenderer();
const again = (record: LogRecord) => restoreRecord(json.render(record), { sequenceNumber: 0, threadId: 0 });

test("a restored record gives the same JSON", () => {
  const key = fc.oneof(fc.constantFrom("time", "msg", "_msg", "err", "caller", "__proto__", "level"), fc.string());
  const optional = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined });
  const parts = fc.record({
    millis: fc.nat(),
    loggerName: optional(fc.string()),
    source: optional(fc.string()),
    attributes: fc.array(fc.jsonValue(), { maxLength: 2 }),
    fields: optional(fc.dictionary(key, fc.anything({ withBigInt: true, withSet: true, withDate: true }))),
    thrown: optional(
      fc.oneof(
        fc.jsonValue(),
        fc.string().map((text) => new RangeError(text, { cause: [text] })),
      ),
    ),
  });
  const level = optional(fc.constantFrom(Level.FINEST, Level.FATAL));
  const property = fc.property(level, fc.string({ unit: "binary" }), parts, (level, content, options) => {
    const record = new LogRecord(level, content, options);
    expect(json.render(again(record))).toBe(json.render(record));
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

test("errors are errors again, with their properties, members and causes", () => {
  const cause = new AggregateError([new TypeError("inner")], "several");
  const thrown = Object.assign(new Error("outer", { cause }), { code: "E_X" });
  const record = new LogRecord("SEVERE", "{0} failed", { parameters: ["job"], thrown, attributes: [new Date(0)] });
  expect(new TextRenderer().render(again(record))).toBe(new TextRenderer().render(record));
  expect(again(record).thrown).toBeInstanceOf(Error);
});

test("an unknown level keeps its name, and text that is no record becomes a message", () => {
  const place = { sequenceNumber: 0, threadId: 0 };
  expect(restoreRecord('{"level":"NOTICE","msg":""}', place).level).toMatchObject({ name: "NOTICE", value: 800 });
  expect(restoreRecord("plain\n", place).content).toBe("plain");
});
