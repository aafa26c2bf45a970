import { format, inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { LogRecord } from "../record/log-record.ts";
import { Redactor } from "./redacting.ts";
import { type RedactionOptions, RedactionRules } from "./rules.ts";

const redactorOf = (options: RedactionOptions) => new Redactor([new RedactionRules({ censor: "#", ...options })]);
const common = redactorOf({ common: true });
const JWT = "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0.c2lnbmF0dXJl";
const PEM = `-----BEGIN RSA PRIVATE KEY-----\n${"MIIE".repeat(16)}\nhunter2=\n-----END RSA PRIVATE KEY-----`;

describe.each([
  ["common", common],
  ["keys", redactorOf({ keys: ["authorization", "cookie", "apiKey", "*password", "token"] })],
  ["expressions", redactorOf({ keys: [/^(authorization|cookie|api.?key|token)$/i, /password$/i] })],
])("%s in text", (_name, redactor) => {
  test.each([
    ["GET / HTTP/1.1\r\nCookie: a=1; b=2\r\nHost: x\r\n", "GET / HTTP/1.1\r\nCookie: #\r\nHost: x\r\n"],
    [String.raw`"GET /\r\nApi-Key: abc def\r\nHost: x"`, String.raw`"GET /\r\nApi-Key: #\r\nHost: x"`],
    ['> Authorization: Digest user="a", response="b"', "> Authorization: #"],
    ["curl -H 'Cookie: a=1; b=2' -H 'Authorization: Key abc' x", "curl -H 'Cookie: #' -H 'Authorization: #' x"],
    ["[ 'Host', 'x', 'Authorization', 'abc', 'A', 'b' ]", "[ 'Host', 'x', 'Authorization', '#', 'A', 'b' ]"],
    ['[{"name":"Cookie","value":"a=1"}]', '[{"name":"Cookie","value":"#"}]'],
    ["{ token: 123456, n: 1 }", "{ token: #, n: 1 }"],
    ["{ token: <Buffer 01 02>, n: 1 }", "{ token: #, n: 1 }"],
    ["{\n  token: 'a\\n' +\n    'b',\n  n: 1\n}", "{\n  token: '#',\n  n: 1\n}"],
    ['{\n  "token": {\n    "a": "b"\n  },\n  "n": 1\n}', '{\n  "token": #,\n  "n": 1\n}'],
    ["token: |\n  a\n  b\nn: 1", "token: #\nn: 1"],
    ["token:\n  a: b\nn: 1", "token:#\nn: 1"],
    ["DB_PASSWORD=abc API_KEY=def N=1", "DB_PASSWORD=# API_KEY=# N=1"],
    ["tool --password abc --token=def -v", "tool --password # --token=# -v"],
    ["user[password]=a&user%5Bpassword%5D=b&n=1", "user[password]=#&user%5Bpassword%5D=#&n=1"],
    ["<password>a b</password>", "<password>#</password>"],
    ["using password: hunter2 for db", "using password: # for db"],
    [JSON.stringify([JSON.stringify({ token: 'a"b', n: 1 })]), JSON.stringify([JSON.stringify({ token: "#", n: 1 })])],
  ])("%j", (text, expected) => {
    expect(redactor.text(text)).toBe(expected);
    expect(redactor.text(expected)).toBe(expected);
  });

  test.each([
    "bad password: too short",
    '{"field":"password","reason":"short"}',
    "the token has expired; tokens=3",
    "    at check (/app/token:12:3)",
  ])("%j stays", (text) => expect(redactor.text(text)).toBe(text));
});

describe("common", () => {
  test.each([
    ["postgres://app:a#b/c@d@db:5432/shop is down", "postgres://app:#@db:5432/shop is down"],
    ["redis://:abc@cache https://abc@example.test/a", "redis://:#@cache https://#@example.test/a"],
    ["sent Bearer a1.b-c and Basic YW5uOmh1bnRlcjI=", "sent Bearer # and Basic #"],
    [`got ${JWT}. Then ${JWT.replace(/\w+$/, "")} too`, "got #. Then #. too"],
    [`key ${PEM} read`, "key # read"],
    [PEM.slice(0, -30), "#"],
    ["curl -u ada:pw http://a.test:80", "curl -u ada:# http://a.test:80"],
    ["curl -sSuada:pw -U 'a:p w' --user=a:\"p w\" x", "curl -sSuada:# -U 'a:#' --user=a:# x"],
    ["curl x \\\n  -u sk_test_1: \\\n  -d a\ndocker run -u 1:1", "curl x \\\n  -u #: \\\n  -d a\ndocker run -u 1:1"],
    ["{ pass: 'a', dbPass: '12', tokens: [ 'a' ], n: 1 }", "{ pass: '#', dbPass: '#', tokens: #, n: 1 }"],
    ['{"pass":"a","tokens":{"n":1,"id":"a"},"apiKeys":["a"]}', '{"pass":"#","tokens":#,"apiKeys":#}'],
    ["/?user=ada&pass=abc&n=1 --pass abc PASS=abc", "/?user=ada&pass=#&n=1 --pass # PASS=#"],
    ["user: ada pass: abc", "user: ada pass: #"],
    ["smtp:\n  pass: abc\ntokens:\n  - abc\nn: 1", "smtp:\n  pass: #\ntokens:#\nn: 1"],
    ["API_KEY accessToken: a1, pass: token: a1", "API_KEY accessToken: #, pass: token: #"],
    ["DB_PASSWORD S01", "DB_PASSWORD #"],
    ["using API_KEY 123456 and DB_PASS aB for db", "using API_KEY # and DB_PASS # for db"],
    ["user ada\npassword   hunter2\n", "user ada\npassword   #\n"],
  ])("%j", (text, expected) => {
    expect(common.text(text)).toBe(expected);
    expect(common.text(expected)).toBe(expected);
    expect(redactorOf({ common: true, keys: [/^pin$/] }).text(text)).toBe(expected);
  });

  test.each([
    "http://localhost:3000/@vite/client file:///app/node_modules/@scope/a.js:1:2 ann@example.test",
    "missing bearer token. Bearer authentication and Basic Authentication are off",
    "auth: user signed in",
    "author=ann keyword=a eyJust one",
    "docker run -u 1000:1000 curl -u ada http://a.test:80",
    "pass: 12, fail: 0\n# pass 12\npass: 12 fail: 0\npass=true pass: 3/4 (75%)",
    "--- PASS: TestLogin (0.01s)\nPASS: t1.sh\nPASS a1.test.js\npass: adds two numbers\nsecond pass: done",
    "bypass=cache { compass: 'north' } BYPASS=all ['pass', 'fail']",
    'tokens: 512 in all, max_tokens=1.5k {"tokens":{"input":12,"cached":null}} { tokens: [ 1, 2 ] }',
    "DB_PASSWORD is not set\nJWT_SECRET missing\nset API_KEY and/or NPM_TOKEN (v2)\nAPI_KEY API_SECRET",
    "INVALID_TOKEN 401\nINVALID_TOKEN status=401\nrefreshToken 12ms\nauth v2\nUnexpected token u2\ntoken a1 has expired",
  ])("%j stays", (text) => expect(common.text(text)).toBe(text));

  test("masks `pass` and `tokens` where they hold text, and not where they count", () => {
    const texts = { pass: "1", smtpPass: Buffer.from("a"), tokens: ["a"], refresh_tokens: { a: [1, { b: "c" }] } };
    const counts = { pass: 12, Pass: true, tokens: { input: 5, ids: [1] }, maxTokens: 512, bypass: "a", apiKeys: [] };
    const map = new Map([["pass", "a"]]);
    const expected = {
      texts: { pass: "#", smtpPass: "#", tokens: "#", refresh_tokens: "#" },
      counts,
      map: new Map([["pass", "#"]]),
    };
    const fields = { texts, counts, map };
    expect(common.record(new LogRecord("INFO", "a", { fields }), false).fields).toEqual(expected);
    expect(common.value(fields)).toEqual(expected);
    expect(redactorOf({ keys: ["pin"] }).value(fields)).toBe(fields);
    expect(redactorOf({ common: true, keys: ["pass"] }).text("pass=12")).toBe("pass=#");
  });

  test("knows each of its names, as a key and in text", () => {
    const names = `password Passwd pass_phrase passwordHash DB_PASS pwd client_secret refreshToken jwt X-Api-Key
      AWS_SECRET_ACCESS_KEY privateKey auth Proxy-Authorization Set-Cookie credentials`.split(/\s+/);
    for (const name of names) expect([common.censorOf(name), common.text(`${name}=a`)]).toEqual(["#", `${name}=#`]);
    for (const name of ["author", "tokens", "key", "bypass", "passed"]) expect(common.censorOf(name)).toBeUndefined();
  });

  test.each([
    ...["eyJ", "a://", "://a:", "token: '", "token:[", "Bearer ", "token>", "<token>", '"token",', "token "],
    ...["tokens:[", "pass:", "pass=1", "tokens:\n ", "curl -u ", "curl -u 'a:", "A_TOKEN ", "\ntoken a1"],
  ])("gets through 200 kB of %j", (piece) =>
    expect(common.text(`${piece.repeat(2e5 / piece.length)} @\n\npassword=hunter2`)).not.toContain("hunter2"),
  );
});

describe("a secret that arrives a line at a time", () => {
  test.each([
    ["indented JSON", JSON.stringify({ token: { a: ["hunter2"], b: "hunter2" }, after: 1 }, null, 2)],
    ["a long value", `${JSON.stringify({ token: Array(2000).fill("hunter2") }, null, 2)}\nafter`],
    ["a string in pieces", inspect({ token: "hunter2 ".repeat(9).concat("\n").repeat(3), after: 1 })],
    ["names and values", inspect(["Cookie", "hunter2", "after", "x".repeat(80)])],
    ["a list of tokens", JSON.stringify({ tokens: ["hunter2"], after: 1 }, null, 2)],
    ["YAML", "token:\n  - hunter2\nafter: 1"],
    ["a private key", `${PEM}\nafter`],
    ["a bracket that is never closed", "token=[\n  hunter2\nafter it"],
  ])("%s", (_name, text) => {
    const records = text.split("\n").map((line) => new LogRecord("INFO", line, { source: "stdout" }));
    const output = records.map((record) => common.record(record, false).content).join("\n");
    expect(output).not.toMatch(/hunter2|MIIE/);
    expect(output).toContain("after");
  });
});

describe("arguments, before they become text", () => {
  const redactor = redactorOf({ keys: ["pin"], paths: ["user.card", "err.code"] });
  const printed = (...args: unknown[]) => format(...redactor.arguments(args));

  class Card {
    readonly #kind = "visa";
    readonly pin = 1;
    readonly number = "4111";
    [inspect.custom]() {
      return { kind: this.#kind, pin: this.pin };
    }
  }

  test.each<[unknown[], string]>([
    [[{ pin: Buffer.from("a"), user: { card: 1, id: 2 } }], "{ pin: '#', user: { card: '#', id: 2 } }"],
    [[new Map([["pin", 1]]), new Set([["pin", 1]])], "Map(1) { 'pin' => '#' } Set(1) { [ 'pin', '#' ] }"],
    [["the pin:", "two words", "pin", 1, "n:", 2], "the pin: # pin # n: 2"],
    [["%d%% of pin: %s, %s: %j", 1, "a b", "pin", {}], '1% of pin: #, pin: "#"'],
    [["--> %s %s %d %s", "GET", "/?a=pin", 200, "4ms"], "--> GET /?a=pin 200 4ms"],
    [['"%s %s" "%s"', "GET", "/reset/pin", "curl/8"], '"GET /reset/pin" "curl/8"'],
    [["/pin", 200, "http://a.test/pin", "2 kB"], "/pin 200 http://a.test/pin 2 kB"],
    [["/run/pin", "a", "/run/pin", 1234, "by=ann,pin", 1], "/run/pin # /run/pin # by=ann,pin #"],
    [["by=%s %d, GET /%s %d", "pin", 1, "pin", 200], "by=pin 1, GET /pin 200"],
    [["/a?pin=", 1, "card/pin", 2, "GET /a pin", 3, "card.pin", 4], "/a?pin= # card/pin # GET /a pin # card.pin #"],
    [["card%s %s", "pin", 1], "cardpin #"],
    [[new Card()], "{ kind: 'visa', pin: '#' }"],
    [
      [Object.defineProperty({ pin: 1 }, "a", { enumerable: true, get: () => expect.fail() })],
      "{ pin: '#', a: [Getter] }",
    ],
  ])("call %#", (args, expected) => expect(printed(...args)).toBe(expected));

  test("an error keeps its stack, and a cycle does not lead back to the secret", () => {
    const error = Object.assign(new RangeError("no"), { code: "hunter2" });
    expect(printed("pin:", error)).toBe(format("pin:", error).replace("hunter2", "#"));
    const parent = { user: { card: "hunter2" }, child: {} };
    expect(printed("%o", Object.assign(parent.child, { parent }).parent)).not.toContain("hunter2");
  });

  test("without a secret they are the very same", () => {
    const args = ["a %o", { user: { id: Number.NaN } }, new Error("e"), new Map([["a", 1]])];
    expect(redactor.arguments(args)).toBe(args);
  });
});

describe("a slow pattern", () => {
  test.each([
    [/[\w.+-]+@[\w.]+/, `${"ab12".repeat(100_000)} ann@example.test`],
    [/(.*,)+x/, "a,".repeat(50)],
    [/.*a.*a.*a.*a.*b/, "a".repeat(900)],
    [/\w*\w*\w*\w*\w*@/, "a".repeat(900)],
    [/(a+)+$/, `${"a".repeat(60)}!`],
    [/^(\w+\s?)*$/, `${"a".repeat(60)}!`],
  ])("%s has its value withheld, and the next record searched", (pattern, text) => {
    const redactor = redactorOf({ patterns: [pattern, /hunter2/] });
    const fieldsOf = (fields) => redactor.record(new LogRecord("INFO", "!", { fields }), false).fields;
    const withheld = `[withheld: ${text.length} characters not searched for secrets]`;
    expect(fieldsOf({ "!": Array(500).fill(text) })).toEqual({ "!": Array(500).fill(withheld) });
    expect(fieldsOf({ "!": `${"!\n".repeat(5000)}hunter2!` })).toEqual({ "!": `${"!\n".repeat(5000)}#!` });
  });
});

test.each([
  ["*.password", { a: { password: 1 } }],
  ["token, password", { password: 1 }],
  ["/^PASS/i", { passcode: 1 }],
  ["x-*-key", { "X-Api-Key": 1 }],
  ["contrasen\u0303a", { contraseña: 1 }],
  ["api_key", { apiKey: 1 }],
  ["user.card", { user: { card: 1 } }],
  ["user.card", { "user.card": 1 }],
])("the key %j matches in %j", (key, fields) => {
  const record = redactorOf({ keys: [key] }).record(new LogRecord("INFO", "a", { fields }), false);
  expect(JSON.stringify(record.fields)).toBe(JSON.stringify(fields).replace("1", '"#"'));
});

test("a stack is masked though its frames have been seen before, or hold the secret themselves", () => {
  const stackOf = (stack: string) =>
    (
      common.record(new LogRecord("INFO", "a", { thrown: Object.assign(new Error("a"), { stack }) }), false)
        .thrown as Error
    ).stack;
  for (const stack of ["Error: a\n    at b", "Error: token=#\n    at b", "Error: a\n    at b\nCaused by: token=#"]) {
    for (const _ of [1, 2]) expect(stackOf(stack.replace("#", "hunter2"))).toBe(stack);
  }
});
