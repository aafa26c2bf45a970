import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { HtmlRenderer, LogRecord, message, TextRenderer } from "../index.ts";
import { showValue } from "./text-renderer.ts";

const render = (model: unknown) => new TextRenderer().render(model);
const fail = (): never => {
  throw new Error("no");
};
const getter = <T extends object>(object: T, key: PropertyKey, get: () => unknown): T =>
  Object.defineProperty(object, key, { get, enumerable: true });
const bare = (error: Error) => Object.assign(error, { stack: "" });

function revoked(target: object = {}): object {
  const { proxy, revoke } = Proxy.revocable(target, {});
  revoke();
  return proxy;
}

class Point {
  x = 1;
}

test.each<[string, unknown]>([
  ["[null, undefined, -0, 1, Symbol(s), true]", [null, undefined, -0, 1n, Symbol("s"), true]],
  ["{a: {b: []}}", { a: { b: [] } }],
  ["{}", Object.create(null)],
  ["Point {x: 1}", new Point()],
  ["Map {a => Set [1]}", new Map([["a", new Set([1])]])],
  [
    "[Map {1 => 2}, Set [3], 1970-01-01T00:00:00.000Z]",
    runInNewContext("[new Map([[1, 2]]), new Set([3]), new Date(0)]"),
  ],
  ["[Invalid Date, /a/g, file:///a]", [new Date(Number.NaN), /a/g, new URL("file:///a")]],
  ["[Buffer 6869, ArrayBuffer 00, [1.5]]", [Buffer.from("hi"), new ArrayBuffer(1), Float32Array.of(1.5)]],
  ["[[Function fail], [Function Point]]", [fail, Point]],
  ["{toString: 1}", { toString: 1 }],
  ["{a: [threw: no], b: 2}", Object.assign(getter({}, "a", fail), { b: 2 })],
  ["[[threw: no]]", [{ toString: fail }]],
  ["[revoked Proxy]", revoked()],
  ["[[revoked Proxy]]", [revoked(fail)]],
  ["[threw: no]", new Proxy({}, { ownKeys: fail })],
  ["[threw: no]", new Proxy({}, { getPrototypeOf: fail, get: fail, has: fail })],
  ["Error: a\n{code: 1}\nCaused by: b", bare(Object.assign(new Error("a", { cause: "b" }), { code: 1 }))],
  ["AggregateError: a\nErrors: [Error: b]", bare(new AggregateError([bare(new Error("b"))], "a"))],
  ["Error\n{message: {}}", Object.assign(bare(new Error()), { message: Object.create(null) })],
])("a value reads as %j", (expected, value) => {
  expect(render(value)).toBe(expected);
});

test("only a toString that throws at the top makes render throw", () => {
  expect(() => render(message({ toString: fail }))).toThrow("no");
  expect(showValue({ toString: fail })).toBe("[threw: no]");
  for (const type of [Date, Map, Set]) expect(render(Object.create(type.prototype))).toMatch(/^\[threw: /);
});

test("a cycle is marked, and a repeat is not", () => {
  const list: unknown[] = [];
  const point = new Point();
  list.push(new Map([[list, list]]), point, point);
  expect(render(list)).toBe("[Map {[Circular] => [Circular]}, Point {x: 1}, Point {x: 1}]");
  const error = bare(new Error("a"));
  expect(render(Object.assign(error, { cause: error }))).toBe("Error: a\nCaused by: [Circular]");
});

test("a record has its heading, attributes, source, message, fields and error", () => {
  const parts = { millis: 0, loggerName: "a.b", source: "pino", attributes: [1], parameters: [[2], 3] };
  const fields = { plain: "x", spaced: "y z=1", "odd key": { n: 1 } };
  const record = new LogRecord("INFO", "got {0}", { ...parts, fields, thrown: bare(new Error("e")) });
  expect(render(record)).toBe(
    '1970-01-01T00:00:00.000Z  INFO  a.b  1  [pino] got [2] 3  plain=x spaced="y z=1" "odd key"={n: 1}\n    Error: e',
  );
});

test("logged text cannot move the cursor or pass for another record", () => {
  expect(render(message("a\r\x1b[2J\nINFO b"))).toBe("a\\r\\x1b[2J\n    INFO b");
});

describe.each([TextRenderer, HtmlRenderer])("the limits of %o", (Renderer) => {
  const renderer = new Renderer();
  const million = "x".repeat(1_000_000);
  const nest = (times: number, layer: (inner: unknown) => unknown) =>
    Array.from({ length: times }).reduce((inner) => layer(inner), 0);
  const endless = (): object => getter({}, "next", endless);

  test.each<[string, () => LogRecord, string]>([
    ["a long string", () => message(`${million}abc`), "[cut: 3 more characters]"],
    ["a long array", () => message(Array(2 ** 32 - 1)), "[cut: 4294966295 more items]"],
    ["a large buffer", () => message(Buffer.alloc(1000)), "[cut: 744 more bytes]"],
    ["deep nesting", () => message(nest(50_000, (inner) => [inner])), "[cut: too deep]"],
    ["a chain of causes", () => message(nest(100, (cause) => new Error("e", { cause }))), "[cut: too deep]"],
    ["getters without end", () => message(endless()), "[cut: too deep]"],
    ["a graph that doubles at each level", () => message(nest(30, (inner) => [inner, inner])), "more items]"],
    ["many long texts", () => message(Array(900).fill({ toString: () => million })), "more items]"],
    ["many long keys", () => message(Array(900).fill({ [million]: 1 })), "more items]"],
    ["many long parameters", () => new LogRecord("INFO", 1, { parameters: Array(900).fill(million) }), "too large]"],
  ])("%s", (_name, make, marker) => {
    const text = renderer.render(make());
    expect([text.includes(marker), text.length < 25_000_000]).toEqual([true, true]);
    expect(renderer.render([[1]])).toBe("[[1]]");
  });

  test("the error still shows after huge fields", () => {
    const record = new LogRecord("INFO", "a", { fields: { a: Array(900).fill(million) }, thrown: new Error("last") });
    expect(renderer.render(record).includes("Error: last")).toBe(true);
  });

  test("any value gives text", () => {
    const anything = fc.anything({
      withMap: true,
      withSet: true,
      withDate: true,
      withTypedArray: true,
      withBigInt: true,
    });
    const property = fc.property(anything, (value) => typeof renderer.render(message([value])) === "string");
    fc.assert(property, { seed: 4 });
  });
});

test("an overridden render applies wherever a value is nested", () => {
  class Brief extends TextRenderer {
    override render(model: unknown): string {
      if (model === 13) fail();
      return model instanceof Point ? "P" : super.render(model);
    }
  }
  const p = new Point();
  const fields = { list: [p, 13], map: new Map([[p, new Set([{ p }])]]) };
  const thrown = bare(new Error("e", { cause: p }));
  const record = new LogRecord(undefined, "{0}", { attributes: [p], parameters: [p], fields, thrown });
  expect(new Brief().render(record)).toBe(
    "P  P  list=[P, [threw: no]] map=Map {P => Set [{p: P}]}\n    Error: e\n    Caused by: P",
  );
});

describe("inert rendering runs none of the application's code", () => {
  let runs = 0;
  const run = () => `${runs++}`;
  const spy = new Proxy({}, new Proxy({}, { get: () => void run() }));

  test.each<[string, () => unknown]>([
    ["{a: [Getter]}", () => getter({}, "a", run)],
    ["[[Getter]]", () => getter([], 0, run)],
    ["{toString: [Function run]}", () => ({ toString: run })],
    ["[[Proxy], [Proxy], [Proxy]]", () => [spy, Object.create(spy), revoked()]],
    ["Map {1 => 2}", () => getter(getter(new Map([[1, 2]]), "size", run), Symbol.iterator, run)],
    ["Set [1]", () => getter(new Set([1]), "size", run)],
    ["Uint8Array [Getter]", () => getter(getter(Uint8Array.of(1), "length", run), "buffer", run)],
    ["1970-01-01T00:00:00.000Z", () => Object.assign(new Date(0), { getTime: run })],
    ["[/a/, RegExp {flags: [Getter]}]", () => [/a/, getter(/a/, "flags", run)]],
    ["Error: [Getter]\nCaused by: [Getter]", () => getter(getter(new Error(), "message", run), "cause", run)],
  ])("%j", (expected, make) => {
    const value = make();
    runs = 0;
    expect([new TextRenderer({ inert: true }).render(value), runs]).toEqual([expected, 0]);
  });

  test.each([TextRenderer, HtmlRenderer])("in the fields of a record, for %o", (Renderer) => {
    const record = new LogRecord("INFO", "a", { fields: getter({}, "a", run) });
    runs = 0;
    expect([new Renderer({ inert: true }).render(record).includes("[Getter]"), runs]).toEqual([true, 0]);
  });

  test("and still shows an error's stack", () => {
    for (const error of [new TypeError("a"), new DOMException("a")]) {
      expect(new TextRenderer({ inert: true }).render(error)).toBe(error.stack);
    }
  });
});
