import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { freshCore } from "../../../../test/support/fresh-core.ts";
import { jsonLines, project } from "../../../../test/support/process.ts";
import type { Handler, LogRecord } from "../index.ts";

function listener() {
  const heard: unknown[] = [];
  return { heard, log: (record: LogRecord) => void heard.push(record.content), close: vi.fn() };
}

const messagesIn = (file: string): string[] => jsonLines(readFileSync(file, "utf8")).map(({ msg }) => msg);
const jsonFile = (pattern: string, more = {}) => ({
  class: "FileHandler",
  pattern,
  formatter: "JsonRenderer",
  ...more,
});

describe("configure", () => {
  test("undoes the last configuration, and leaves what code has set", async () => {
    const { configure, Logger } = await freshCore();
    const [first, second, byCode] = [listener(), listener(), listener()];
    Logger.getLogger("").addHandler(byCode);
    Logger.getLogger("code").setLevel("FINE");
    configure({ level: "off", handlers: [first], loggers: { a: "debug", b: { useParentHandlers: false } } });
    const logAll = () => {
      for (const name of ["a.x", "b.x", "code"]) Logger.getLogger(name).log(name === "b.x" ? "INFO" : "FINE", name);
    };
    logAll();
    configure({ handlers: [second] });
    logAll();
    expect([first.heard, second.heard]).toEqual([
      ["a.x", "code"],
      ["b.x", "code"],
    ]);
    expect(byCode.heard).toEqual([...first.heard, ...second.heard]);
    expect(first.close).not.toHaveBeenCalled();
  });

  test("records go to stderr unless the root is given handlers, or an empty list", async () => {
    const { configure, Logger, stderr } = await freshCore();
    configure({ level: "FINE" });
    Logger.global.fine("shown");
    configure({ handlers: [] });
    Logger.global.info("hidden");
    expect(stderr).toEqual([expect.stringContaining("shown")]);
  });

  test("equal descriptions share a handler, which stays open when only its level changes", async () => {
    const { configure, Logger } = await freshCore();
    const pattern = join(project(), "app.log");
    const at = (level: string) => {
      configure({
        loggers: { a: { handlers: [jsonFile(pattern, { level })] }, b: { handlers: [jsonFile(pattern, { level })] } },
      });
      return ["a", "b"].map((name) => Logger.getLogger(name).getHandlers()[0] as Handler);
    };
    const handlers = [...at("INFO"), ...at("SEVERE")];
    expect(new Set(handlers).size).toBe(1);
    expect(handlers[0]?.getLevel().name).toBe("SEVERE");
  });

  test("a changed FileHandler goes on in its file, and a failed change leaves it writing", async () => {
    const { configure, Logger } = await freshCore();
    const folder = project();
    const pattern = join(folder, "app.log");
    const log = Logger.getLogger("a");
    configure({ handlers: [jsonFile(pattern, { append: false })] });
    log.info("1");
    configure({ handlers: [jsonFile(pattern, { append: false, limit: 1e6 })] });
    log.info("2");
    const attempts = [
      [jsonFile(pattern), jsonFile(join(pattern, "under-a-file"))],
      [jsonFile(pattern, { count: 1e9 })],
    ];
    for (const handlers of attempts) {
      expect(() => configure({ level: "OFF", handlers })).toThrow("Can't load log handler");
      log.info("kept");
    }
    configure({});
    expect(readdirSync(folder)).toEqual(["app.log"]);
    expect(messagesIn(pattern)).toEqual(["1", "2", "kept", "kept"]);
  });

  test("a MemoryHandler keeps its buffer through a change elsewhere", async () => {
    const { configure, Logger } = await freshCore();
    const target = listener();
    const handlers = [{ class: "MemoryHandler", target, pushLevel: "warn" }];
    configure({ handlers });
    Logger.global.info("before");
    configure({ handlers, loggers: { a: "FINE" } });
    Logger.global.warn("push");
    expect(target.heard).toEqual(["before", "push"]);
  });

  test.each([
    ["JsonRenderer", /^\{"time".*"msg":"<m>"\}\n$/],
    ["TextRenderer", /INFO {2}a {2}<m>\n$/],
    ["PrettyRenderer", /INFO +a +<m>\n$/],
    ["HtmlRenderer", /&lt;m&gt;/],
    ["java.util.logging.XMLFormatter", /<message>&lt;m&gt;<\/message>/],
    ["java.util.logging.SimpleFormatter", /^\[INFO\] <m>$/m],
  ])("%s can be named as a formatter", async (name, expected) => {
    const { configure, Logger } = await freshCore();
    const file = join(project(), "app.log");
    configure(`handlers=java.util.logging.FileHandler
      java.util.logging.FileHandler.pattern=${file}
      java.util.logging.FileHandler.formatter=${name}
      java.util.logging.SimpleFormatter.format=[%4$s] %5$s%n`);
    Logger.getLogger("a").info("<m>");
    configure({});
    expect(readFileSync(file, "utf8")).toMatch(expected);
  });

  test("the user's own handlers, filters and formatters get their settings", async () => {
    const { configure, registerClass, Logger, Handler, FileHandler, ConsoleHandler } = await freshCore();
    const heard: string[] = [];
    const file = join(project(), "own.log");
    class Own extends Handler {
      readonly #tag: string;
      constructor({ tag }: { tag: string }) {
        super();
        this.#tag = tag;
      }
      publish(record: LogRecord): void {
        heard.push(`${this.#tag} ${this.getFormatter()?.render(record)}`);
      }
    }
    const plain = listener();
    const upper = { render: (record: LogRecord) => String(record.content).toUpperCase() };
    registerClass("my.Own", Own);
    registerClass("my.File", class extends FileHandler {});
    registerClass("my.plain", () => plain);
    registerClass("my.Upper", upper);
    registerClass("my.quiet", (record: LogRecord) => record.content !== "noise");
    configure(`handlers=my.Own my.plain my.File
      my.Own.tag=T
      my.Own.filter=my.quiet
      my.Own.formatter=my.Upper
      my.plain.level=WARNING
      my.File.pattern=${file}
      my.File.formatter=JsonRenderer
      java.util.logging.ConsoleHandler.formatter=my.Upper`);
    Logger.global.info("low");
    Logger.global.warn("noise");
    await Logger.global.flush();
    expect([heard, plain.heard, messagesIn(file)]).toEqual([["T LOW"], ["noise"], ["low", "noise"]]);
    expect(new ConsoleHandler().getFormatter()).toBe(upper);
  });

  test.each([
    String.raw`{ "redact": { "keys": ["password"], "paths": ["card.number"], "patterns": ["(?i)sk-\\d{2,}"], "censor": "*" } }`,
    ...[String.raw`\d`, String.raw`\\d`].map(
      (digit) => `logweave.redact.keys = token, password\nlogweave.redact.paths = card.number
        logweave.redact.pattern.key = (?i)sk-${digit}{2,}\nlogweave.redact.censor = *`,
    ),
  ])("redacts for taps and handlers, until it is replaced: %#", async (text) => {
    const { configure, Logger, tap } = await freshCore();
    const records: LogRecord[] = [];
    const fields = { password: "p", card: { number: 1 }, user: "u" };
    tap({ log: (record) => void records.push(record) });
    for (const source of [`${text}\n`, {}]) {
      configure(source);
      Logger.global.info("key SK-123", fields);
    }
    expect(records).toMatchObject([
      { content: "key *", fields: { password: "*", card: { number: "*" }, user: "u" } },
      { content: "key SK-123", fields },
    ]);
  });
});

test("layers lie under and over every later configuration, and their sinks are never closed", async () => {
  const { configure, Logger, LogManager } = await freshCore();
  const [fallback, always, own] = [listener(), listener(), listener()];
  const layers = {
    defaults: { level: "SEVERE", handlers: [fallback] },
    overrides: { handlers: [always], loggers: { a: "FINE" } },
  };
  const steps = [
    () => configure({ loggers: { a: "OFF" } }, layers),
    () => configure({ handlers: [own] }),
    () => LogManager.getLogManager().readConfiguration("a.level=OFF\n"),
    () => LogManager.getLogManager().reset(),
  ];
  for (const [index, step] of steps.entries()) {
    step();
    Logger.getLogger("a.b").fine(index);
    expect(Logger.global.getEffectiveLevel().name).toBe("SEVERE");
  }
  expect([fallback.heard, always.heard, own.heard]).toEqual([[0, 2, 3], [0, 1, 2, 3], [1]]);
  expect([fallback.close.mock.calls, always.close.mock.calls]).toEqual([[], []]);
});
