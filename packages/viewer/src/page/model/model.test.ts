import { invocationDecorator, invocationDepth, message, type Sink } from "@logweave/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { entryLine } from "../../sink/entry.ts";
import { asPlainText, type Filter, matcherOf, withTerm } from "./filter.ts";
import { histogramOf } from "./histogram.ts";
import { type Branch, loggerTree } from "./logger-tree.ts";
import { requestQuery } from "./request.ts";
import { type Row, rowOf } from "./row.ts";
import { stackRuns } from "./stack.ts";
import { Store } from "./store.ts";

const shown = (store: Store) => store.shown.map(({ entry }) => entry.record.msg);

describe("a filter", () => {
  const record = { msg: "Card declined", logger: "shop.pay", source: "pino", req: { id: 7 }, err: { code: "E1" } };
  const row = rowOf(0, { record, severity: 900 }, 0);

  it.each<[Filter, boolean]>([
    [{ least: 900, source: "pino", logger: "shop" }, true],
    [{ least: 1000 }, false],
    [{ source: "" }, false],
    [{ logger: "sho" }, false],
    [{ query: "DECLINED card id=7 e1" }, true],
    [{ query: '"declined card"' }, false],
    [{ query: '"card decl' }, true],
    [{ query: "card -pino" }, false],
    [{ query: '-"no such"' }, true],
    [{ query: "req.id=7 level>=warn (nothing OR err.code=E1)" }, true],
    [{ query: "req.id>7" }, false],
    [{ query: '"req={id=7}"' }, true],
  ])("%o gives %s", (filter, passes) => {
    expect(matcherOf(filter).matches(row)).toBe(passes);
  });

  it("from a link of version 0.1.0 takes every word literally", () => {
    const text = fc.string({ unit: fc.constantFrom(..."ab =<~!()/\\*'|".split(""), "OR", "-"), maxLength: 6 });
    const property = fc.property(text, text, (msg, words) => {
      const row = rowOf(0, { record: { msg } }, 0);
      const holds = (word: string) =>
        /^-./.test(word) ? !row.searchable.includes(word.slice(1)) : row.searchable.includes(word);
      const { matches, error } = matcherOf({ query: asPlainText(words) });
      expect([error, matches(row)]).toEqual([undefined, words.toLowerCase().split(" ").every(holds)]);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it.each([
    [undefined, "a=1", "a=1"],
    ["b", "a=1", "b a=1"],
    ["b a=1", "a=1", "b a=1"],
    ["b OR c", "a=1", "(b OR c) a=1"],
    ["a=1", "-a=1", "-a=1"],
    ['"b', "a=1", "a=1"],
  ])("%s, with the term %s, is %s", (query, term, expected) => {
    expect(withTerm(query, term)).toBe(expected);
  });
});

it.each([
  [{ requestId: "a b", reqId: "req-1", pid: 1 }, 'requestId="a b"'],
  [{ reqId: "req-1", pid: 1 }, "reqId=req-1 pid=1"],
  [{ reqId: "req-1" }, "reqId=req-1 -pid=*"],
  [{ reqId: "req-2", pid: 1 }, "reqId=req-2"],
  [{ req: { id: 0 } }, "req.id=0"],
  [{ "req.id": 4 }, '["req.id"]=4'],
  [{ requestId: null, trace_id: "4bf9" }, "trace_id=4bf9"],
  [{ req: "GET" }, undefined],
])("finds the request of %o by %s", (fields, query) => {
  const rows = [fields, { reqId: "req-1", pid: 2 }].map((own) => rowOf(0, { record: { msg: "", ...own } }, 0));
  expect(requestQuery(rows[0] as Row, rows)).toBe(query);
});

it("counts each record that has a time in one bar, whatever the order and the span", () => {
  const time = fc.oneof(
    fc.date({ noInvalidDate: true }),
    fc.nat(5000).map((millis) => new Date(millis)),
    fc.constant(undefined),
  );
  const property = fc.property(fc.array(time), fc.integer({ min: 2, max: 200 }), (times, maxBars) => {
    const rows = times.map((date) => rowOf(0, { record: { msg: "", time: date?.toISOString() }, severity: 1000 }, 0));
    const { bars } = histogramOf(rows, maxBars);
    expect(bars.length).toBeLessThanOrEqual(maxBars);
    expect(bars.reduce((sum, { errors }) => sum + errors, 0)).toBe(times.filter(Boolean).length);
  });
  fc.assert(property, { seed: 2 });
});

describe("the store", () => {
  it("shows the latest records that match, however they came", () => {
    const step = fc.oneof(fc.nat(12), fc.constantFrom("pause", "resume", "odd", "all"));
    const property = fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
      const store = new Store();
      store.capacity = 10;
      const all: string[] = [];
      for (const step of steps) {
        if (step === "pause" || step === "resume") store.paused = step === "pause";
        else if (typeof step === "string") store.filter = step === "odd" ? { query: "odd" } : {};
        else {
          for (let count = 0; count < step; count++) {
            all.push(`${all.length} ${all.length % 2 ? "odd" : "even"}`);
            store.add({ record: { msg: all.at(-1) as string } }, 1);
          }
          store.trim();
        }
      }
      store.paused = false;
      const kept = all.slice(-10);
      const records = store.shown.filter((row) => !row.note).map(({ entry }) => entry.record.msg);
      expect(records).toEqual(kept.filter((text) => text.includes(store.filter.query ?? "")));
      expect(store.counts.records).toBe(kept.length);
    });
    fc.assert(property, { seed: 4 });
  });

  it("stands still during a pause, and then says what there was no room for", () => {
    const store = new Store();
    store.capacity = 2;
    store.add({ record: { msg: "before" } }, 1);
    store.paused = true;
    for (const msg of "abcde") store.add({ record: { msg } }, 1);
    store.trim();
    expect([shown(store), store.waiting]).toEqual([["before"], 5]);
    store.paused = false;
    expect(shown(store)).toEqual(["3 records left the history during the pause", "d", "e"]);
  });
});

describe("calls", () => {
  function traced() {
    const store = new Store();
    const sink: Sink = invocationDepth({
      log: (record) => store.add(JSON.parse(entryLine(record, undefined, false)), 1),
    });
    const decorator = invocationDecorator(sink);
    const inner = decorator.decorate(function inner(value: number) {
      sink.log(message("note"));
      return value;
    });
    const outer = decorator.decorate(async function outer(value: number, pauses: number) {
      for (let count = 0; count < pauses; count++) await null;
      return inner(value);
    });
    const outcomes = () => store.shown.map((row) => row.outcome?.entry.record.msg);
    return { store, decorator, inner, outer, outcomes };
  }

  it("fold with all that happened in them, across an await", async () => {
    const { store, outer, outcomes } = traced();
    await outer(1, 3);
    expect(shown(store)).toEqual(["outer(1, 3)", "inner(1)", "note", "returned 1", "returned 1"]);
    store.fold(store.shown[0] as Row, true);
    expect([shown(store), outcomes(), store.shown[0]?.inside]).toEqual([["outer(1, 3)"], ["returned 1"], 4]);
    store.filter = { query: "note" };
    expect(shown(store)).toEqual(["note"]);
  });

  it("each keep their own rows and result when they overlap", async () => {
    const { store, inner, outer, outcomes } = traced();
    const overlapping = Promise.all([outer(1, 2), outer(2, 20)]);
    inner(3);
    await overlapping;
    await outer(4, 2);
    store.foldsCalls = true;
    expect(shown(store)).toEqual(["outer(1, 2)", "outer(2, 20)", "inner(3)", "outer(4, 2)"]);
    expect(outcomes()).toEqual(["returned 1", "returned 2", "returned 3", "returned 4"]);
    store.fold(store.shown[1] as Row, false);
    expect(shown(store).slice(1)).toEqual(["outer(2, 20)", "inner(3)", "inner(2)", "returned 2", "outer(4, 2)"]);
  });

  it("fold whole, however deep they go", () => {
    const { store, decorator, outcomes } = traced();
    const down: (n: number) => number = decorator.decorate((n: number) => (n === 0 ? 0 : 1 + down(n - 1)));
    down(150);
    expect(outcomes().slice(98, 101)).toEqual(["returned 52", "returned 51", undefined]);
    store.foldsCalls = true;
    expect([outcomes(), store.shown[0]?.inside]).toEqual([["returned 150"], 301]);
  });
});

it("builds the logger tree with missing ancestors, inherited levels and summed counts", () => {
  const counts = new Map(Object.entries({ "a.b.c": 2, "a.b-x": 1, "": 4, "..": 1, "z.": 1 }));
  const lines = ({ depth, label, count, effective, children }: Branch): string[] => [
    `${depth} ${label} ${count} ${effective}`,
    ...children.flatMap(lines),
  ];
  const root = loggerTree([{ name: "a.b", own: "FINE", effective: "FINE" }], counts);
  expect(root.count).toBe(9);
  expect(lines(root.children[1] as Branch)).toEqual(["1 a 3 INFO", "2 b 2 FINE", "3 c 2 FINE", "2 b-x 1 INFO"]);
});

it("groups the frames of libraries, and shortens paths", () => {
  const stack = `Error: two
lines
    at pay (file:///shop/app.js:1:1)
    at run (/shop/node_modules/a/node_modules/@b/c/index.js:2:2)
    at node:internal/timers:3:3
    at /other/shop/x.js:4:4`;
  expect(stackRuns(stack, ["file:///shop/", "/shop/"])).toEqual([
    { owners: [], lines: ["at pay (app.js:1:1)"] },
    {
      owners: ["@b/c", "node"],
      lines: ["at run (node_modules/a/node_modules/@b/c/index.js:2:2)", "at node:internal/timers:3:3"],
    },
    { owners: [], lines: ["at /other/shop/x.js:4:4"] },
  ]);
});
