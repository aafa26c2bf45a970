import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { HtmlRenderer, JsonRenderer, LogRecord, message, type RecordOptions, TextRenderer } from "../index.ts";
import { Redactor, redacting } from "./redacting.ts";
import { type RedactionOptions, RedactionRules } from "./rules.ts";

const SECRET = "hunter2";
const info = (content: unknown, options?: RecordOptions) => new LogRecord("INFO", content, options);
function redactor(options: RedactionOptions) {
  const made = new Redactor([new RedactionRules(options)]);
  return (record: LogRecord) => made.record(record, false);
}
const json = (options: RedactionOptions, record: LogRecord) =>
  JSON.parse(new JsonRenderer().render(redactor(options)(record)));

/** The record as every renderer shows it, and as a sink that looks for itself would. */
function everyView(record: LogRecord): string {
  const rendered = [new TextRenderer(), new HtmlRenderer(), new JsonRenderer()].map((each) => each.render(record));
  return [...rendered, inspect(record, { depth: 50 })].join("\n");
}

/** Each place in a record where a value can be. */
const placements = (value: unknown): LogRecord[] => [
  message(value),
  message("a").attribute(value),
  info("a {0}", { parameters: [value] }),
  info("a", { parameters: [value] }),
  info("a", { fields: { value } }),
  info("a", { thrown: value }),
  info("a", { thrown: new Error("outer", { cause: value }) }),
  info("a", { thrown: new AggregateError([value]) }),
  message(message(value)),
];

class Account {
  readonly password = SECRET;
  toString() {
    return `account with ${this.password}`;
  }
}

class Hidden {
  readonly #password = SECRET;
  toJSON() {
    return { password: this.#password };
  }
}

class Mixed {
  readonly #name = "ann";
  readonly password = SECRET;
  toString() {
    return `${this.#name}:${this.password}`;
  }
}

function cyclic() {
  const child = new (class Child {})();
  const parent = { child, password: SECRET };
  return Object.assign(child, { parent }).parent;
}

describe("a key is removed from every place in a record", () => {
  test.each<[string, unknown]>([
    ["a nested object, in another case", { a: [{ b: { PassWord: SECRET } }] }],
    ["a Map in a Set", new Set([new Map([["password", SECRET]])])],
    ["a Map of another realm", runInNewContext(`new Map([["password", "${SECRET}"]])`)],
    ["an object without a prototype", Object.assign(Object.create(null), { password: SECRET })],
    ["a frozen object", Object.freeze({ password: SECRET })],
    ["a getter", Object.defineProperty({}, "password", { enumerable: true, get: () => SECRET })],
    ["an instance that prints it", new Account()],
    ["an instance that prints it with a private field", new Mixed()],
    ["the result of toJSON", new Hidden()],
    ["an error's property", Object.assign(new Error("e"), { config: { password: SECRET } })],
    ["a cycle", cyclic()],
    ["a __proto__ key", JSON.parse(`{"__proto__":{"password":"${SECRET}"}}`)],
    ["a query string", `GET /?user=a&password=${SECRET}&b=1`],
    ["JSON in text", JSON.stringify({ password: `a "b" ${SECRET}` })],
    ["JSON in JSON", JSON.stringify({ body: JSON.stringify({ password: `a ${SECRET}` }) })],
    ["JSON with spaces", `{"password" :  "${SECRET}"}`],
    ["a list in JSON", JSON.stringify({ password: ["a]", SECRET] })],
    ["an object in JSON in JSON", JSON.stringify([JSON.stringify({ password: { a: "}", now: SECRET } })])],
    ["an object in JSON that is cut short", `{"password": {\n"now": "${SECRET}`],
    [
      "console.log's text for an instance",
      inspect({
        password: new (class Pin {
          now = SECRET;
        })(),
      }),
    ],
    ["console.log's text for a Map", inspect(new Map([["password", SECRET]]))],
    ["a list of names and values", ["Host", "a", "Password", SECRET]],
    ["a command's arguments", ["-v", "--password", SECRET]],
    ["an object with a name and a value", [{ name: "password", value: SECRET }]],
    ["a settings file", `password = ${SECRET}`],
    ["a header", `Password: Bearer ${SECRET} password=Basic ${SECRET}`],
    ["a value that starts with a bracket", `password=[a]${SECRET}`],
    ["console.log's text, in colour", inspect({ password: SECRET }, { colors: true })],
  ])("%s", (_name, value) => {
    const redact = redactor({ keys: ["password"] });
    for (const record of placements(value)) {
      const before = everyView(record);
      expect(everyView(redact(record))).not.toContain(SECRET);
      expect(everyView(record)).toBe(before);
    }
  });

  test("and the text around its value stays, also when redacted again", () => {
    const redact = redactor({ keys: ["pin"] });
    const once = redact(message('{"pin":{"a":[1]},"b":2} pin=[1]&c=3 bad pin: too short'));
    const expected = '{"pin":[redacted],"b":2} pin=[redacted]&c=3 bad pin: too short';
    expect([once.content, redact(once).content]).toEqual([expected, expected]);
  });

  test("at any depth of any data", () => {
    const redact = redactor({ keys: [/^pass/g] });
    const layers = fc.array(fc.tuple(fc.boolean(), fc.string(), fc.jsonValue({ maxDepth: 1 })), { maxLength: 40 });
    const property = fc.property(layers, (path) => {
      const value = path.reduce<unknown>(
        (inner, [asList, key, sibling]) => (asList ? [sibling, inner] : { sibling, [key]: inner }),
        { passphrase: SECRET },
      );
      return !everyView(redact(message(value))).includes(SECRET);
    });
    fc.assert(property, { seed: 4, numRuns: 100 });
  });
});

describe("a pattern is removed from every place in a record", () => {
  test.each<[string, unknown]>([
    ["text, each time", `${SECRET} and ${SECRET}`],
    ["text split by a colour code", "hun\x1b[0mter2"],
    ["an error's message and stack", new TypeError(`bad ${SECRET}`)],
    ["a DOMException", new DOMException(SECRET)],
    ["a URL", new URL(`db://ann:${SECRET}@example.test`)],
    ["a key", { [SECRET]: 1 }],
    ["a symbol", Symbol(SECRET)],
    ["the failure of a getter", Object.defineProperty({}, "a", { enumerable: true, get: () => JSON.parse(SECRET) })],
  ])("%s", (_name, value) => {
    const redact = redactor({ patterns: [/hunter\d/y] });
    for (const record of placements(value)) expect(everyView(redact(record))).not.toContain(SECRET);
  });

  test("a number, and text that only the filled-in message has", () => {
    const options = { patterns: [/\d{16}/, /token \S+/], censor: "$&" };
    const record = info("token {0} used", { parameters: ["abc"], fields: { card: 4111111111111111, n: 1 } });
    expect(json(options, record)).toMatchObject({ msg: "$& used", card: "$&", n: 1 });
  });
});

test("paths name one place each", () => {
  const fields = { card: 1, user: { card: 2 }, items: [{ code: 3, id: 4 }], headers: { "x.y": 5 }, list: [6, 7] };
  const paths = ["user.card", "items[*].code", 'headers["x.y"]', "list[1]", "err.message", "absent.key"];
  const output = json({ paths, censor: "x" }, info("a", { fields, thrown: new Error(SECRET) }));
  expect(output).toMatchObject({ card: 1, user: { card: "x" }, items: [{ code: "x", id: 4 }], list: [6, "x"] });
  expect(output).toMatchObject({ headers: { "x.y": "x" }, err: { stack: expect.stringMatching(/^Error: x\n/) } });
  expect(output).not.toHaveProperty("absent");
});

test.each(["err", "err.message"])("the path %s masks a message that repeats the error's", (path) => {
  const record = info(`Uncaught: ${SECRET}`, { thrown: new Error(SECRET) });
  expect(json({ paths: [path] }, record).msg).toBe("Uncaught: [redacted]");
});

test("what holds no secret stays as it is", () => {
  const values = [new Error("e"), new URL("file:///a"), new Date(), Buffer.from("a")];
  const record = info("bad password: {0}", { parameters: values, loggerName: "a", fields: { list: [1, undefined] } });
  const redacted = redactor({ keys: ["password"] })(record);
  expect(redacted).toBe(record);
});

test("a logger's name, and a parameter that follows a key, are covered", () => {
  const record = info("my pin:", { parameters: ["two words"], loggerName: "user.ann@example.test" });
  const output = json({ keys: ["pin"], patterns: [/\w+@[\w.]+/] }, record);
  expect(output).toMatchObject({ msg: "my pin: [redacted]", logger: "user.[redacted]" });
});

test("a secret that is added to an object after the call does not reach a sink that keeps the record", () => {
  const kept: LogRecord[] = [];
  const user = {};
  redacting({ keys: ["password"] }, { log: (record) => kept.push(record) }).log(info("a", { fields: { user } }));
  Object.assign(user, { password: SECRET });
  expect(kept[0].fields).toEqual({ user: {} });
});

test("a redacted error or instance keeps its class", () => {
  const redact = redactor({ keys: ["password"], patterns: [/hunter2/] });
  const { content, thrown } = redact(info(new Account(), { thrown: new RangeError(SECRET) }));
  expect([content instanceof Account, String(content)]).toEqual([true, "account with [redacted]"]);
  expect([thrown instanceof RangeError, String(thrown)]).toEqual([true, "RangeError: [redacted]"]);
});

test("what is too large to inspect is cut rather than let through", () => {
  const list = [...Array(200_000).fill(0), { password: SECRET }];
  const { content } = redactor({ keys: ["password"] })(message(Object.assign(new (class Box {})(), { list })));
  expect((content as { list: unknown[] }).list.at(-1)).toMatch(/^\[cut: \d+ more items\]$/);
});

test("a very long value in text is removed too", () => {
  const { content } = redactor({ keys: ["password"] })(message(`password="${"x".repeat(20_000_000)}" ok`));
  expect(content).toBe('password="[redacted]" ok');
});

test.each<[unknown, string]>([
  [undefined, "needs an object of options"],
  [{ key: ["a"] }, 'no option "key"'],
  [{ keys: "a" }, "keys must be an array"],
  [{ patterns: ["a"] }, "regular expressions"],
  [{ paths: ["a..b"] }, 'Bad redaction path "a..b"'],
  [{ censor: 1 }, "censor must be a string"],
])("%j is refused", (options, reason) => {
  expect(() => redactor(options as RedactionOptions)).toThrow(reason);
});
