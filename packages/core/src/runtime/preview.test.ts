import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { JsonRenderer, Level, LogRecord, TextRenderer } from "../index.ts";
import { preview } from "./preview.ts";
import { attachable } from "./thrown.ts";

const cycle: Record<string, unknown> = {};
cycle.self = cycle;
const revoked = Proxy.revocable({}, {});
revoked.revoke();

test.each([
  [["a\nb", -0, 1n, Symbol("s"), null, undefined], '["a\\nb", -0, 1n, Symbol(s), null, undefined]'],
  [{ a: { b: { c: 1 }, d: [], "e f": [1] } }, '{a: {b: {…}, d: [], "e f": […]}}'],
  [cycle, "{self: {self: {…}}}"],
  [new Array(1e9), `[${"undefined, ".repeat(10)}… 999999990 more]`],
  ["x".repeat(1000), `"${"x".repeat(200)}"…`],
  [[new Map([[1, "a"]]), new Set([2]), new (class Cart {})()], '[Map {1 => "a"}, Set [2], Cart {}]'],
  [[new Date(0), /a+/, Promise.resolve(), Math.max], "[1970-01-01T00:00:00.000Z, /a+/, Promise, [Function max]]"],
  [[Buffer.from("hi"), new Float64Array(2)], "[Buffer(2) 6869, Float64Array(2)]"],
  [[new TypeError("no"), new DOMException("late", "AbortError")], '[TypeError("no"), AbortError("late")]'],
  [[revoked.proxy, Object.create(Map.prototype), Object.create(null)], "[[Proxy], Map {…}, {}]"],
  [
    runInNewContext('[new Error("e"), new Map([[1, 2]]), new Date(0)]'),
    '[Error("e"), Map {1 => 2}, 1970-01-01T00:00:00.000Z]',
  ],
  [[new DataView(new ArrayBuffer(3)), Object.create(new Proxy({}, {}))], "[DataView(3), [Proxy]]"],
])("preview %#", (value, text) => expect(preview(value)).toBe(text));

/** Values that note any of their code that runs. */
function watchful(ran: string[]): object[] {
  const keys = ["name", "message", "stack", "cause", "size", "length", "buffer", "source", "constructor", "own"];
  const methods = ["toString", "toJSON", "valueOf", Symbol.toStringTag, Symbol.iterator, Symbol.toPrimitive];
  const watch = <T extends object>(value: T): T => {
    for (const key of [...keys, ...methods]) {
      Reflect.defineProperty(value, key, { get: () => ran.push(String(key)), enumerable: true });
    }
    return value;
  };
  const proxy = new Proxy({}, new Proxy({}, { get: (_, trap) => void ran.push(String(trap)) }));
  const plain = [{}, [1], new Map([[1, 2]]), new Set([1]), new Error("e"), new Date(), /r/, Buffer.of(1), () => {}];
  const inherited = Object.setPrototypeOf(new Error("e"), watch(Object.create(Error.prototype)));
  const carrier = Object.assign(new Error("e", { cause: inherited }), { detail: watch({}), proxy });
  const titled = Object.assign(new Error("e"), { message: { toString: () => ran.push("message") } });
  const traps = new Proxy({}, { get: (_, trap) => void ran.push(String(trap)) });
  const instance = Object.create({ constructor: new Proxy(class {}, traps) });
  const values = [...plain.map(watch), titled, instance, proxy, Object.create(proxy), inherited, carrier];
  ran.length = 0;
  return values;
}

test("neither a message nor its attached error runs any code of the value", () => {
  const ran: string[] = [];
  for (const value of watchful(ran)) {
    const record = new LogRecord(Level.INFO, preview([value]), { thrown: attachable(value) });
    for (const renderer of [new TextRenderer(), new JsonRenderer()]) expect(renderer.render(record)).toContain("INFO");
  }
  expect(ran).toEqual([]);
});

test("an ordinary error is attached itself, and any other as a copy with its stack", () => {
  const ordinary = Object.assign(new RangeError("far", { cause: new Error("why") }), { code: 7 });
  expect(attachable(ordinary)).toBe(ordinary);
  const other = Object.assign(new RangeError("far"), { request: { id: 1 } });
  expect(attachable(other)).toMatchObject({
    name: "RangeError",
    message: "far",
    stack: other.stack,
    request: "{id: 1}",
  });
  expect(attachable("text")).toBeUndefined();
});
