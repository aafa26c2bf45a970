import { parseLine } from "@logweave/parse";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

const T = "2026-03-20 05:12:17";
const ISO = "2026-03-20T05:12:17.123Z";

// Each row has the line, and then its level, name, message and fields. "-" stands for none.
// biome-ignore format: one line for each logger
const LINES: [string, string, string, string, object?][] = [
  ["20 Dec 05:12:17 - [error] [function:boom] Error: kaboom", "SEVERE", "function:boom", "Error: kaboom"],
  ["20 Dec 05:12:17 - [info] Node-RED version: v4.0.0", "INFO", "-", "Node-RED version: v4.0.0"],
  ["\x1b[32m[Nest] 42  - \x1b[39m12/20/2026, 5:12:17\u202fAM \x1b[32m    LOG\x1b[39m [App] up +2ms", "INFO", "App", "up", { pid: 42, elapsed: "+2ms" }],
  ["[Nest] 4242  - 20.12.2026, 05:12:17   FATAL db is gone", "FATAL", "-", "db is gone", { pid: 4242 }],
  ["[Nest] 4242  - 12/20/2026, 5:12:17 AM VERBOSE [Orders] status: ok", "FINE", "Orders", "status: ok", { pid: 4242 }],
  [`${T},123 - shop.db - WARNING - slow - very`, "WARNING", "shop.db", "slow - very"],
  [`${T},123 root         INFO     started`, "INFO", "root", "started"],
  [`${T},123 [ERROR] db: connection lost`, "SEVERE", "db", "connection lost"],
  [`${T},123 CRITICAL shop.db pool is gone`, "FATAL", "shop.db", "pool is gone"],
  [`${T},123 INFO config.json was read`, "INFO", "-", "config.json was read"],
  [`${T},123:INFO:shop:opened pool`, "INFO", "shop", "opened pool"],
  ["WARNING:root:disk low", "WARNING", "root", "disk low"],
  ['INFO:     127.0.0.1:5000 - "GET / HTTP/1.1" 200 OK', "INFO", "-", '127.0.0.1:5000 - "GET / HTTP/1.1" 200 OK'],
  [`[${T} +0000] [123] [INFO] Listening at: http://a (123)`, "INFO", "-", "Listening at: http://a (123)", { pid: 123 }],
  [`[${T},123] ERROR in app: Exception on / [GET]`, "SEVERE", "app", "Exception on / [GET]"],
  [`[${T},123: WARNING/MainProcess] lost`, "WARNING", "MainProcess", "lost"],
  [`[${ISO}] {task.py:12} INFO - Marking task`, "INFO", "-", "Marking task", { caller: "task.py:12" }],
  [`[W ${T}.123 ServerApp] No browser`, "WARNING", "ServerApp", "No browser"],
  [`${T}.123 | SUCCESS  | __main__:<module>:3 - done`, "INFO", "__main__", "done", { caller: "__main__:<module>:3" }],
  [`${T} [warning  ] low disk          [shop] free=3 path='/a b'`, "WARNING", "shop", "low disk", { free: 3, path: "/a b" }],
  ["/a/x.py:3: UserWarning: careful", "WARNING", "-", "UserWarning: careful", { caller: "/a/x.py:3" }],
  ["05:12:17.123 [main] DEBUG com.shop.Db - opened", "FINE", "com.shop.Db", "opened", { thread: "main" }],
  [`${T},123 WARN  [org.shop.Db] (main) careful`, "WARNING", "org.shop.Db", "careful", { thread: "main" }],
  [`${ISO}  INFO 123 --- [shop] [      main] o.s.Tomcat      : Up`, "INFO", "o.s.Tomcat", "Up", { pid: 123, thread: "main", tags: ["shop"] }],
  ["26/12/20 05:12:17 INFO SparkContext: Running", "INFO", "SparkContext", "Running"],
  ["[05:12:17] [Server thread/WARN]: Can't keep up", "WARNING", "-", "Can't keep up", { thread: "Server thread" }],
  ["20 12 2026 06:12:13.633:WARN [karma]: No browser", "WARNING", "karma", "No browser"],
  ["2026/12/20 05:12:17 main.go:12: listening", "-", "-", "listening", { caller: "main.go:12" }],
  ["2026/12/20 05:12:17 error connecting to db", "-", "-", "error connecting to db"],
  ['2026/12/20 05:12:17 WARN slow ms=120 table="a b"', "WARNING", "-", "slow", { ms: 120, table: "a b" }],
  [`${ISO}\tINFO\tshop\tdb/pool.go:12\topened\t{"size": 3}`, "INFO", "shop", "opened", { caller: "db/pool.go:12", size: 3 }],
  [`${ISO}\tINFO\tstarted\t{"size": 3}`, "INFO", "-", "started", { size: 3 }],
  [`ERRO[${ISO}] failed          error="boom"`, "SEVERE", "-", "failed", { error: "boom" }],
  ["5:12AM INF started port=80", "INFO", "-", "started", { port: 80 }],
  ['E1220 05:12:17.123456   123 pod.go:12] "Sync failed" pod="a"', "SEVERE", "-", "Sync failed", { pid: 123, caller: "pod.go:12", pod: "a" }],
  [`[${ISO} ERROR shop::db] failed`, "SEVERE", "shop::db", "failed"],
  [`${ISO}  WARN request{id=1}: shop::db: slow ms=3`, "WARNING", "shop::db", "slow", { tags: ["request{id=1}"], ms: 3 }],
  ["E, [2026-12-20T05:12:17.123456 #123] ERROR -- shop: failed", "SEVERE", "shop", "failed", { pid: 123 }],
  ["[05:12:17 WRN] slow", "WARNING", "-", "slow"],
  [`${T}.1234|WARN|Shop.Db|slow query`, "WARNING", "Shop.Db", "slow query"],
  [`[${ISO}] app.ERROR: failed {"id":1} []`, "SEVERE", "app", "failed", { id: 1 }],
  [`[${T}] local.INFO: started [] []`, "INFO", "local", "started"],
  ["PHP Fatal error:  Out of memory", "FATAL", "-", "Out of memory"],
  ["2026/12/20 05:12:17 [emerg] 12#13: bind() failed", "FATAL", "-", "bind() failed", { pid: 12, thread: "13" }],
  [`${T}.123 UTC [77] LOG:  ready`, "INFO", "-", "ready", { pid: 77 }],
  ["[Sun Dec 20 05:12:17.123456 2026] [core:error] [pid 35] No file", "SEVERE", "core", "No file", { pid: 35 }],
  ["1:M 20 Dec 2026 05:12:17.123 # No config", "WARNING", "-", "No config", { pid: 1, role: "M" }],
  ["Dec 20 05:12:17 web1 sshd[123]: Accepted key", "-", "sshd", "Accepted key", { hostname: "web1", pid: 123 }],
  ['Dec  2 05:12:17 web1 shop: {"level":50,"msg":"x"}', "SEVERE", "shop", "x", { hostname: "web1" }],
  [`<11>1 ${ISO} web1 shop 12 - - failed`, "SEVERE", "shop", "failed", { hostname: "web1", pid: 12 }],
  ["npm warn deprecated inflight@1.0.6: leaks", "WARNING", "npm", "deprecated inflight@1.0.6: leaks"],
  ["npm ERR! code E404", "SEVERE", "npm", "code E404"],
  ["\x1b[33mwarning\x1b[39m package.json has no license", "WARNING", "-", "package.json has no license"],
  ["[db]  WARN  careful", "WARNING", "db", "careful"],
  ["[warn] [db] careful", "WARNING", "db", "careful"],
  ["[shop] › ✖  error     failed", "SEVERE", "shop", "failed"],
  [`${T}.524\tWARN\tapp.js:15\tshop\tcareful { a: 1 }`, "WARNING", "shop", "careful", { caller: "app.js:15", a: 1 }],
  [" ⨯ Failed to start", "SEVERE", "-", "Failed to start"],
  [" ⚠ Port 3000 is in use", "WARNING", "-", "Port 3000 is in use"],
  ["⨯", "SEVERE", "-", ""],
  ["error--- bad", "SEVERE", "-", "bad"],
  ["http <-- 200, user: null", "CONFIG", "-", "200, user: null"],
  ["2026-12-20T05:12:17: PM2 log: App online", "INFO", "PM2", "App online"],
  ["0|shop   | 2026-12-20T05:12:17: WARN careful", "WARNING", "-", "careful", { tag: "0|shop" }],
  ['api-1  | {"level":40,"msg":"x"}', "WARNING", "-", "x", { tag: "api-1" }],
  ["web:dev:  ⨯ boom", "SEVERE", "-", "boom", { tag: "web:dev" }],
  [`${ISO} stdout F level=warn msg=hi`, "WARNING", "-", "hi", { tag: "stdout" }],
  ["[05:12:17.123] WARN (shop/123 on web1): careful", "WARNING", "shop", "careful", { pid: 123, hostname: "web1" }],
  ["[2026-12-20T05:12:17.123] [INFO] default - hi there", "INFO", "default", "hi there"],
  [`${ISO} [shop] error: hi { a: [ 1, 'b' ], c: [Object] }`, "SEVERE", "shop", "hi", { a: [1, "b"], c: "[Object]" }],
  [`${ISO} express:router dispatching GET /`, "FINE", "express:router", "dispatching GET /"],
  ["  \x1b[38;5;33;1mdb \x1b[0mquery \x1b[38;5;33m+2ms\x1b[0m", "FINE", "db", "query", { elapsed: "+2ms" }],
  ["NET 4242: connect", "FINE", "net", "connect", { pid: 4242 }],
  ["(node:42) [DEP0005] DeprecationWarning: old", "WARNING", "node", "DeprecationWarning: old", { pid: 42, code: "DEP0005" }],
  [`${T}.123 +00:00 [WRN] shop·db: Slow query`, "WARNING", "shop.db", "Slow query"],
  [`${ISO} pid=1 tid=abc WARN: low`, "WARNING", "-", "low", { pid: 1, tid: "abc" }],
  [`${ISO}\ta1b2c3d4-11aa-22bb\tERROR\tfailed`, "SEVERE", "-", "failed", { tags: ["a1b2c3d4-11aa-22bb"] }],
  [`${T} Error Connection lost`, "SEVERE", "-", "Connection lost"],
  [`${T} Error connecting to db`, "-", "-", "Error connecting to db"],
  [`${ISO} E! [outputs.db] failed`, "SEVERE", "outputs.db", "failed"],
  ["March 20th 2026, 5:12:17 am [warn] low", "WARNING", "-", "low"],
  ["shop[123]: ERROR failed", "SEVERE", "shop", "failed", { pid: 123 }],
  [`${ISO}  SEVERE  db  pool is gone  size=3`, "SEVERE", "db", "pool is gone", { size: 3 }],
  ["root        INFO     started", "INFO", "root", "started"],
  ["src/a.ts(3,5): error TS2322: No such type", "SEVERE", "-", "TS2322: No such type", { caller: "src/a.ts(3,5)" }],
  ["error[E0382]: moved", "SEVERE", "-", "[E0382]: moved"],
  ["FATAL ERROR: Reached heap limit", "FATAL", "-", "Reached heap limit"],
  ["TypeError: x is not a function", "SEVERE", "-", "TypeError: x is not a function"],
  ["W/Tag(  123): low memory", "WARNING", "Tag", "low memory", { pid: 123 }],
  ["03-20 05:12:17.123 E/Tag: failed", "SEVERE", "Tag", "failed"],
  ["E (123) wifi: failed", "SEVERE", "wifi", "failed", { uptime: 123 }],
  ["[12:34:0320/051217.123456:ERROR:gpu.cc(12)] failed", "SEVERE", "-", "failed", { pid: 12, thread: 34, caller: "gpu.cc(12)" }],
  ["(gedit:12): Gtk-WARNING **: 05:12:17.123: no display", "WARNING", "Gtk", "no display", { program: "gedit", pid: 12 }],
  ["E: Unable to locate package x", "SEVERE", "-", "Unable to locate package x"],
  ["*** WARNING *** disk low", "WARNING", "-", "disk low"],
  ["**ERROR**: failed", "SEVERE", "-", "failed"],
  ["==> WARNING: disk low", "WARNING", "-", "disk low"],
  ["🚨 [ERROR] failed", "SEVERE", "-", "failed"],
  [`${ISO} 🔴 error: failed`, "SEVERE", "-", "failed"],
  [`${ISO} INFO 🚀 started`, "INFO", "-", "🚀 started"],
  ["WARN> slow", "WARNING", "-", "slow"],
  ["WARN => slow", "WARNING", "-", "slow"],
  ["(WARN) slow", "WARNING", "-", "slow"],
  ["{WARN} slow", "WARNING", "-", "slow"],
  ["[db:warn] slow", "WARNING", "db", "slow"],
  ["2026-03-20 WARN slow", "WARNING", "-", "slow", { tags: ["2026-03-20"] }],
  [`${T}.123456 [ 123 ] {} <Error> Application: failed`, "SEVERE", "-", "Application: failed", { pid: 123 }],
  [`${T} 0 [Note] started`, "INFO", "-", "started", { tags: ["0"] }],
  [`${ISO} <warn> app.js:7 (Object.<anonymous>) slow`, "WARNING", "-", "slow", { caller: "app.js:7", tags: ["Object.<anonymous>"] }],
  [`${ISO} <warn> : () slow`, "WARNING", "-", "slow"],
  [`[${T}.354] [warn]  (db) slow`, "WARNING", "db", "slow"],
  ["error Command failed with exit code 1.", "SEVERE", "-", "Command failed with exit code 1."],
  ["a.c:1:26: note: declared here", "INFO", "-", "declared here", { caller: "a.c:1:26" }],
  ["npm error code E404", "SEVERE", "npm", "code E404"],
  ["db WARN pool is full", "WARNING", "db", "pool is full"],
  ["shop-api ERR! in the pool", "SEVERE", "shop-api", "in the pool"],
  ["CRITICAL DB is gone", "FATAL", "-", "DB is gone"],
  ["CRITICAL ECONNRESET from db", "FATAL", "-", "ECONNRESET from db"],
  ["ERROR POST request failed", "SEVERE", "-", "POST request failed"],
  ["[main] WARN db - slow", "WARNING", "db", "slow", { thread: "main" }],
  ["⚡ warning shop·db        Slow query", "WARNING", "shop.db", "Slow query"],
  [`[${ISO}]  WARN: shop/123 on web1: slow`, "WARNING", "shop", "slow", { pid: 123, hostname: "web1" }],
  ["05:12:17.123 (db) › opened", "-", "db", "opened"],
  ["[05:12:17.123]   12ms error #db: failed", "SEVERE", "db", "failed", { tags: ["12ms"] }],
  ["db: 2026/03/20 05:12:17 pool.go:5: WARN slow", "WARNING", "db", "slow", { caller: "pool.go:5" }],
  ["Mar 20 05:12:17 web1 shop [12]: up", "-", "shop", "up", { hostname: "web1", pid: 12 }],
  ["[03/20/26 05:12:17] INFO     opened        pool.py:4", "INFO", "-", "opened", { caller: "pool.py:4" }],
  ["× failed", "SEVERE", "-", "failed"],
  ["‼ slow", "WARNING", "-", "slow"],
  ["::warning::50%25 of 100%, a%0Ab %250A", "WARNING", "-", "50% of 100%, a\nb %0A"],
  ["::error file=a.js,line=3,title=A%3A b%2C c::no std::map", "SEVERE", "-", "no std::map", { file: "a.js", line: 3, title: "A: b, c" }],
  ["{ message: 'slow', level: 'warn', ms: 3 }", "WARNING", "-", "slow", { ms: 3 }],
  ['{"@fields":{"level":"warn","ms":3},"@message":"slow"}', "WARNING", "-", "slow", { ms: 3 }],
  [`${ISO} [shop.db#warn] slow`, "WARNING", "shop.db", "slow"],
  ["[W 260320 05:12:17 <stdin>:1] slow", "WARNING", "-", "slow", { tags: ["<stdin>:1"] }],
  [` | WARNING     ${T}   slow`, "WARNING", "-", "slow"],
  [" Warn       #db  slow query", "WARNING", "db", "slow query"],
  ["[05:12:17.123] warn  #db: slow", "WARNING", "db", "slow"],
  ["WARN #general is full", "WARNING", "-", "#general is full"],
  [" WARN  db : slow", "WARNING", "db", "slow"],
  ['{"_logLevel":"warn","msg":"slow"}', "WARNING", "-", "slow"],
  ['cart {"items":2}', "-", "-", "cart", { items: 2 }],
];

test.each(LINES)("%j", (line, level, name, message, fields = undefined) => {
  const event = parseLine(line);
  expect([event.level?.name ?? "-", event.name ?? "-", event.message, event.fields]).toEqual([
    level,
    name,
    message,
    fields,
  ]);
});

test.each([
  "0 errors found",
  "Error handling is on",
  "Errors: 0",
  "error: null",
  "DEBUG mode is on",
  "ERROR HANDLING IS ON",
  "Warning signs were ignored",
  "Log level: DEBUG",
  "Status: ERROR",
  "info about the thing",
  "3 ERROR lines were found",
  "- ERROR is the default",
  "The build printed [error] twice",
  "HTTP 404: Not Found",
  "PORT 3000: in use",
  "TRACE /orders HTTP/1.1",
  "12:30 lunch",
  "00:00:05 elapsed",
  `${T} is the deadline`,
  "2026-12-20 was a Sunday",
  "PORT=3000 NODE_ENV=dev",
  "level=3",
  "[object Object]",
  "[1/3] Resolving packages",
  "[vite] connected",
  "FAIL src/a.test.ts",
  "config: loaded",
  "NOTE: see the docs",
  "I am here",
  "total | 5",
  "  ⨯ agentUpgrade",
  "cart { id: 3 }",
  "{not json}",
  "[1,2,3]",
  "=== Error handling ===",
  "*** ERROR ***",
  "## Warning signs",
  "🚀 Server started",
  "ERROR  COUNT  RATE",
  "I/O: 3 reads",
  "W/O tax: 3",
  "E: 2.718",
  "[start:debug] listening",
  "error => report(error)",
  "debug> cont",
  "DEBUG=*,-db node app.js",
  "npm config set fund false",
  `| ERROR | ${T} | 3 |`,
  "Error     Count  Rate",
  "CRITICAL PATH analysis done",
  "use WARN sparingly",
  "pass DEBUG to the child",
  "raised ERROR twice",
  "the INFO stream",
  "db error rate is low",
  "              INFO may be a list",
  "  info|i [options]  Prints the versions",
  "  ✔ error: is printed in red",
  "[http]",
  "## [log](docs/log.md) and its options",
  "pool.level() -> INFO   // the default",
  "// => ERROR failed",
  `deadline: ${T} for all`,
  "::group::Build",
  "{ message: 'hi', level: 'gold' }",
  "20260320-051217.log was written",
])("%j is not a prefix", (line) => {
  expect(parseLine(line)).toEqual({ message: line });
});

test.each([
  ["2026-03-20T05:12:17.123456+02:00", "2026-03-20T03:12:17.123Z"],
  ["2026-03-20 05:12:17,5 -0130", "2026-03-20T06:42:17.500Z"],
  ["20/Mar/2026:05:12:17 +0000", "2026-03-20T05:12:17.000Z"],
  ["Fri, 20 Mar 2026 05:12:17 GMT", "2026-03-20T05:12:17.000Z"],
  ["Fri Mar 20 05:12:17 PDT 2026", "2026-03-20T12:12:17.000Z"],
  ["1/2/2026, 12:00:01 AM UTC", "2026-01-02T00:00:01.000Z"],
  ["1.2.2026 12:00:01 UTC", "2026-02-01T12:00:01.000Z"],
  ["4/3/2026 12:00:01 UTC", "2026-03-04T12:00:01.000Z"],
  ["Dec 31 23:59:59 UTC", "2025-12-31T23:59:59.000Z"],
  ["23:00:00Z", "2026-03-03T23:00:00.000Z"],
  ["20260320T051217Z", "2026-03-20T05:12:17.000Z"],
  ["2026-03-20_05-12-17.250+0100", "2026-03-20T04:12:17.250Z"],
  ["1772625600.25", "2026-03-04T12:00:00.250Z"],
])("reads the time %s", (time, expected) => {
  vi.useFakeTimers({ now: Date.parse("2026-03-04T12:30:00Z") });
  expect(parseLine(`${time} INFO hi`)).toMatchObject({ millis: Date.parse(expected), message: "hi" });
});

test("a time without a zone is local", () => {
  expect(parseLine(`${T} INFO hi`).millis).toBe(new Date(2026, 2, 20, 5, 12, 17).getTime());
});

test("a plain name is debug's or debuglog's if its variable asks for it", () => {
  const lines = [`${ISO} worker started`, "SHOP 4242: started"];
  expect(lines.map((line) => parseLine(line).level)).toEqual([undefined, undefined]);
  vi.stubEnv("DEBUG", "db,work*");
  vi.stubEnv("NODE_DEBUG", "shop");
  expect(lines.map((line) => parseLine(line))).toMatchObject([
    { level: { name: "FINE" }, name: "worker", message: "started", requested: true },
    { level: { name: "FINE" }, name: "shop", message: "started", requested: true },
  ]);
});

test("a pattern comes before the built-in rules, and its other groups are fields", () => {
  const patterns = ["^<(?<logger>\\w+)/(?<level>\\w+)> #(?<job>\\d+) ", "/^x (?<time>\\S+) (?<message>.*)/i"];
  expect(parseLine("<db/audit> #7 ERROR seen", { patterns })).toMatchObject({
    level: { name: "AUDIT", value: 800 },
    name: "db",
    message: "ERROR seen",
    fields: { job: 7 },
  });
  expect(parseLine(`X ${ISO} hi`, { patterns })).toEqual({ millis: Date.parse(ISO), message: "hi" });
  expect(parseLine("WARN other", { patterns }).message).toBe("other");
});

test.each([
  [{ patterns: ["("] }, "patterns[0]: Invalid regular expression"],
  [{ patterns: ["^\\w+"] }, "needs a named group"],
  [{ patterns: "x" }, "must be a list"],
  [{ loggerField: "" }, "loggerField must be"],
  [{ pattern: [] }, 'no option "pattern"'],
])("refuses %j", (options, problem) => {
  expect(() => parseLine("", options as never)).toThrow(problem);
});

test.each([
  [`${ISO} [worker 7] audit: paid {"id":1}`, { level: "audit" }, "[worker 7] paid", { id: 1 }],
  [`[${T}] [WARN] db - slow ms=3`, { level: "WARN", name: "db" }, "slow", { ms: 3 }],
  [`${ISO} [db] warn: slow`, { level: "warn" }, "[db] slow", undefined],
  ["warn low disk", { level: "warn" }, "low disk", undefined],
  ["error in db", { level: "error", message: "error in db" }, "error in db", undefined],
  [`${ISO} info: try n=3 {"id":1}`, { level: "info", message: "try n=3" }, "try n=3", { id: 1 }],
  ["paid id=1", { level: "info" }, "paid", { id: 1 }],
  [`${ISO} info: [error] retry n=3`, { level: "info", message: "[error] retry n=3" }, "[error] retry n=3", undefined],
  ['{"level":"info","message":"hi","logger":"x"}', { level: "info" }, "hi", { logger: "x" }],
])("with known parts, %j loses only those", (line, known, message, fields) => {
  const event = parseLine(line, undefined, known);
  expect([event.message, event.fields]).toEqual([message, fields]);
});
