import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { JsonRenderer, Level, LogRecord, message, type RecordOptions } from "../index.ts";

const renderer = new JsonRenderer();
const line = (content: unknown, options: RecordOptions = {}) =>
  renderer.render(new LogRecord(Level.INFO, content, { millis: 0, ...options }));
const field = (value: unknown) => JSON.parse(line("m", { fields: { value } })).value;

describe("JsonRenderer", () => {
  it("writes the parts in their order, and leaves out absent ones", () => {
    const options = {
      millis: 1767323045678,
      loggerName: "shop.cart",
      source: "pino",
      fields: { sku: "a1" },
      thrown: "x",
    };
    expect(line("item added", options)).toBe(
      '{"time":"2026-01-02T03:04:05.678Z","level":"INFO","logger":"shop.cart","source":"pino","msg":"item added","sku":"a1","err":"x"}',
    );
    expect(renderer.render(message("content"))).toBe('{"msg":"content"}');
  });

  it("renames colliding fields, so that no key repeats", () => {
    expect(line("m", { fields: { msg: 1, _msg: 2, level: 3, err: 4, attributes: 5 }, attributes: [6] })).toBe(
      '{"time":"1970-01-01T00:00:00.000Z","level":"INFO","msg":"m","attributes":[6],"__msg":1,"_msg":2,"_level":3,"_err":4,"_attributes":5}',
    );
  });

  it("fills in parameters, and appends those that the pattern does not use", () => {
    expect(JSON.parse(line("{1} of", { parameters: ["a", "b", [1]] })).msg).toBe("b of a [1]");
    expect(JSON.parse(line("it's {0}")).msg).toBe("it's {0}");
  });

  it("keeps an error's stack, own properties, members and causes, of any realm", () => {
    const cause = runInNewContext("new RangeError('far')");
    const error = Object.assign(new AggregateError([new Error("one")], "all", { cause }), { code: 7 });
    const expected = {
      name: "AggregateError",
      message: "all",
      stack: error.stack,
      code: 7,
      errors: [{ message: "one" }],
    };
    expect(JSON.parse(line("m", { thrown: error })).err).toMatchObject({ ...expected, cause: { name: "RangeError" } });
    expect(JSON.parse(renderer.render(message(error)))).toMatchObject({ msg: "all", err: expected });
  });

  it("gives valid JSON for what JSON lacks", () => {
    const cycle: Record<string, unknown> = {};
    cycle.self = cycle;
    const twice = { a: 1 };
    const revoked = Proxy.revocable({}, {});
    revoked.revoke();
    const fail = () => {
      throw new Error("no");
    };
    const cases: [unknown, unknown][] = [
      [cycle, { self: "[Circular]" }],
      [
        [twice, twice],
        [twice, twice],
      ],
      [2n ** 70n, "1180591620717411303424"],
      [new Map([["a", new Set([1])]]), { a: [1] }],
      [new Map([[1, 2]]), [[1, 2]]],
      [Buffer.from([1, 255]), "01ff"],
      [Float32Array.of(1.5), [1.5]],
      [
        [Number.NaN, undefined, Symbol("s"), fail, /a/g],
        ["NaN", null, "Symbol(s)", "[Function fail]", "/a/g"],
      ],
      [new Date(0), "1970-01-01T00:00:00.000Z"],
      [{ secret: 1, toJSON: () => "hidden" }, "hidden"],
      [{ toJSON: fail }, "[threw: no]"],
      [Object.defineProperty({ b: 1 }, "a", { enumerable: true, get: fail }), { a: "[threw: no]", b: 1 }],
      [revoked.proxy, expect.stringContaining("revoked")],
    ];
    for (const [value, expected] of cases) expect(field(value)).toEqual(expected);
  });

  it("cuts long, deep and exploding values, and marks the cut", () => {
    expect(field("x".repeat(1_000_005))).toMatch(/x\[cut: 5 more characters]$/);
    let deep: unknown = 1;
    let wide: unknown = 1;
    for (let level = 0; level < 10_000; level++) deep = [deep];
    for (let level = 0; level < 30; level++) wide = { a: wide, b: wide };
    expect(JSON.stringify(field(deep))).toMatch(/^\[{32}"\[cut: too deep]"]{32}$/);
    expect(JSON.stringify(field(wide))).toContain("[cut: 1 more items]");
    expect(field(new Array(2 ** 31)).at(-1)).toMatch(/^\[cut: \d+ more items]$/);
  });

  it("does not show a field's old value after it has changed", () => {
    const nested = { n: 1 };
    const kinds = [
      Object.freeze({ nested }),
      nested,
      Object.freeze({
        get n() {
          return nested.n;
        },
      }),
    ];
    for (const fields of kinds) for (let count = 0; count < 600; count++) line("m", { fields });
    nested.n = 2;
    for (const fields of kinds) expect(line("m", { fields })).toContain('"n":2');
  });

  it("writes a long-lived child's fields the same way every time", () => {
    const fields = Object.freeze({ msg: "é\x7f", id: 1.5, on: true });
    const lines = new Set(Array.from({ length: 600 }, () => line("m", { fields })));
    expect([...lines]).toEqual([expect.stringContaining('"msg":"m","_msg":"é\\u007f","id":1.5,"on":true}')]);
  });

  it("writes numbers as JSON.stringify does", () => {
    const decimals = fc
      .tuple(fc.integer({ min: -2e12, max: 2e12 }), fc.nat(12))
      .map(([digits, scale]) => digits / 10 ** scale);
    const small = fc.tuple(fc.nat(2_000_000), fc.nat(4)).map(([digits, scale]) => digits / 10 ** scale);
    const edges = fc.constantFrom(-0, 0.001, 999.999, 1000, 1e6, 1e9 - 0.001, 1e9, 0.1 + 0.2);
    const numbers = fc.array(fc.oneof(decimals, small, edges, fc.double({ noNaN: true, noDefaultInfinity: true })), {
      minLength: 100,
    });
    fc.assert(
      fc.property(numbers, (values) => renderer.render(values) === JSON.stringify(values)),
      { seed: 1, numRuns: 300 },
    );
  });

  it("finds the shortest digits of doubles that have many", () => {
    const values = Array.from({ length: 40_000 }, (_, index) => {
      const value = Math.abs(Math.sin(index)) * 10 ** ((index % 15) - 4);
      return index % 4 === 0 ? -Number(value.toPrecision(1 + (index % 17))) : value;
    });
    for (let power = -12; power < 54; power++) {
      for (const base of [2 ** power, 10 ** (power % 13)])
        values.push(base, base * (1 + 2 ** -52), base * (1 - 2 ** -53));
    }
    expect(renderer.render(values)).toBe(JSON.stringify(values));
  });

  it("escapes a character wherever it stands in a text of any length", () => {
    for (const odd of ['"', "\\", "\n", "\x01", "é", "😀", "\ud83d", "\ufffd", "日"]) {
      for (const length of [0, 1, 2, 3, 4, 38, 39, 40, 41, 42, 43, 159, 160, 4094, 4095, 4096, 8191]) {
        for (const text of [`${"a".repeat(length)}${odd}`, `${"a".repeat(length)}${odd}${odd}bcdef`]) {
          expect(renderer.render(text)).toBe(JSON.stringify(text));
        }
      }
    }
  });

  it("writes objects with more keys than it remembers", () => {
    for (let round = 0; round < 3; round++) {
      const wide = Object.fromEntries(Array.from({ length: 40_000 }, (_, index) => [`id${round}-${index}`, index]));
      expect(renderer.render(wide)).toBe(JSON.stringify(wide));
    }
  });

  it("lets a getter render another record in the middle of one", () => {
    const value = {
      a: 1,
      get inner() {
        return line("x".repeat(100_000)).length;
      },
      z: 2,
    };
    expect(field(value)).toEqual({ a: 1, inner: 100_059, z: 2 });
  });

  it("equals a plain JSON.stringify, record after record", () => {
    const awkward = fc.constantFrom(
      '"',
      "\\",
      "\n",
      "\x00",
      "\x1b",
      "\x7f",
      "\x9b",
      "\u2028",
      "\u202e",
      "\ud800",
      "é",
      "😀",
      "a",
    );
    const text = fc.oneof(
      fc.string(),
      fc.string({ unit: awkward, maxLength: 80, size: "max" }),
      fc.constantFrom("a", "b"),
    );
    const key = fc.oneof(
      fc.constantFrom("a", "b", "msg", "_msg", "time", "__proto__", "toJSON"),
      text.map((part) => `k${part}`),
    );
    const value = fc.oneof(fc.constantFrom(1, "1", true, null, undefined), text, fc.jsonValue({ maxDepth: 3 }));
    const parts = fc.record({
      millis: fc.oneof(fc.integer({ min: 999, max: 1001 }), fc.integer({ min: -1e14, max: 1e15 })),
      level: fc.constantFrom(Level.INFO, Level.FINE),
      loggerName: fc.option(text, { nil: undefined }),
      source: fc.option(text, { nil: undefined }),
      content: text,
      fields: fc.option(fc.dictionary(key, value), { nil: undefined }),
      frozen: fc.boolean(),
    });
    const property = fc.property(fc.array(parts, { maxLength: 6 }), (records) => {
      for (const { level, content, frozen, ...options } of [
        ...records,
        ...records.flatMap((one) => Array(7).fill(one)),
      ]) {
        const { millis, loggerName, source, fields = {} } = options;
        if (frozen) Object.freeze(fields);
        const head = {
          time: new Date(millis),
          level: level.name,
          logger: loggerName || undefined,
          source,
          msg: content,
        };
        const renamed = Object.entries(fields).map(([name, held]) => [
          name === "time" ? "_time" : name !== "msg" ? name : "_msg" in fields ? "__msg" : "_msg",
          held,
        ]);
        const plain = JSON.stringify({ ...head, ...Object.fromEntries(renamed) }).replace(
          /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
          (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
        );
        expect(renderer.render(new LogRecord(level, content, options))).toBe(plain);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
