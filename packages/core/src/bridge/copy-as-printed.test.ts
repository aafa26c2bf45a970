import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, it } from "vitest";
import { JsonRenderer } from "../json/json-renderer.ts";
import { TextRenderer } from "../render/text-renderer.ts";
import { copyAsPrinted } from "./copy-as-printed.ts";

// biome-ignore lint/suspicious/noExplicitAny: the tests know what they gave
const copy = copyAsPrinted as (...args: Parameters<typeof copyAsPrinted>) => any;
const rendered = (value: unknown): string =>
  new JsonRenderer().render([value]) + new TextRenderer().render([value]) + inspect(value, { depth: null });

class Account {
  user = "ann";
  password = "hunter2";
  toJSON = () => ({ user: this.user });
  [inspect.custom] = () => `Account(${this.user})`;
}

it("stops where util.inspect does, and marks the rest", () => {
  const value = { a: { b: { c: { d: 1 }, list: [1], none: {} } }, long: Array(101).fill(0) };
  expect(copy(value, { printer: "inspect" })).toEqual({
    a: { b: { c: "[withheld: Object]", list: "[withheld: Array]", none: {} } },
    long: [...Array(100).fill(0), "[withheld: 1 more items]"],
  });
  expect(copy(value, { printer: "inspect", depth: null }).a).toEqual(value.a);
  expect(copy(value, { printer: "inspect", whole: true })).toEqual(value);
});

it("asks a class for the form that the printer asks for, unless all is wanted", () => {
  expect(copy(new Account(), { printer: "json" })).toEqual({ user: "ann" });
  expect(copy(new Account(), { printer: "inspect" })).toBe("Account(ann)");
  expect(copy(new Account(), { printer: "none" })).toBe("[withheld]");
  expect(copy(new Account(), { printer: "json", whole: true })).toMatchObject({ password: "hunter2" });
  expect(copy(new URL("http://a/b"), { printer: "json", whole: true })).toBe("http://a/b");
});

it("gives an error that was not printed its name, message, stack, causes and listed properties", () => {
  const cause = Object.assign(runInNewContext("new RangeError('inner')"), { status: 403, body: "hunter2" });
  const error = Object.assign(new TypeError("outer", { cause }), { code: "E_X", config: { token: "hunter2" } });
  const result = copy(error, { printer: "none" });
  expect(result).toMatchObject({ name: "TypeError", message: "outer", stack: error.stack, code: "E_X" });
  expect(result.config).toBe("[withheld]");
  expect(result.cause).toMatchObject({ name: "RangeError", message: "inner", status: 403, body: "[withheld]" });
  expect(copy(error, { printer: "json" })).toMatchObject({ config: error.config, cause: { body: "[withheld]" } });
  expect(copy(error, { printer: "none", whole: true }).cause.body).toBe("hunter2");
});

it("lets a mask on an error's message or stack hold for both", () => {
  const error = new Error("card 4111");
  expect(rendered(copy(error, { printer: "none", printedText: "card ****" }))).not.toContain("4111");
  expect(copy(error, { printer: "none", printedText: "failed: card 4111" }).stack).toBe(error.stack);
  const masked = Object.assign(new Error("card 4111"), { stack: "Error: card ****\n    at a (a.js:1:1)" });
  expect(copy(masked, { printer: "inspect" })).toMatchObject({ message: "card ****", stack: masked.stack });
  error.message = "card ****";
  expect(rendered(copy(error, { printer: "json" }))).not.toContain("4111");
});

it("takes an error's own inspected form for its stack", () => {
  const mapped = "Error: boom\n    at page (app/page.tsx:3:9)";
  const error = Object.assign(new Error("boom"), { [inspect.custom]: () => mapped });
  expect(copy(error, { printer: "inspect" })).toMatchObject({ message: "boom", stack: mapped });
});

it("never shows a value that the printer hides", () => {
  const wrappers: ((inner: unknown) => unknown)[] = [
    (inner) => ({ inner }),
    (inner) => [inner],
    (inner) => new Set([inner]),
    (inner) => new Map([["key", inner]]),
    (inner) => [...Array(100).fill(0), inner],
    (inner) => Object.assign(new Error("e"), { inner }),
    (inner) => new Error("e", { cause: inner }),
    (inner) => new AggregateError([inner], "e"),
    (inner) => Object.assign(new Error("e"), { inner, toJSON: () => ({}), [inspect.custom]: () => "e" }),
    (inner) => ({ inner, toJSON: () => "json" }),
    (inner) => ({ inner, [inspect.custom]: () => "custom" }),
    (inner) => ({ toJSON: () => inner }),
    (inner) => ({ toString: () => String(inner) }),
    (inner) => ({ [inspect.custom]: () => inner }),
    (inner) => Object.defineProperty({}, "getter", { get: () => inner, enumerable: true }),
    (inner) => Object.defineProperty({}, "hidden", { value: inner }),
    (inner) => new Proxy({}, { get: (_, key) => (key === "toJSON" ? () => inner : undefined) }),
    (inner) =>
      new Proxy(
        {},
        {
          ownKeys: () => ["a"],
          getOwnPropertyDescriptor: () => ({ value: inner, enumerable: true, configurable: true }),
        },
      ),
    (inner) => Promise.resolve(inner),
  ];
  const property = fc.property(fc.array(fc.constantFrom(...wrappers), { maxLength: 5 }), (chosen) => {
    const value = chosen.reduce<unknown>((inner, wrap) => wrap(inner), "hunter2");
    const printed = { json: JSON.stringify(value) ?? "", inspect: inspect(value), none: "" };
    for (const printer of ["json", "inspect", "none"] as const) {
      if (!printed[printer].includes("hunter2")) expect(rendered(copy(value, { printer }))).not.toContain("hunter2");
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

it("never throws", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const cycle: Record<string, unknown> = { proxy, bad: { toJSON: () => JSON.parse("{") } };
  cycle.cycle = cycle;
  const threw = expect.stringMatching(/^\[threw: /);
  expect(copy(cycle, { printer: "json" })).toEqual({ proxy: threw, bad: threw, cycle: "[Circular]" });
});
