import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Ajv } from "ajv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { project } from "../../../../test/support/process.ts";
import { builtIns } from "./built-ins.ts";
import { configure } from "./configure.ts";
import { parseJson } from "./json.ts";
import type { HandlerSpec } from "./plan.ts";
import { planOf } from "./source.ts";

const fileWith = (name: string, content: string | Uint8Array): string => join(project({ [name]: content }), name);
const FILE = "handlers=java.util.logging.FileHandler\njava.util.logging.FileHandler";

describe.each([
  ["a.properties", "café.level=FINE\n.level=WARNING\n"],
  ["a.json", '{\n"level": "WARNING",\n"loggers": { "café": "FINE" }\n}\n'],
])("%s as people save it", (name, text) => {
  test.each(
    Object.entries({
      "with a BOM": `\ufeff${text}`,
      "in UTF-16LE": Buffer.from(`\ufeff${text}`, "utf16le"),
      "in UTF-16BE": Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
      "in UTF-16 without a mark": Buffer.from(text, "utf16le"),
      "in Latin-1": Buffer.from(text, "latin1"),
      "with CRLF and trailing spaces": text.replaceAll("\n", " \t\r\n"),
      "with other spellings": text.replace("FINE", "debug").replace("WARNING", "Warn"),
    }),
  )("%s", (_, content) => {
    const { loggers, problems } = planOf(fileWith(name, content));
    expect([loggers.get("")?.level?.name, loggers.get("café")?.level?.name, problems]).toEqual(["WARNING", "FINE", []]);
  });
});

test.each([String.raw`logs\new\app.log`, String.raw`logs\\new\\app.log`, String.raw`logs\users\..\new\app.log `])(
  "the path %s keeps its separators",
  (path) => {
    const [spec] = planOf(`${FILE}.pattern=${path}\n`).logger("").handlers as HandlerSpec[];
    expect(join(spec?.options.pattern as string)).toBe(join("logs", "new", "app.log"));
  },
);

test.each([
  ["a.properties", "# note\n\na.level=LOUD", ':3: a.level: Bad level "LOUD"'],
  ["a.properties", "a.level=FINE # why", "a comment needs a line of its own"],
  ["a.properties", "x=\\\n y\nhandlers=FileHandler", ":3: handlers: Can't load log handler"],
  ["a.properties", "handlers=FileHandler", "did you mean java.util.logging.FileHandler?"],
  ["a.properties", "handlers=./none.js", "./none.js cannot be loaded"],
  ["a.properties", "dir=C:\\users", ":1: dir: Malformed \\uxxxx encoding. In a Windows path"],
  ["a.properties", "logweave.redact.pattern=(", ":1: logweave.redact.pattern: Invalid regular expression"],
  ["a.properties", "logweave.redact.key=a", ":1: logweave.redact.key: redaction has"],
  ["a.properties", "#".repeat(1024 * 1024 + 1), ": larger than the limit of 1 MB"],
  ["a.properties", 'logweave.redact.keys="password"', 'write "password" without quotes'],
  ["a.properties", `${FILE}.pattern="app.log"`, 'write "app.log" without quotes'],
  ["a.properties", "PK\0\0\0", "zero bytes"],
  ["a.yaml", "level: FINE", "must be Java properties or JSON"],
  ["a.json", "", ":1: expected a JSON value, found the end of the file"],
  ["a.json", '{\n/* a\nb */ "level": "FINE",,\n}', ":3: expected a key in double quotes, found ,"],
  ["a.json", "{\n# why\n}", "a comment starts with //"],
  ["a.json", '{\n"level": "FINE",\n"level": "OFF" }', ":3: level: given twice, first on line 2"],
  ["a.json", '{\n"levle": 1 }', ":2: levle: unknown key"],
  ["a.json", '{ "loggers": {\n"a.b": {\n"level": "LOUD" } } }', ':3: loggers["a.b"].level: Bad level'],
  [
    "a.json",
    '{ "handlers": [\n{ "class": "FileHandler",\n"limit": "1MB" }] }',
    ":3: handlers[0].limit: expected an integer",
  ],
  ["a.json", '{ "handlers": [{ "class": "FileHandler", "pattern": "logs\\app" }] }', "In a Windows path"],
  ["a.json", '{ "handlers": [{ "class": "FileHandler", "pattern": "logs\\new" }] }', "In a Windows path"],
  ["a.json", '{ "handlers": [{ "class": "ConsoleHandler",\n"formatter": "Json" }] }', ":2: handlers[0].formatter: "],
  ["a.json", "[".repeat(100_000), "nested more than 32 deep"],
])("a mistake is named by file, line and key: %#", (name, content, expected) => {
  const file = fileWith(name, content);
  expect(() => configure(file)).toThrow(expected);
  expect(() => configure(file)).toThrow(expect.objectContaining({ file, message: expect.stringMatching(/^.+$/) }));
});

test.skipIf(process.platform === "win32")("a path with a drive is refused where there are none", () => {
  expect(() => configure(`${FILE}.pattern=C:\\logs\\app.log\n`)).toThrow(/:2: .*C:\\logs\\app.log is a Windows path/);
});

test("what Java passes over in silence is a minor problem", () => {
  const text = `${FILE}.limit=1MB\nlevel=FINE\na.useParentHandlers=no\njava.util.logging.SimpleFormatter.format=%q`;
  const found = planOf(text).problems.map(({ minor, error }) => [minor, error.line]);
  expect(found).toEqual([2, 3, 4, 5].map((line) => [true, line]));
});

test("the JSON reader agrees with JSON.parse", () => {
  const same = fc.property(fc.json({ maxDepth: 5, stringUnit: "binary" }), (text) => {
    expect(parseJson(text).value).toEqual(JSON.parse(text));
  });
  fc.assert(same, { seed: 1, numRuns: 300 });
});

describe("the schema", () => {
  const schema = readFileSync(
    createRequire(import.meta.url).resolve("@logweave/core/configuration.schema.json"),
    "utf8",
  );
  const valid = new Ajv({ strictTypes: false }).compile(JSON.parse(schema));
  const samples = {
    level: "info",
    flag: true,
    size: 0,
    count: 1,
    text: "x",
    path: "x",
    encoding: "UTF-8",
    format: "%5$s",
    texts: ["a"],
    names: { msg: "message" },
    labels: { INFO: 30 },
  };
  const fitting = { ...samples, handler: "ConsoleHandler", formatter: "JsonRenderer", filter: "./f.js" };

  function agree(configuration: object, expected: boolean): void {
    const read = () => planOf(JSON.stringify(configuration, null, 1));
    expect(valid(configuration), JSON.stringify(configuration)).toBe(expected);
    if (expected) read();
    else expect(read).toThrow();
  }

  test.each(builtIns())("knows the options of $name as the reader does", ({ name, role, kinds }) => {
    const using = (options: object) => {
      const part = { class: name, ...options };
      return { handlers: [role === "handler" ? part : { class: "ConsoleHandler", formatter: part }] };
    };
    agree(using({ unknown: 1 }), false);
    for (const [option, kind] of Object.entries(kinds)) {
      agree(using({ [option]: fitting[kind] }), true);
      agree(using({ [option]: -0.5 }), false);
    }
  });

  test("knows the other keys as the reader does", () => {
    const loggers = {
      a: 500,
      b: { level: "Warn", useParentHandlers: false, handlers: [{ class: "./x.js", own: [1] }] },
    };
    const loggify = { rules: ["FINE"], selectors: ["src/**"] };
    agree({ $schema: "x", level: "FINE", loggers, loggify, redact: { keys: ["a"] }, properties: { a: "b" } }, true);
    const wrong = { other: 1, loggers: { "": "FINE" }, handlers: [{}], loggify: { rules: "x" }, redact: { keys: [1] } };
    for (const [key, value] of Object.entries({ ...wrong, properties: { a: 1 }, level: null }))
      agree({ [key]: value }, false);
  });

  test("knows the keys for records and for the command as the reader does", () => {
    const forRecords = {
      redact: { common: true },
      fields: { a: [1] },
      throttle: { limit: 1, millis: 5, by: "message" },
    };
    const output = {
      format: "ecs",
      out: "a.log",
      rotate: "daily",
      keep: 1,
      stderr: true,
      syslog: "udp://a",
      hide: ["a"],
    };
    const capture = { whole: true, requests: false, parse: { patterns: ["a"], loggerField: "b" } };
    for (const [key, value] of Object.entries({ ...forRecords, ...output, ...capture })) {
      agree({ [key]: value }, true);
      agree({ [key]: -0.5 }, false);
    }
    agree({ parse: false, rotate: 1000 }, true);
    agree({ throttle: {} }, false);
  });
});
