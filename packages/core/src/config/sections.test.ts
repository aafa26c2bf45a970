import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { freshCore } from "../../../../test/support/fresh-core.ts";
import { jsonLines, project, run } from "../../../../test/support/process.ts";
import { planOfText } from "./source.ts";

async function listening(env = {}) {
  const core = await freshCore(env);
  const records = [];
  const sink = { log: (record) => void records.push(record) };
  onTestFinished(() => void vi.useRealTimers());
  return { ...core, records, sink, log: core.Logger.getLogger("a") };
}

test("properties say all that JSON does", () => {
  const json = String.raw`// for production
    {
      "redact": { "common": true, "keys": ["a", "b",], /* two */ "patterns": ["\bx\b", "/y/i"] },
      "fields": { "service.name": "shop // a", "level": "top" },
      "throttle": { "limit": 5, "by": "logger" },
      "parse": { "patterns": ["^(?<msg>.*)"], "loggerField": "context" },
      "out": "a.log", "rotate": "10MB", "keep": 3, "hide": ["pid", "req.id"], "whole": true,
      "rename": { "keys": { "msg": "message" }, "levels": { "SEVERE": "error", "INFO": 6 } },
    }`;
  const properties = String.raw`logweave.redact.common = true
    logweave.redact.keys = ["a", "b"]
    logweave.redact.pattern = \bx\b
    logweave.redact.pattern.second = /y/i
    logweave.fields.service.name = shop // a
    logweave.fields.level = top
    logweave.throttle.by = logger
    logweave.throttle.limit = 5
    logweave.parse.pattern = ^(?<msg>.*)
    logweave.parse.loggerField = context
    logweave.parse = true
    logweave.out = a.log
    logweave.rotate = 10MB
    logweave.keep = 3
    logweave.hide = pid, req.id
    logweave.rename.keys = msg=message
    logweave.rename.levels = SEVERE=error, INFO=6
    logweave.whole = true`;
  for (const plan of [planOfText(json, "a.jsonc"), planOfText(json, undefined), planOfText(properties, undefined)]) {
    expect(plan.problems).toEqual([]);
    expect(plan.redact.map(({ options, common }) => ({ ...options, common }))).toEqual([
      { common: true, keys: ["a", "b"], patterns: [/\bx\b/, /y/i] },
    ]);
    expect(plan.fields).toEqual({ "service.name": "shop // a", level: "top" });
    expect(plan.throttle).toEqual({ limit: 5, by: "logger" });
    const parse = { patterns: [/^(?<msg>.*)/], loggerField: "context" };
    const rename = { keys: { msg: "message" }, levels: { SEVERE: "error", INFO: 6 } };
    expect(plan.run).toEqual({
      parse,
      rename,
      out: "a.log",
      rotate: "10MB",
      keep: 3,
      hide: ["pid", "req.id"],
      whole: true,
    });
  }
});

test.each([
  ["redact.keys = password", "read as logweave.redact.keys"],
  ["logwave.redact.keys = a", "did you mean logweave.redact.keys?"],
  ["LOGWEAVE_REDACT_COMMON = 1", "did you mean logweave.redact.common?"],
  ["logweave.redaction.key = a", "did you mean logweave.redact.keys?"],
  ["logweave.redact = password", "redaction has common, keys"],
  ["logweave.redact.pattern = a+ # cards", "a comment needs a line of its own"],
  ["logweave.field.a = b", "did you mean logweave.fields.a?"],
  ["logweave.throttle.by = logger", '"limit" is missing'],
  ["logweave.rotate = weekly", 'expected "daily" or a size'],
  ['{ "redcat": {} }', "did you mean redact?"],
  ['{ "redact": { "paths": ["**.password"] } }', "a key, not a path, matches at any depth"],
  ['{ "redact": { "paths": ["fields.password"] } }', "a path starts with the name of a field"],
  ['{ "redact": { "keys": ["password token"] } }', "is read as one name"],
  ['{ "redact": { "patterns": ["/x/"] } }', "read without its outer slashes"],
  ['{ "whole": true }', "whole: only logweave run --config reads this"],
])("%s is not passed over in silence", async (text, complaint) => {
  const { configure, stderr } = await freshCore();
  try {
    configure(`${text}\n`);
  } catch (error) {
    stderr.push(error.message);
  }
  expect(stderr).toEqual([expect.stringContaining(complaint)]);
});

test("a byte that is not UTF-8 is reported with its line, and spoils no other", async () => {
  const { configure, LogManager, stderr } = await freshCore();
  configure(Buffer.concat([Buffer.from("a = contraseña\n"), Buffer.from("# café\n", "latin1")]));
  expect(LogManager.getLogManager().getProperty("a")).toBe("contraseña");
  expect(stderr).toEqual([expect.stringContaining("configuration:2: a byte that is not UTF-8")]);
});

test("a FileHandler's count of 0 means 1, as in Java", () => {
  const plan = planOfText("handlers=java.util.logging.FileHandler\njava.util.logging.FileHandler.count=0", undefined);
  expect([plan.problems, plan.logger("").handlers[0].options]).toEqual([[], { count: 1 }]);
});

test("fields are on every record, under its own, and are redacted", async () => {
  const { configure, log, records, sink } = await listening();
  const overrides = { fields: { zone: "b" } };
  configure({ fields: { zone: "a", id: 0, pin: 1 }, redact: { keys: ["pin"] }, handlers: [sink] }, { overrides });
  log.info("one");
  const child = log.child({ id: 1 });
  for (let count = 0; count < 3; count++) child.info("two");
  expect(records.map(({ fields }) => fields)).toEqual([0, 1, 1, 1].map((id) => ({ zone: "b", id, pin: "[redacted]" })));
});

test("a throttle holds records back from the handlers, but for FATAL, and says how many", async () => {
  const { configure, log, Logger, records, sink } = await listening();
  vi.useFakeTimers();
  configure({ throttle: { limit: 2, by: "logger" }, handlers: [sink] });
  for (const text of "abcde") log.info(text);
  log.log("FATAL", "f");
  Logger.getLogger("b").info("g");
  vi.advanceTimersByTime(1000);
  log.info("h");
  expect(records.map(({ content }) => content)).toEqual(["a", "b", "f", "g", "throttling held back 3 records", "h"]);
});

describe("the operator's redaction", () => {
  const fileWith = (text: string) => join(project({ "a.json": text }), "a.json");
  const secrets = { pin: 1, cvv: 2 };

  test("outlasts configure, readConfiguration and reset, until its own file changes", async () => {
    const file = fileWith('{ "redact": { "keys": ["pin"] }, "fields": { "zone": "a" } }');
    const { configure, LogManager, tap, log, records, sink } = await listening({ LOGWEAVE_CONFIG: file });
    tap(sink);
    const manager = LogManager.getLogManager();
    const changes = [
      () => configure({ level: "INFO" }, { overrides: {} }),
      () => manager.readConfiguration("a=1\n"),
      () => manager.reset(),
    ];
    for (const change of changes) {
      change();
      log.info("a", secrets);
    }
    expect(records.map(({ fields }) => fields)).toEqual(changes.map(() => ({ zone: "a", pin: "[redacted]", cvv: 2 })));
    writeFileSync(file, '{ "redact": { "keys": ["cvv"] } }');
    manager.readConfiguration();
    log.info("a", secrets);
    expect(records.at(-1).fields).toEqual({ pin: 1, cvv: "[redacted]" });
  });

  test.each(["{", ""])("holds in a child that finds %j in the file, with that of the options", async (broken) => {
    const file = fileWith('{ "redact": { "keys": ["pin"], "censor": "*" }, "handlers": ["ConsoleHandler"] }');
    await freshCore();
    const parent = await import("./startup-file.ts");
    parent.loadConfiguration(file).start({});
    const exported = parent.exportConfiguration();
    writeFileSync(file, broken);
    const { configure, Logger, tap, log, records, sink, stderr } = await listening();
    const child = await import("./startup-file.ts");
    child.loadConfiguration(file, exported).start({ overrides: { redact: { keys: ["cvv"] } } }, { handlers: false });
    expect(Logger.getLogger("").getHandlers()).toEqual([]);
    configure({ handlers: [] }, { overrides: {} });
    tap(sink);
    log.info("a", secrets);
    expect(records[0].fields).toEqual({ pin: "*", cvv: "*" });
    expect(stderr).toEqual([expect.stringContaining("the last good configuration is used")]);
  });

  test("holds in a child without the command too", async () => {
    const cwd = project({
      "a.json":
        '{ "redact": { "keys": ["pin"] }, "handlers": [{ "class": "ConsoleHandler", "formatter": "JsonRenderer" }] }',
      "main.mjs": `import { fork } from "node:child_process";
        import { writeFileSync } from "node:fs";
        import { Logger } from "@logweave/core";
        Logger.getLogger("a").info("a", { pin: 1 });
        if (!process.send) {
          writeFileSync("a.json", "{");
          fork("main.mjs");
        }`,
    });
    const { stderr } = await run(["main.mjs"], { cwd, env: { LOGWEAVE_CONFIG: "a.json" } });
    expect(jsonLines(stderr.replace(/^logweave: .*\n/gm, "")).map(({ pin }) => pin)).toEqual(
      Array(2).fill("[redacted]"),
    );
  });
});
