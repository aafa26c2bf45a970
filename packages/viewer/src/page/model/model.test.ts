import { invocationDecorator, invocationDepth, message, type Sink } from "@logweave/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { entryLine } from "../../sink/entry.ts";
import { type Filter, matcherOf } from "./filter.ts";
import { type Branch, loggerTree } from "./logger-tree.ts";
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
    [{ text: "DECLINED card id=7 e1" }, true],
    [{ text: '"declined card"' }, false],
    [{ text: '"card decl' }, true],
    [{ text: "card -pino" }, false],
    [{ text: '-"no such"' }, true],
  ])("%o gives %s", (filter, passes) => {
    expect(matcherOf(filter)(row)).toBe(passes);
  });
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
        else if (typeof step === "string") store.filter = step === "odd" ? { text: "odd" } : {};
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
      expect(records).toEqual(kept.filter((text) => text.includes(store.filter.text ?? "")));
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
    store.filter = { text: "note" };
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
