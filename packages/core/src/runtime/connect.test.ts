import { expect, onTestFinished, test } from "vitest";
import { Logger, type LogRecord, tap } from "../index.ts";
import { connect, Loggify } from "../runtime.ts";
import type { PointLog } from "./connect.ts";
import { type LogPointEntry, ValueStyle } from "./table.ts";

/** A file with one FINER point in each of several functions, and the records of its module's logger. */
function file(name: string, size = 2) {
  const records: LogRecord[] = [];
  const logger = Logger.getLogger(name);
  logger.setUseParentHandlers(false);
  logger.addHandler({ log: (record) => void records.push(record) });
  const sites = Array.from({ length: size }, (_, at) => [`${name}.f${at}`, name, `f${at}(x)`] as const);
  const points = sites.map((_, at): LogPointEntry => ["ENTRY", 400, at, 0, 7, "args=(x=", ValueStyle.VALUE, ")"]);
  const state = { log: 0 as PointLog | 0, sets: 0 };
  connect({ $$loggified: 1, files: ["f.js"], sites, points }, (log) => {
    state.log = log;
    state.sets++;
  });
  return {
    records,
    logger,
    state,
    pass: (index: number, value?: unknown) => state.log !== 0 && state.log(index, value),
  };
}

test("a point is switched by its own logger, and a file whose points are off stops calling", () => {
  const { records, state, pass } = file("switched");
  expect(state.log).toBe(0);
  Logger.getLogger("switched.f1.ENTRY").setLevel("FINER");
  for (const index of [0, 0, 0, 1]) pass(index, "{0}");
  expect(records.map((r) => [r.loggerName, r.level?.name, r.content, r.sourceMethod, r.sourceLine])).toEqual([
    ["switched.f1.ENTRY", "FINER", '(f.js:7) ENTRY  args=(x="{0}")', "f1(x)", 7],
  ]);
  Logger.getLogger("switched.f1.ENTRY").setLevel(null);
  for (const index of [0, 1]) pass(index);
  expect([state.log, records.length]).toEqual([0, 1]);
});

test("a tap with a level of its own hears points that the handlers do not", () => {
  const { records, pass } = file("tapped");
  const heard: unknown[] = [];
  const binding = tap({ log: (record) => void heard.push(record.loggerName) }, "FINEST");
  onTestFinished(() => binding.unbind());
  pass(0);
  expect([heard, records]).toEqual([["tapped.f0.ENTRY"], []]);
});

test("many changes of level wake a file once, and do not each review its points", () => {
  const { state, pass } = file("large", 5000);
  for (let change = 0; change < 1000; change++) {
    Logger.getLogger("elsewhere").setLevel(change % 2 ? "FINE" : "INFO");
    pass(change);
  }
  expect(state.sets).toBe(2);
});

test("points inside a handler are silent", () => {
  const { records, logger, pass } = file("nested");
  logger.setLevel("ALL");
  logger.addHandler({ log: () => void pass(1) });
  pass(0);
  expect(records.map(({ loggerName }) => loggerName)).toEqual(["nested.f0.ENTRY"]);
});

test("the decorator leaves its target alone", () => {
  expect(Loggify("ALL=FINE")(class {}, { kind: "class" })).toBeUndefined();
});
