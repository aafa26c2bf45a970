import { spawnSync } from "node:child_process";
import { inspect } from "node:util";
import { LineParser, type ParsedEvent, parseLine } from "@logweave/parse";
import { expect, test } from "vitest";

function eventsOf(text: string): ParsedEvent[] {
  const events: ParsedEvent[] = [];
  const parser = new LineParser((event) => events.push(event), { wait: Infinity });
  parser.write(text);
  parser.end();
  return events;
}

function summary({ level, message, thrown }: ParsedEvent): string {
  const error = thrown as Error | undefined;
  return `${level?.name ?? "-"} ${message}${error ? ` <${error.name}: ${error.message}>` : ""}`;
}

const T = "2026-03-20 05:12:17,123";
const AT = "    at a (a.js:1:1)\n";
const PYTHON = 'Traceback (most recent call last):\n  File "a.py", line 1, in <module>\n    f()\n';

// Each text is followed by a plain line, which must stay an event of its own.
// biome-ignore format: one line for each case
const TEXTS: [string, string, string[]][] = [
  ["a coloured stack", `\n\x1b[31mError: kaboom\x1b[39m\n${AT}`, ["SEVERE kaboom <Error: kaboom>"]],
  ["Nest's second write", `[Nest] 4  - ${T}   ERROR [Orders] failed\nError: kaboom\n${AT}`, ["SEVERE failed <Error: kaboom>"]],
  ["a stack after other news", `${T} INFO up\nError: kaboom\n${AT}`, ["INFO up", "SEVERE kaboom <Error: kaboom>"]],
  ["two errors", `Error: one\nplain\nFailed: TypeError: two\n${AT}`, ["SEVERE Error: one", "- plain", "SEVERE Failed: <TypeError: two>"]],
  ["a message of several lines", `Error: a\nb\n\nc\n${AT}`, ["SEVERE a\nb\n\nc <Error: a\nb\n\nc>"]],
  ["a class of any name", `${T} WARN retrying\nNotFound: gone\n${AT}`, ["WARNING retrying <NotFound: gone>"]],
  ["consola", `\n ERROR  kaboom\n\n${AT}\n  [cause]: inner\n\n  ${AT}\n`, ["SEVERE kaboom <Error: kaboom>"]],
  ["Nitro", ` ERROR  [request error] /a\n gone\n\n${AT}`, ["SEVERE [request error] /a\n gone <Error: [request error] /a\n gone>"]],
  ["Next.js", `⨯ Error: boom\n${AT}  2 |\n> 3 |   throw e;\n    |   ^\n  4 | } {\n  digest: '1'\n}\n`, ["SEVERE boom <Error: boom>"]],
  ["tslog", `${T}\tERROR\ta.js:1\tshop\t\n Error  kaboom\nerror stack:\n  • a.js\tf\n\ta.js:3\n`, ["SEVERE kaboom <Error: kaboom>"]],
  ["console.trace", `Trace: here\n${AT}`, ["- here <Trace: here>"]],
  ["a launcher's tags", `[0] Error: kaboom\n[0] ${AT}[1] ${AT}`, ["SEVERE kaboom <Error: kaboom>", `- [1] ${AT.trimEnd()}`]],
  ["a traceback under a tag", "[1] Traceback (most recent call last):\n[1]   File \"a\", line 1\n[1] KeyError: 1\n", ["SEVERE 1 <KeyError: 1>"]],
  ["pm2's tags", `0|app  | ${T} ERROR failed\n0|app  | ${PYTHON.replaceAll("\n ", "\n0|app  |  ")}0|app  | KeyError: 'a'\n`, ["SEVERE failed <KeyError: 'a'>"]],
  ["Python's chain", `${T} ERROR failed\n${PYTHON}KeyError: a\nb\n\nDuring handling of the above exception, another exception occurred:\n\n${PYTHON}shop.Gone\n`, ["SEVERE failed <shop.Gone: >"]],
  ["Python's crash", `${T} INFO up\n${PYTHON}ValueError: bad\n`, ["INFO up", "SEVERE bad <ValueError: bad>"]],
  ["a Python message with details", `${PYTHON}pydantic.ValidationError: 2 errors\nname\n  Field required\nage\n  Too low\n`, ["SEVERE 2 errors\nname\n  Field required\nage\n  Too low <pydantic.ValidationError: 2 errors\nname\n  Field required\nage\n  Too low>"]],
  ["a Python message whose breaks are in the source", `${T} ERROR x\n${PYTHON.replace("f()", 'raise E("a\\nb\\n\\nc")')}E: a\nb\n\nc\n`, ["SEVERE x <E: a\nb\n\nc>"]],
  ["a Python message with a list", `${T} ERROR x\n${PYTHON}E: differs:\nleft\n- a\n+ b\n`, ["SEVERE x <E: differs:\nleft\n- a\n+ b>"]],
  ["Python's syntax error", 'up\n  File "b.py", line 1\n    def f(:\n          ^\nSyntaxError: invalid syntax\n', ["- up", "SEVERE invalid syntax <SyntaxError: invalid syntax>"]],
  ["Ruby's Logger", "E, [2026-03-20T05:12:17.106404 #6] ERROR -- shop: bad (ArgumentError)\na.rb:1:in `f'\na.rb:2:in `<main>'\n", ["SEVERE bad <ArgumentError: bad>"]],
  ["Ruby's quoted source", "WARN low\na.rb:4:in `g': no foo (NoMethodError)\n\nnil.foo\n   ^^^^\n\tfrom a.rb:4:in `<main>'\n", ["WARNING low", "SEVERE no foo <NoMethodError: no foo>"]],
  ["rustc", "warning: unused\n --> a.rs:1:5\n  |\n1 | let x;\n  = note: on\n", ["WARNING unused\n --> a.rs:1:5\n  |\n1 | let x;\n  = note: on"]],
  ["a prefix on each frame", `npm ERR! Error: kaboom\nnpm ERR! ${AT}npm ERR! ${AT}`, ["SEVERE kaboom <Error: kaboom>"]],
  ["java.util.logging", "Mar 20, 2026 5:12:17 AM Shop main\nSEVERE: failed\njava.lang.IllegalStateException: a\n\tat Shop.main(Shop.java:2)\nCaused by: java.io.IOException: b\nc\n\t... 1 more\n\n", ["SEVERE failed <java.lang.IllegalStateException: a>"]],
  ["logback", `${T} ERROR a.B - failed\na.Oops: x\n\tat a.B.c(B.java:1) ~[app.jar:1.0]\n`, ["SEVERE failed <a.Oops: x>"]],
  ["Java's crash", `${T} WARN low\nException in thread "main" java.lang.Error\n\tat A.main(A.java:2)\n`, ["WARNING low", "FATAL java.lang.Error <java.lang.Error: >"]],
  ["Go's panic", "panic: boom\n[signal SIGSEGV]\n\ngoroutine 1 [running]:\nmain.(*T).f(0x0, {0x1})\n\t/a/main.go:5 +0x1d\ncreated by main.main\n\t/a/main.go:9 +0x2\nexit status 2\n", ["FATAL boom <panic: boom>"]],
  ["zap", `${T}\tERROR\tmain.go:5\tfailed\t{"a": 1}\nmain.f\n\t/a/main.go:5\nruntime.main\n\t/go/proc.go:250\n`, ["SEVERE failed <Error: failed>"]],
  ["Rust", "thread 'main' panicked at src/main.rs:2:5:\nboom\nnote: run with `RUST_BACKTRACE=1`\n", ["SEVERE boom <panic: boom>"]],
  ["Ruby", "a.rb:1:in 'f': boom (RuntimeError)\n\tfrom a.rb:2:in '<main>'\n", ["SEVERE boom <RuntimeError: boom>"]],
  [".NET", "fail: Shop.Db[0]\n      failed\n      System.Exception: boom\n         at Shop.Db.Open() in /a/Db.cs:line 3\ninfo: Shop[14]\n      up\n", ["SEVERE failed <System.Exception: boom>", "INFO up"]],
  ["PHP", "PHP Fatal error:  Uncaught Exception: boom in /a.php:3\nStack trace:\n#0 /a.php(5): f()\n#1 {main}\n  thrown in /a.php on line 3\n", ["FATAL boom in /a.php:3 <Exception: boom in /a.php:3>"]],
  ["npm's banner", "\n> job@1.0.0 start\n> node a.js\n\n> Task :a\n> Task :b\n", ["- > job@1.0.0 start\n> node a.js", "- > Task :a", "- > Task :b"]],
  ["a dump", "cart {\n  error: 'x',\n  items: [\n    1\n  ]\n}\n", ["- cart {\n  error: 'x',\n  items: [\n    1\n  ]\n}"]],
  ["indented JSON", '{\n  "level": "warn",\n  "message": "hi"\n}\n', ["WARNING hi"]],
  ["a dump with a prefix on each line", "npm warn EOLD Too old {\nnpm warn EOLD   node: '18'\nnpm warn EOLD }\nnpm warn EOLD Other\n", ["WARNING EOLD Too old", "WARNING EOLD Other"]],
  ["details with a prefix on each line", "npm error No script\nnpm error\nnpm error Try:\nnpm error   npm run\nnpm error   npm help\n", ["SEVERE No script", "SEVERE Try:\n  npm run\n  npm help"]],
  ["indented messages of separate calls", "info: Ports:\ninfo:   web 80\n", ["INFO Ports:", "INFO web 80"]],
  ["PostgreSQL's log", `${T} [771] ERROR:  no table\n${T} [771] STATEMENT:  select 1\n${T} [772] HINT:  other\n`, ["SEVERE no table\nSTATEMENT:  select 1", "- HINT:  other"]],
  ["psql", "ERROR:  no table\nLINE 1: select x\n               ^\nHINT:  Make one.\n", ["SEVERE no table\nLINE 1: select x\n               ^\nHINT:  Make one."]],
  ["Erlang's reports", "=ERROR REPORT==== 20-Mar-2026::05:12:17.123456 ===\nerror: ended with:\n{gone,[]}\n\n=CRASH REPORT==== 20-Mar-2026::05:12:17 ===\n  crasher:\n    pid: 1\n=WARNING REPORT==== 20-Mar-2026::05:12:17 ===\nDisk is low\n", ["SEVERE error: ended with:\n{gone,[]}", "SEVERE crasher:\n  pid: 1", "WARNING Disk is low"]],
  ["a workflow command with a stack", "::error::failed%0AError: kaboom%0A    at a (a.js:1:1)\n", ["SEVERE failed <Error: kaboom>"]],
  ["levels under a time that is not repeated", "[05:12:17] INFO     up\n           ERROR    failed to\n                    start\n           INFO     down\n", ["INFO up", "SEVERE failed to\n                    start", "INFO down"]],
  ["a traceback in a box", `${T} ERROR failed\n╭── Traceback (most recent call last) ──╮\n│ a.py:1 in f │\n╰──╯\nKeyError: 1\n`, ["SEVERE failed <KeyError: 1>"]],
  ["an inspected event", "{\n  level: 'error',\n  message: 'failed'\n}\n", ["SEVERE failed"]],
  ["a sentence that wraps before 'at'", "  Report it\n  at https://example.com.\n", ["-   Report it", "-   at https://example.com."]],
  ["a wrapped sentence in parentheses", "- Ends (with\n  at least two blocks)\n", ["- - Ends (with\n  at least two blocks)"]],
  ["a column of levels", " Warn       #db  slow\n Error      #db  gone\n", ["WARNING slow", "SEVERE gone"]],
  ["brackets between an error and its frames", `ERROR failed\n[job]\n${AT}`, ["SEVERE failed\n[job] <Error: failed\n[job]>"]],
  ["native frames at the margin", "FATAL ERROR: No memory\n 9: 0xa1 f() [node]\n10: 0xa2 g() [node]\n11: 0xa3  [node]\n", ["FATAL No memory <Error: No memory>"]],
  ["quoted source with a prefix on each line", "[error] a.js: Bad token\n[error] > 1 | let =\n[error]     |     ^\n[error]   2 |\n[error] b.js: Gone\n", ["SEVERE a.js: Bad token\n> 1 | let =\n    |     ^\n  2 |", "SEVERE b.js: Gone"]],
  ["quoted source in paragraphs", "[WARNING] Unused\n\n    a.js:1:4:\n      1 │ let x\n        ╵     ^\n\n  Remove it.\n\n", ["WARNING Unused\n\n    a.js:1:4:\n      1 │ let x\n        ╵     ^\n\n  Remove it."]],
  ["progress after quoted source", "warning: unused\n --> a.rs:1:5\n\n    Finished build\n", ["WARNING unused\n --> a.rs:1:5", "-     Finished build"]],
  ["a table's row after news", "INFO rows\n1 | apple\n", ["INFO rows", "- 1 | apple"]],
  ["paragraphs under an indented heading", "  Cart\n\n    is empty\n\n  Orders\n", ["-   Cart\n\n    is empty", "-   Orders"]],
  ["a test's warning with its place", `  console.warn\n    low\n\n    > 1 | f()\n        | ^\n\n  ${AT}`, [`WARNING low\n\n> 1 | f()\n    | ^\n\n${AT.slice(2, -1)}`]],
  ["a test's log with its place", `  console.log\n    hi\n\n  ${AT}`, [`INFO hi\n\n${AT.slice(2, -1)}`]],
  ["a test's log in a section", "  ● Console\n\n    console.warn\n      hi\n\n    > 1 | f()\n        | ^\n", ["-   ● Console", "WARNING hi\n\n> 1 | f()\n    | ^"]],
  ["details between a message and its frames", `ERROR failed\n  Plugin: css\n${AT}`, ["SEVERE failed\n  Plugin: css <Error: failed\n  Plugin: css>"]],
  ["a table", "┌───┐\n│ a │\n└───┘\n", ["- ┌───┐\n│ a │\n└───┘"]],
  ["indented log lines", "up\n  WARN one\n GET / 200\r\n\r\n   \n", ["- up", "WARNING one", "-  GET / 200"]],
];

test.each(TEXTS)("%s", (_, text, expected) => {
  expect(eventsOf(`${text}next\n`).map(summary)).toEqual([...expected, "- next"]);
});

test("parseLine reads a whole event as the stream does", () => {
  for (const [, text, expected] of TEXTS) {
    if (expected.length === 1 && !/^(0\||\[1\]|npm)/.test(text)) expect([summary(parseLine(text))]).toEqual(expected);
  }
});

test.each([
  ["a.js\n  1:1  error  Unused\n\n✖ 1 problem", "SEVERE"],
  ["built 2 files\n\nERROR in a.js\nNot found", "SEVERE"],
  ["Levels are written as\nERROR: text", undefined],
  ["Example:\n\n  ERROR: text", undefined],
])("the report %j stays whole, at the level %s", (text, level) => {
  const event = parseLine(text);
  expect([event.level?.name, event.message]).toEqual([level, text]);
});

test("an inspected error gives back its properties and cause", () => {
  const cause = new RangeError("inner, too");
  const error = Object.assign(new Error("outer", { cause }), { code: "E_X", detail: { ids: [1, 2] } });
  const [event, ...others] = eventsOf(`Failed: ${inspect(error)}\n`);
  expect(others).toEqual([]);
  expect(event?.thrown).toMatchObject({ message: "outer", code: "E_X", detail: { ids: [1, 2] } });
  expect(event?.thrown).toHaveProperty("cause.name", "RangeError");
  expect(event?.thrown).toHaveProperty("cause.message", "inner, too");
});

test("fields after a stack, or before it, are fields", () => {
  for (const text of [`error: Error: boom\n${AT.trimEnd()} {"id":7}`, `error: boom {"id":7}\nError: boom\n${AT}`]) {
    expect(parseLine(text)).toMatchObject({
      message: "boom",
      fields: { id: 7 },
      thrown: { stack: `Error: boom\n${AT.trimEnd()}` },
    });
  }
});

test.each([
  [
    'process.emitWarning("old"); setTimeout(() => { throw new TypeError("boom") })',
    [/^WARNING Warning: old/, "FATAL boom <TypeError: boom>"],
  ],
  ['throw "text"', ["FATAL text <Error: text>"]],
])("Node's own report of %s", (code, expected) => {
  const { stderr } = spawnSync(process.execPath, ["-e", code], { encoding: "utf8", env: {} });
  expect(eventsOf(stderr).map(summary)).toEqual(
    expected.map((each) => (typeof each === "string" ? each : expect.stringMatching(each))),
  );
});

test("flush keeps an unfinished line, and flushFinished an error without its stack", () => {
  const messages: string[] = [];
  const parser = new LineParser(({ message }) => messages.push(message), { wait: Infinity });
  parser.write("INFO one\ntw");
  expect([parser.flushFinished(), ...messages]).toEqual([false, "one"]);
  parser.write("o\nERROR three\n");
  expect([parser.flushFinished(), ...messages]).toEqual([true, "one", "two"]);
  parser.write('{"level":30,"msg":"four"}\nfive');
  parser.flush();
  expect(messages).toEqual(["one", "two", "three", "four"]);
  parser.end();
  expect(messages.at(-1)).toBe("five");
});

test("an event, and then an unfinished line, stop waiting by themselves", async () => {
  const messages: string[] = [];
  new LineParser(({ message }) => messages.push(message), { wait: 2 }).write("ERROR one\nName? ");
  await expect.poll(() => messages, { timeout: 10_000 }).toEqual(["one", "Name?"]);
});

test("an event that never ends is cut, and nothing is lost", () => {
  const events = eventsOf(`dump\n${"  x\n".repeat(10_001)}`);
  expect(events.length).toBeGreaterThan(1);
  expect(events.flatMap(({ message }) => message.match(/x/g) ?? [])).toHaveLength(10_001);
});
