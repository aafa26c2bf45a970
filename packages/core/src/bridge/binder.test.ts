import { expect, onTestFinished, test } from "vitest";
import type { Sink } from "../delivery/sink.ts";
import { Logger } from "../logger/logger.ts";
import { tap } from "../logger/tap.ts";
import { Level, type LevelLike } from "../record/level.ts";
import { recordingSink } from "../testing/recording-sink.ts";
import { binder, type Hooks } from "./binder.ts";
import type { Inlet } from "./inlet.ts";
import { type Outgoing, outwardSink } from "./outward-sink.ts";
import { rebuildError } from "./rebuilt-error.ts";

function inletOf(level?: LevelLike, sink?: Sink): Inlet {
  let inlet: Inlet | undefined;
  const install = (hooks: Hooks<unknown>): void => {
    inlet = hooks.inlet();
  };
  binder({ source: "toy", install }, level, sink, {}).bind().unbind();
  return inlet as Inlet;
}

function setLevel(name: string, level: LevelLike | null): void {
  Logger.getLogger(name).setLevel(level);
  onTestFinished(() => Logger.getLogger(name).setLevel(null));
}

function heard() {
  const sink = recordingSink();
  Logger.getLogger("").addHandler(sink);
  onTestFinished(() => Logger.getLogger("").removeHandler(sink));
  return sink;
}

test("installs once, follows the latest binding and the tree, and undoes in reverse", () => {
  const events: string[] = [];
  const install = (hooks: Hooks<string>): void => {
    events.push("install");
    hooks.onChange(() => events.push(`now ${hooks.current()?.options}`));
    for (const name of ["undo 1", "undo 2"]) hooks.onUnbind(() => events.push(name));
  };
  const [a, b] = ["a", "b"].map((name) => binder({ source: "toy", install }, null, null, name).bind());
  setLevel("toy", "FINE");
  b?.unbind();
  b?.unbind();
  a?.unbind();
  setLevel("toy", null);
  expect(events).toEqual(["install", "now b", "now b", "now a", "undo 2", "undo 1"]);
});

test("an install that fails is undone, and can be tried again", () => {
  let undone = 0;
  const install = (hooks: Hooks<null>): void => {
    hooks.onUnbind(() => undone++);
    throw new Error("no hook");
  };
  for (const _ of [1, 2]) expect(() => binder({ source: "toy", install }, null, null, null).bind()).toThrow("no hook");
  expect(undone).toBe(2);
});

test.each<[string, LevelLike | undefined, Record<string, LevelLike>, boolean, boolean]>([
  ["no level is set", undefined, {}, false, true],
  ["the binder has a floor", "INFO", {}, false, false],
  ["the root has a floor", undefined, { "": "INFO" }, false, false],
  ["an ancestor overrides both floors", "INFO", { "": "INFO", a: "FINE" }, false, true],
  ["the name overrides its ancestor", undefined, { a: "FINE", "a.b": "INFO" }, false, false],
  ["a request overrides the root and ancestors", undefined, { "": "INFO", a: "OFF" }, true, true],
  ["the name overrides a request", undefined, { "a.b": "INFO" }, true, false],
])("a FINE event when %s", (_, floor, levels, requested, shown) => {
  const sink = heard();
  for (const [name, level] of Object.entries(levels)) setLevel(name, level);
  inletOf(floor).emit(Level.FINE, "text", { name: "a:b", requested });
  expect(sink.records.map(({ loggerName, source }) => [loggerName, source])).toEqual(shown ? [["a.b", "toy"]] : []);
});

test("a tap hears what the handlers do not", () => {
  const [handler, tapped] = [heard(), recordingSink()];
  onTestFinished(tap(tapped, Level.ALL).unbind);
  setLevel("toy", "INFO");
  inletOf().emit(Level.FINE, "text");
  expect([handler.messages(), tapped.messages()]).toEqual([[], ["text"]]);
});

test("only names below the root override, and not for a binder with a sink of its own", () => {
  const [tree, own] = [inletOf(), inletOf(undefined, recordingSink())];
  setLevel("", "ALL");
  expect([tree.override("a:b"), tree.lowestOverride()]).toEqual([undefined, Infinity]);
  setLevel("a", "FINE");
  expect([tree.override("a:b"), tree.lowestOverride()]).toEqual([Level.FINE, 500]);
  expect([own.override("a:b"), own.lowestOverride()]).toEqual([undefined, Infinity]);
});

test("an outward sink learns the origin of a record, even from a later copy", () => {
  const seen: Outgoing[] = [];
  const outward = outwardSink("toy", (outgoing) => seen.push(outgoing));
  const captured = recordingSink();
  const inlet = inletOf(undefined, captured);
  inlet.emit(Level.INFO, "first", { origin: "file" });
  inlet.emit(Level.INFO, "second");
  for (const record of captured.records) outward.log(record.attribute("late"));
  expect(seen.map(({ text, origin }) => [text, origin?.detail])).toEqual([
    ["late first", "file"],
    ["late second", undefined],
  ]);
});

test("a rebuilt error has the shape of a thrown one", () => {
  const error = rebuildError({ name: "TypeError", message: "m", stack: "s", cause: undefined, code: 1 });
  expect([error instanceof Error, String(error), error.stack, "cause" in error]).toEqual([
    true,
    "TypeError: m",
    "s",
    false,
  ]);
  expect({ ...error }).toEqual({ code: 1 });
});
