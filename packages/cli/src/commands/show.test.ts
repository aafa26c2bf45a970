import { once } from "node:events";
import { appendFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { command, finished, jsonLines, lines, project, root, run, start } from "../../../../test/support/process.ts";

const show = (cwd: string, ...args: string[]) => run([command, "show", ...args], { cwd });
const messages = (stdout: string) => jsonLines(stdout).map(({ msg }) => msg);
const line = (second: number, msg: string, more = {}) =>
  `${JSON.stringify({ level: 30, time: Date.UTC(2026, 2, 1, 10, 0, second), msg, ...more })}\n`;
const recording = readFileSync(join(root, "packages/spool/fixtures/version-1.rec"));

/** Starts `show`, and gives a way to wait until it has printed a message. */
function watch(cwd: string, ...args: string[]) {
  const child = start([command, "show", ...args], { cwd });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      seen[name] += text;
    });
  }
  const ended = once(child, "close").then(() => Promise.reject(new Error(`show ended: ${seen.stderr}`)));
  ended.catch(() => {});
  const until = async (text: string, name: "stdout" | "stderr" = "stdout") => {
    while (!seen[name].includes(text)) await Promise.race([once(child[name], "data"), ended]);
  };
  return { child, seen, until };
}

test("merges files of different formats and encodings by time", async () => {
  const utf16 = Buffer.from(`\ufeff${line(3, "três").replace("\n", "\r\n")}`, "utf16le");
  const cwd = project({
    "a.log": `\ufeff${line(1, "one")}no time\n${line(8, "eight")}`,
    "b.gz": Buffer.concat([gzipSync("2026-03-01T10:00:02Z ERROR two\nError: x\n"), gzipSync("    at f (a.js:1:1)\n")]),
    le: utf16,
    be: Buffer.from(line(4, "four"), "utf16le").swap16(),
    empty: "",
  });
  const input = "time=2026-03-01T10:00:05Z level=warn msg=five";
  const result = await run([command, "show", "a.log", "b.gz", "le", "be", "empty", "-"], { cwd, input });
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(messages(result.stdout)).toEqual(["one", "no time", "two", "três", "four", "five", "eight"]);
  expect(jsonLines(result.stdout).slice(1, 3)).toMatchObject([
    { level: "INFO" },
    { level: "SEVERE", err: { message: "x" } },
  ]);
});

test("keeps the order of rotated files that meet within one millisecond", async () => {
  const cwd = project({ "a.log": line(2, "c") + line(3, "d"), "a.log.1": line(1, "a") + line(2, "b") });
  expect(messages((await show(cwd, "a.log", "a.log.1")).stdout)).toEqual(["a", "b", "c", "d"]);
});

test("ranks a level of the application's own as --custom-level says", async () => {
  const own = (level: string) => `${JSON.stringify({ time: "2026-03-01T10:00:00.000Z", level, msg: level })}\n`;
  const cwd = project({ log: ["AUDIT", "WARNING", "SEVERE", "OTHER"].map(own).join("") });
  const result = await show(cwd, "--custom-level", "AUDIT=950", "--level", "AUDIT", "log");
  expect(messages(result.stdout)).toEqual(["AUDIT", "SEVERE"]);
});

test("takes patterns, redaction and hidden fields from a configuration, and opens none of its outputs", async () => {
  const config = {
    parse: { patterns: ["^job (?<job>\\d+)/(?<level>\\w+)> "], loggerField: "unit" },
    redact: { keys: ["pin"], censor: "X" },
    hide: ["job"],
    out: "out.log",
  };
  const cwd = project({ "c.json": JSON.stringify(config), log: "job 7/warn> low unit=printer pin=1234 key=5\n" });
  const { stdout } = await show(cwd, "--config", "c.json", "--redact", "key", "log");
  expect(jsonLines(stdout)).toEqual([{ level: "WARNING", logger: "printer", msg: "low", pin: "X", key: "X" }]);
  expect(readdirSync(cwd)).not.toContain("out.log");
});

test("reads a flight recording from a file, once, and out of gzip", async () => {
  const expected = lines(readFileSync(join(root, "packages/spool/fixtures/version-1.jsonl"), "utf8"));
  const result = await show(project({ rec: recording, "rec.gz": gzipSync(recording) }), "rec", "rec", "rec.gz");
  expect(lines(result.stdout).sort()).toEqual([...expected, ...expected].sort());
});

test("filters, hides and redacts", async () => {
  const request = (second: number, msg: string, more: object) =>
    line(second, msg, { res: { statusCode: 500 }, level: 50, ...more });
  const cwd = project({
    log: [
      request(1, "early", {}),
      request(2, "kept", { pid: 1, pin: 1234, password: "hunter2" }),
      request(3, "healthz", {}),
      request(4, "fine", { res: { statusCode: 200 } }),
      request(5, "quiet", { level: 30 }),
      request(6, "db", { level: 20, unit: "db:pool" }),
      request(7, "late", {}),
    ].join(""),
  });
  const { stdout } = await show(
    cwd,
    ...["--since", "2026-03-01T10:00:02Z", "--until", "2026-03-01T10:00:07Z", "--level", "warn,db=debug"],
    ...["--where", "-healthz", "--where", "res.statusCode>=500", "--logger-field", "unit"],
    ...["--hide", "pid,res", "--redact", "pin", "--redact-common", "--format", "logfmt", "log"],
  );
  expect(lines(stdout)).toEqual([
    "time=2026-03-01T10:00:02.000Z level=error msg=kept pin=[redacted] password=[redacted]",
    "time=2026-03-01T10:00:06.000Z level=debug logger=db:pool msg=db",
  ]);
});

test("pretty output names a process only when it changes", async () => {
  const log = [1, 1, 2].map((pid) => line(1, "hi", { pid, hostname: "a", n: 1 })).join("");
  const { stdout } = await show(project({ log }), "--format", "pretty", "log");
  expect(lines(stdout).map((each) => each.split("hi  ")[1])).toEqual([
    "pid=1 hostname=a n=1",
    "n=1",
    "pid=2 hostname=a n=1",
  ]);
});

test("gives what a damaged file holds, and names the damage", async () => {
  const junk = Buffer.from(Array.from({ length: 60 }, (_, index) => 128 + index));
  const packed = gzipSync(line(9, "packed"));
  const cwd = project({
    log: Buffer.concat([
      Buffer.from(`${"\0".repeat(100_000)}${line(1, "after a hole")}`),
      junk,
      Buffer.from(`\n${line(2, "torn").slice(0, 20)}${line(3, "restarted")}`),
      junk,
      Buffer.from(line(4, "after junk")),
      Buffer.from("INFO caf\xe9 is open\n", "latin1"),
      Buffer.from('{"level":30,"msg":"la'),
    ]),
    "cut.gz": packed.subarray(0, -4),
    binary: junk,
    "a.zst": Buffer.from("28b52ffd00", "hex"),
  });
  const { stdout, stderr, status } = await show(cwd, "log", "cut.gz", "binary", "a.zst", "missing", ".");
  expect(messages(stdout)).toEqual([
    ...[
      "after a hole",
      '{"level":30,"time":1',
      "restarted",
      "after junk",
      "caf\ufffd is open",
      '{"level":30,"msg":"la',
      "packed",
    ],
  ]);
  expect(lines(stderr.replaceAll("logweave: ", "")).sort()).toEqual([
    "Cannot read .: it is a folder; name the files in it",
    "Cannot read a.zst: only gzip is unpacked; pipe it in with zstd -dc FILE | logweave show",
    "Cannot read binary: it holds binary data, and no text",
    "Cannot read cut.gz: its gzip data is damaged or cut short (unexpected end of file)",
    "Cannot read missing: no such file or directory",
    "log: bytes that are not UTF-8 are shown as \ufffd in 1 line",
    "log: skipped binary data in 3 lines",
    "log: torn JSON is shown as text in 2 lines",
  ]);
  expect(status).toBe(1);
});

test("follows two files, through half a line, renaming and truncation", async () => {
  const cwd = project({ "a.log": line(1, "one"), "b.log": "" });
  const [a, b] = [join(cwd, "a.log"), join(cwd, "b.log")];
  const { seen, until } = watch(cwd, "-f", "a.log", "b.log");
  await until("one");
  appendFileSync(a, line(3, "three").slice(0, 20));
  appendFileSync(b, "ERROR two\n");
  await until("two");
  appendFileSync(a, line(3, "three").slice(20));
  // Two rotations, most likely between two looks at the file.
  renameSync(a, `${a}.2`);
  writeFileSync(a, line(4, "four"));
  renameSync(a, `${a}.1`);
  writeFileSync(a, line(5, "five"));
  await until("five");
  writeFileSync(a, line(6, "six, and longer than five"));
  await until("six");
  expect(messages(seen.stdout)).toEqual(["one", "two", "three", "four", "five", "six, and longer than five"]);
  expect(seen.stderr).toBe("");
});

test("prints a pipe's records as they come, and ends quietly when its own reader leaves", async () => {
  const { child, until } = watch(project());
  child.stdin.on("error", () => {}).write("WARN one\n");
  await until("one");
  const result = finished(child);
  child.stdout.destroy();
  child.stdin.write(line(1, "two").repeat(10));
  expect(await result).toMatchObject({ status: 0, stderr: "" });
});

test("--view serves the records, hidden and redacted", async () => {
  const { seen, until } = watch(
    project({ log: line(1, "paid", { pin: 1234, host: "web1" }) }),
    "--view",
    "--redact",
    "pin",
    "--hide",
    "host",
    "log",
  );
  await until("viewer at", "stderr");
  const response = await fetch(`${/http:\S+/.exec(seen.stderr)?.[0]}feed`);
  let feed = "";
  for await (const chunk of response.body ?? []) {
    feed += Buffer.from(chunk);
    if (/"paid".*\n/.test(feed)) break;
  }
  expect(feed).toContain('"msg":"paid","pin":"[redacted]"}');
});

test("a wrong query names its column, with status 2", async () => {
  expect(await show(project(), "--where", "a status>=")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: "logweave: --where: Expected a value after >= at column 11 (see logweave show --help)\n",
  });
});
