import { inspect } from "node:util";
import { LineParser, type ParsedEvent, parseLine } from "@logweave/parse";
import fc from "fast-check";
import { expect, test } from "vitest";

/** PARSE_FUZZ=100 runs a hundred times as many cases, and PARSE_SEED chooses others. */
const runs = (count: number) => ({
  seed: Number(process.env.PARSE_SEED ?? 1),
  numRuns: count * Number(process.env.PARSE_FUZZ ?? 1),
});

function eventsOf(...chunks: string[]): ParsedEvent[] {
  const events: ParsedEvent[] = [];
  const parser = new LineParser((event) => events.push(event), { wait: Infinity });
  for (const chunk of chunks) parser.write(chunk);
  parser.end();
  return events;
}

const all = (value: unknown): string =>
  JSON.stringify(value, (_, member) =>
    member instanceof Error ? Object.getOwnPropertyNames(member).map((key) => [key, member[key as never]]) : member,
  );

// Pieces of many loggers' lines. Each § becomes a word that occurs once.
const PIECES = [
  ...[
    "§",
    "§",
    "§:",
    "[§]",
    "\n[api] ",
    "(§)",
    "(§):",
    "§.a",
    "§::b",
    "§=1",
    "a=§",
    'a="§ x"',
    "msg=§",
    "level=warn",
    "err=§",
    "{§}",
    "§.go:1",
  ],
  ...[
    "2026-03-20T05:12:17.123Z",
    "2026-03-20 05:12:17",
    "Mar 20 05:12:17",
    "[05:12:17]",
    "INFO",
    "ERROR",
    "error:",
    "[warn]",
    "⨯",
    "12",
  ],
  ...[
    "-",
    "|",
    ":",
    "---",
    "{",
    "}",
    "[",
    "]",
    '"',
    "'",
    ",",
    "\t",
    " ",
    "\x1b[31m",
    "\r",
    "0|app |",
    "[0]",
    "npm",
    "in",
    "+2ms",
  ],
  ...[
    '{"level":30,"msg":"§","§":1}',
    '{"a":"§"}',
    "{ a: '§' }",
    "{ §: [Object] }",
    "Error: §",
    "§Error:",
    "NET 12:",
    "INFO:§:",
  ],
  ...[
    "\n",
    "\n",
    "\n",
    "\n\n",
    "\n  §",
    "\n    at § (a.js:1:1)",
    "\n    at § (a.js:1:1) {\n  a: '§'\n}",
    "\n    §: 1",
    "\nError: §",
  ],
  ...[
    "\nTraceback (most recent call last):",
    '\n  File "§", line 1',
    "\nCaused by: §",
    "\n/§.js:1\n§\n^",
    "\nNode.js v20.1.0",
  ],
  ...[
    "\npanic: §",
    "\ngoroutine 1 [running]:",
    "\n\t/§.go:5",
    "\ninfo: §[1]",
    "\nMar 20, 2026 5:12:17 AM § main",
    "\nINFO: §",
    "\nnpm warn ",
    "\nnpm warn § {\nnpm warn ",
    "\n::error a=§::",
    "\n=ERROR REPORT==== 20-Mar-2026::05:12:17 ===\n",
    "\n2026-03-20 05:12:17 [§] DETAIL:  ",
    "\n╭─ Traceback (most recent call last) ─╮\n│ §",
    "\n{ level: 'info', message: '§' }",
    "§/12 on §: ",
    "§:warn",
    "[§ warn]:",
    "Bad § error: ",
    "\n[error] > 1 | §",
    "\n  console.warn\n    §",
  ],
];
const texts = fc
  .array(fc.tuple(fc.constantFrom(...PIECES), fc.constantFrom(" ", " ", "")), { maxLength: 14, size: "max" })
  .map((pieces) => {
    let count = 0;
    return pieces
      .flat()
      .join("")
      .replaceAll("§", () => `zq${count++}x`);
  });

test("no word is lost, and no blank event is made", () => {
  fc.assert(
    fc.property(texts, (text) => {
      const events = eventsOf(text);
      const known = { level: "info", name: "db" };
      for (const found of [events, parseLine(text), parseLine(text, undefined, known)].map(all)) {
        expect((text.match(/zq\d+x/g) ?? []).filter((word) => !found.includes(word))).toEqual([]);
      }
      expect(events.filter((event) => Object.values(event).every((part) => !part))).toEqual([]);
    }),
    runs(1000),
  );
});

test("the events do not depend on where the stream is cut", () => {
  fc.assert(
    fc.property(texts, fc.nat(), (text, at) => {
      const cut = at % (text.length + 1);
      const timeless = (events: ParsedEvent[]) => all(events.map((event) => ({ ...event, millis: 0 })));
      expect(timeless(eventsOf(text.slice(0, cut), text.slice(cut)))).toBe(timeless(eventsOf(text)));
    }),
    runs(300),
  );
});

test("any text is read without throwing", () => {
  const json = fc.dictionary(
    fc.constantFrom(
      "level",
      "msg",
      "message",
      "time",
      "err",
      "log",
      "record",
      "data",
      "args",
      "type",
      "categoryName",
      "fields",
      "MESSAGE",
    ),
    fc.jsonValue({ maxDepth: 2 }),
  );
  fc.assert(
    fc.property(
      fc.oneof(
        fc.string({ unit: "binary" }),
        json.map((value) => JSON.stringify(value)),
      ),
      (text) => {
        expect(parseLine(text).message).toBeTypeOf("string");
      },
    ),
    runs(1000),
  );
});

test("time, level and name are read in any order and dress", () => {
  const time = fc.constantFrom(
    "2026-03-20T05:12:17.123Z",
    "2026-03-20 05:12:17,123",
    "05:12:17.123",
    "20/Mar/2026:05:12:17 +0000",
  );
  const level = fc.constantFrom(
    ["WARN", "WARNING"],
    ["WRN", "WARNING"],
    ["ERROR", "SEVERE"],
    ["CRITICAL", "FATAL"],
    ["DEBUG", "FINE"],
  );
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const dress = fc.constantFrom<(parts: string[]) => string>(
    (parts) => `${parts.map((part) => `[${part}]`).join(" ")} `,
    (parts) => `${parts.map((part) => `[${part}]`).join("")} `,
    (parts) => `[${parts.join(" ")}] `,
    ...[" - ", " | ", "|", "\t", " :: "].map((mark) => (parts: string[]) => parts.join(mark) + mark),
    (parts) => `${parts.join(" ")}: `,
  );
  fc.assert(
    fc.property(
      time,
      level,
      fc.constantFrom("shop.db", "db", "OrderService"),
      order,
      dress,
      (when, [word, expected], name, places, join) => {
        const line = `${join(places.map((place) => [when, word, name][place] as string))}Pool is full`;
        expect({ line, ...parseLine(line) }).toMatchObject({
          line,
          level: { name: expected },
          name,
          message: "Pool is full",
          millis: expect.any(Number),
        });
      },
    ),
    runs(1000),
  );
});

test("a sentence that mentions a level stays whole", () => {
  const words = fc.array(
    fc.constantFrom("error", "Error", "warning", "info", "debug", "fatal", "the", "found", "3", "in", "db", "10:30"),
    { minLength: 1, maxLength: 6 },
  );
  fc.assert(
    fc.property(words, (list) => {
      const line = `${list.join(" ")} today`;
      expect(parseLine(line)).toEqual({ message: line });
    }),
    runs(1000),
  );
});

test("an inspected object after a message comes back as fields", () => {
  const leaf = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.integer(), fc.boolean(), fc.constant(null));
  const key = fc.string().filter((name) => name !== "__proto__" && name !== "err");
  const objectOf = (value: fc.Arbitrary<unknown>) =>
    fc.dictionary(key, value, { minKeys: 1, maxKeys: 4, noNullPrototype: true });
  fc.assert(
    fc.property(objectOf(fc.oneof(leaf, fc.array(leaf), objectOf(leaf))), (fields) => {
      expect(eventsOf(`INFO paid ${inspect(fields)}\n`)).toMatchObject([{ message: "paid", fields }]);
    }),
    runs(200),
  );
});
