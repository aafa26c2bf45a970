import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Level, LogRecord, PrettyRenderer, type RecordOptions, TextRenderer } from "../index.ts";

const millis = new Date(2026, 0, 2, 3, 4, 5, 6).getTime();
const record = (content: unknown, options: RecordOptions = {}, level = Level.INFO) =>
  new LogRecord(level, content, { millis, loggerName: "shop", ...options });
const plain = new PrettyRenderer({ color: false, nameWidth: 9, width: 100 });

afterEach(() => void vi.unstubAllEnvs());

describe("PrettyRenderer", () => {
  it("aligns time, level and name, and shows fields as pairs", () => {
    expect(plain.render(record("added", { fields: { sku: "a1", note: "a b=c", size: { w: 1 } } }))).toBe(
      '03:04:05.006 INFO    shop      added  sku=a1 note="a b=c" size={w: 1}',
    );
    expect(plain.render(record("low", { loggerName: "shop.cart" }, Level.WARNING))).toBe(
      "03:04:05.006 WARNING shop.cart low",
    );
  });

  it("keeps the shape of a message of several lines, with its fields below", () => {
    expect(plain.render(record("a | b\r\n1 | 2\n", { fields: { rows: 1 } })).split("\n")).toEqual([
      "03:04:05.006 INFO    shop      a | b",
      "                               1 | 2",
      "                               rows=1",
    ]);
    const coloured = new PrettyRenderer({ color: true, nameWidth: 9 }).render(record("a\nb", { attributes: ["x"] }));
    expect(coloured.split("\n")[1]).toBe(`${" ".repeat(33)}b`);
  });

  it.each(["ready\n", "ready\r\n\r\n", "\n\nready\n  ", "\x1b[32mready\n\x1b[0m"])("shows %j as one line", (text) => {
    expect(plain.render(record(text, { fields: { n: 1 } }))).toBe("03:04:05.006 INFO    shop      ready  n=1");
  });

  it("gives a stack in the message the whole width", () => {
    expect(plain.render(record("Error: no\n    at f (a.js:1:1)\n", { fields: { n: 1 } }))).toBe(
      "03:04:05.006 INFO    shop      Error: no  n=1\n        at f (a.js:1:1)",
    );
  });

  it("puts a request and its response on one short line, and keeps what is not routine", () => {
    const req = { id: 4, method: "GET", url: "/a?b=1", query: { b: "1" }, headers: { host: "shop" }, body: { n: 1 } };
    const fields = { pid: 7, hostname: "vm", req, res: { statusCode: 200, headers: {} }, responseTime: 21.987 };
    expect(plain.render(record("done", { fields }))).toBe(
      "03:04:05.006 INFO    shop      done  GET /a?b=1 200 22 ms … req.id=4 req.body={n: 1}",
    );
    expect(plain.render(record("done", { fields: { res: { statusCode: 404 }, req: "text" } }))).toMatch(
      /done {2}404 req=text$/,
    );
    expect(new PrettyRenderer({ expand: true }).render(record("done", { fields }))).toContain("host: shop");
  });

  it("puts the fields that do not fit under the message, and breaks a long object", () => {
    const narrow = new PrettyRenderer({ color: false, nameWidth: 4, width: 44 });
    const lines = (fields: Record<string, unknown>) => narrow.render(record("m", { fields })).split("\n");
    expect(lines({ first: 12345678, second: 2, third: 3, fourth: 4 })).toEqual([
      "03:04:05.006 INFO    shop m  first=12345678",
      "                          second=2 third=3",
      "                          fourth=4",
    ]);
    expect(lines({ a: 1, list: Array(6).fill("teapots"), z: 2 })).toEqual([
      "03:04:05.006 INFO    shop m  a=1",
      "    list=[teapots, teapots, teapots,",
      "      teapots, teapots, teapots]",
      "    z=2",
    ]);
  });

  it("folds runs of frames in dependencies, but not the first frame or the application's", () => {
    const frames = [
      "query (/app/node_modules/pg/lib/client.js:1:1)",
      "a (/app/node_modules/.pnpm/pg@8/node_modules/pg/lib/a.js:1:1)",
      "b (C:\\app\\node_modules\\knex\\b.js:1:1)",
      "load (/app/orders.js:7:3)",
      "c (/app/node_modules/express/c.js:1:1)",
      "main (/app/main.js:1:1)",
      "d (file:///app/node_modules/@nestjs/core/d.js:1:1)",
      "process.processTicksAndRejections (node:internal/process/task_queues:95:5)",
    ].map((frame) => `    at ${frame}`);
    const thrown = Object.assign(new Error("no"), { stack: ["Error: no", ...frames].join("\n") });
    const lines = plain.render(record("failed", { thrown })).split("\n");
    expect(lines.slice(2).map((line) => line.slice(4))).toEqual([
      frames[0],
      "    ... 2 frames in pg, knex",
      ...frames.slice(3, 6),
      "    ... 2 frames in @nestjs/core, node",
    ]);
  });

  it("refuses a width that no record could be written in", () => {
    expect(() => new PrettyRenderer({ nameWidth: Number.POSITIVE_INFINITY })).toThrow("nameWidth must be");
  });

  it("shows an error below its record, with its causes", () => {
    const thrown = Object.assign(new TypeError("outer", { cause: new Error("inner") }), { code: "E1" });
    expect(new PrettyRenderer({ color: false, expand: true }).render(record("failed", { thrown }))).toMatch(
      /failed\n {4}TypeError: outer\n( {8}at .*\n)+ {4}\{code: E1}\n {4}Caused by: Error: inner\n {8}at /,
    );
  });

  it.each([
    [{}, true, true],
    [{}, false, false],
    [{ NO_COLOR: "1" }, true, false],
    [{ NO_COLOR: "" }, true, true],
    [{ FORCE_COLOR: "1" }, false, true],
    [{ FORCE_COLOR: "0" }, true, false],
    [{ TERM: "dumb" }, true, false],
  ])("with %j, and terminal %s, has colour: %s", (env, terminal, coloured) => {
    for (const [name, value] of Object.entries({
      NO_COLOR: undefined,
      FORCE_COLOR: undefined,
      TERM: "xterm",
      ...env,
    })) {
      vi.stubEnv(name, value);
    }
    expect(new PrettyRenderer().render(record("x"), { terminal }).includes("\x1b[")).toBe(coloured);
  });

  it.each([plain, new TextRenderer()])(
    "lets no text forge a line or drive the terminal ($constructor.name)",
    (renderer) => {
      const unit = fc.constantFrom(
        "\n",
        "\r",
        "\x1b[2J",
        "\x1b[31m",
        "\x1b",
        "[0m",
        "\x9b",
        "\b",
        "\x85",
        "\u2028",
        "\u202e",
        "x",
      );
      const property = fc.property(fc.array(unit), (units) => {
        const text = units.join("");
        const options = {
          loggerName: text,
          source: text,
          fields: { [text]: [text], req: { method: text, url: text, [`x${text}`]: new Error(text) } },
          attributes: [text],
          thrown: new Error(text),
        };
        const [first, ...rest] = renderer.render(record(text, options)).split("\n");
        expect([first, ...rest].join("")).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
        expect(rest.filter((line) => !line.startsWith("    "))).toEqual([]);
      });
      fc.assert(property, { seed: 1, numRuns: 300 });
    },
  );
});
