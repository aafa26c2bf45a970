import { Level, LogRecord } from "@logweave/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { command, jsonLines, project, run } from "../../../../test/support/process.ts";
import { rendererFor } from "../options/format.ts";

const text = fc.oneof(
  // logfmt writes a list as quoted JSON, so it cannot tell one that holds strings from such a text.
  fc.string().filter((each) => !/^\[.*".*\]$/.test(each)),
  fc.string({ unit: "binary" }),
  fc.constantFrom("", "7", "true", "[1]", "[1, 2]", "{}", "ERROR x a=1", "a\n    at b (c.js:1:1)"),
);
// Some keys mean a part of the record in one format or another.
const key = fc.oneof(
  fc.stringMatching(/^[a-zA-Z][\w-]{0,8}$/),
  fc.constantFrom(
    "message",
    "name",
    "status",
    "severity",
    "timestamp",
    "error",
    "log",
    "time",
    "msg",
    "context",
    "stack",
    "trace_id",
    "span_id",
    "levelName",
    "0",
  ),
);
const leaf = fc.oneof(
  text,
  fc.integer(),
  fc.double({ min: 0.001, max: 1e9, noNaN: true }),
  fc.constantFrom(2 ** 52, 2 ** 60),
  fc.boolean(),
  fc.constant(null),
);
const objectOf = (value: fc.Arbitrary<unknown>) => fc.dictionary(key, value, { maxKeys: 4, noNullPrototype: true });
const errorOf = (cause: fc.Arbitrary<Error | undefined>) =>
  fc
    .tuple(fc.constantFrom(Error, TypeError), text, cause, fc.option(text, { nil: undefined }))
    .map(([Class, message, cause, code]) => {
      const error = new Class(message, cause && { cause });
      return Object.assign(error, { stack: `${error}\n    at f (a.js:1:1)` }, code === undefined ? {} : { code });
    });
const optional = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const record = fc
  .tuple(
    fc.constantFrom(
      Level.FATAL,
      Level.SEVERE,
      Level.WARNING,
      Level.INFO,
      Level.CONFIG,
      Level.FINE,
      Level.FINER,
      Level.FINEST,
      new Level("AUDIT", 850),
      new Level("NOTICE", 820),
    ),
    text,
    fc.record({
      millis: fc.integer({ min: 1e12, max: 4e12 }),
      loggerName: optional(fc.constantFrom("db", "shop.cart", "a b", "a:b", "7")),
      source: optional(fc.constantFrom("pino", "stderr")),
      fields: optional(objectOf(fc.oneof(leaf, fc.array(leaf, { maxLength: 3 }), objectOf(leaf)))),
      thrown: optional(errorOf(optional(errorOf(fc.constant(undefined))))),
      attributes: optional(fc.array(text, { maxLength: 2 })),
    }),
  )
  .map(([level, message, parts]) => new LogRecord(level, message, parts));

test("show reads back what each machine format wrote", async () => {
  const formats = ["json", "logfmt", "ecs", "gcp", "datadog", "pino"];
  const records = fc.sample(record, {
    seed: Number(process.env.PARSE_SEED ?? 1),
    numRuns: 200 * Number(process.env.PARSE_FUZZ ?? 1),
  });
  const written = formats.flatMap((format) => {
    const renderer = rendererFor(format);
    return records.map((each) => `${renderer.render(each)}\n`);
  });
  const result = await run([command, "show", "--format", "json", "log"], { cwd: project({ log: written.join("") }) });
  const json = rendererFor("json");
  const read = jsonLines(result.stdout);
  expect(read).toHaveLength(written.length);
  written.forEach((line, index) => {
    expect(read[index], line).toEqual(JSON.parse(json.render(records[index % records.length])));
  });
  expect(result).toMatchObject({ status: 0, stderr: "" });
});
