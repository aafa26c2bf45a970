import { join } from "node:path";
import { expect, test } from "vitest";
import { type Core, freshCore, jdkAnswers } from "../../../../test/support/fresh-core.ts";
import { project } from "../../../../test/support/process.ts";
import { parseProperties } from "../files/properties.ts";
import type { Handler, Logger, MemoryHandler } from "../index.ts";
import { Level } from "../record/level.ts";

const JAVA = "java.util.logging.";

test.each(jdkAnswers<{ text: string; entries: string[][]; errorMessage: string }>("properties"))(
  "properties are read as the JDK reads them: $id",
  ({ text, entries, error, errorMessage }) => {
    const read = () => Array.from(parseProperties(text), ([key, { value }]) => [key, value]);
    if (error !== undefined) expect(read).toThrow(errorMessage);
    else expect(read().sort(([a = ""], [b = ""]) => (a < b ? -1 : 1))).toEqual(entries);
  },
);

test("readConfiguration gives the same properties, but for a byte-order mark", async () => {
  const manager = (await freshCore()).LogManager.getLogManager();
  for (const { id, text, entries = [], error } of jdkAnswers<{ text: string; entries?: string[][] }>("properties")) {
    const read = () => manager.readConfiguration(Buffer.from(text));
    if (error !== undefined) expect(read, id).toThrow("Malformed");
    else read();
    for (const [key = "", value] of entries) {
      expect.soft(manager.getProperty(text.startsWith("\ufeff") ? key.slice(1) : key), id).toBe(value);
    }
  }
});

interface Described {
  name: string;
  parent: string | null;
  level: string | null;
  effectiveLevel: string;
  useParentHandlers: boolean;
  handlers: { class: string; level: string; formatter: string; pushLevel?: string }[];
}

interface Case {
  text: string;
  request: string[];
  loggers: Described[];
  loggersAfterReadConfiguration?: Described[];
  warnings: string[];
}

/** Where a space follows its target's name, the JDK makes no MemoryHandler to compare ours with. */
function describeLoggers(core: Core, request: string[], kinder: Map<string, string>): Described[] {
  const comparable = (sink: object) =>
    !(sink instanceof core.MemoryHandler && kinder.has(`${JAVA}MemoryHandler.target`));
  const all = new Set<Logger>(request.map((name) => core.Logger.getLogger(name)));
  for (const logger of all) all.add(logger.getParent() ?? logger);
  const described = Array.from(all, (logger) => ({
    name: logger.getName() as string,
    parent: logger.getParent()?.getName() ?? null,
    level: logger.getLevel()?.name ?? null,
    effectiveLevel: logger.getEffectiveLevel().name,
    useParentHandlers: logger.getUseParentHandlers(),
    handlers: (logger.getHandlers().filter(comparable) as (Handler & Partial<MemoryHandler>)[]).map((handler) => ({
      class: JAVA + handler.constructor.name,
      level: handler.getLevel().name,
      formatter: JAVA + handler.getFormatter()?.constructor.name,
      pushLevel: handler.getPushLevel?.().name,
    })),
  }));
  return described.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The values that we read and the JDK does not: other spellings of levels, and spaces after a value. */
function kinderValues(text: string): Map<string, string> {
  const kinder = new Map<string, string>();
  for (const [key, { value }] of parseProperties(text)) {
    const tidy = value.trim();
    if (/\.(level|push)$/.test(key)) {
      const level = Object.entries(Level).find(([name]) => name === tidy.toUpperCase())?.[1];
      if (level !== undefined && level.name !== tidy) kinder.set(key, level.name);
    } else if (tidy !== value && /\.(formatter|target|useParentHandlers)$/.test(key)) kinder.set(key, tidy);
  }
  return kinder;
}

/** The JDK's answer, had it read those values too. */
function withKinder(loggers: Described[], kinder: Map<string, string>): Described[] {
  const done = new Map<string | null, Described>();
  for (const logger of loggers) {
    const level = kinder.get(`${logger.name}.level`) ?? logger.level;
    const flag = kinder.get(`${logger.name}.useParentHandlers`);
    done.set(logger.name, {
      ...logger,
      level,
      effectiveLevel:
        kinder.size > 0 ? (level ?? done.get(logger.parent)?.effectiveLevel ?? "") : logger.effectiveLevel,
      useParentHandlers: flag === undefined ? logger.useParentHandlers : !/^(false|0)$/i.test(flag),
      handlers: logger.handlers.map((handler) => ({
        ...handler,
        level: kinder.get(`${handler.class}.level`) ?? handler.level,
        formatter: kinder.get(`${handler.class}.formatter`) ?? handler.formatter,
        pushLevel: kinder.get(`${handler.class}.push`) ?? handler.pushLevel,
      })),
    });
  }
  return [...done.values()];
}

test.each(jdkAnswers<Case>("configuration"))("a logging.properties gives the JDK's loggers: $id", async (answer) => {
  const kinder = kinderValues(answer.text);
  const file = join(project({ "logging.properties": answer.text }), "logging.properties");
  const core = await freshCore({ LOGWEAVE_CONFIG: file });
  expect(describeLoggers(core, answer.request, kinder)).toEqual(withKinder(answer.loggers, kinder));

  for (const warning of answer.warnings) {
    const key = /^Bad level value for property: (.*)/.exec(warning)?.[1];
    const handler = /^Can't set level for (.*)/.exec(warning)?.[1];
    // The JDK says this of a level with a space after it too, which it has nevertheless set.
    if (handler !== undefined || kinder.has(key ?? "")) continue;
    if (warning.includes("MemoryHandler") && kinder.has(`${JAVA}MemoryHandler.target`)) continue;
    expect(core.stderr.join("\n")).toContain(key === undefined ? warning : `: ${key}: Bad level`);
  }
  for (const line of core.stderr) expect(line).toMatch(/^logweave: .*logging\.properties:\d+: \S+: /);

  const again = await freshCore();
  again.LogManager.getLogManager().readConfiguration(Buffer.from(answer.text));
  const expected = answer.loggersAfterReadConfiguration ?? answer.loggers;
  expect(describeLoggers(again, answer.request, kinder)).toEqual(withKinder(expected, kinder));
});
