import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { LogRecord } from "@logweave/core";
import { flightRecorder } from "@logweave/spool";
import { expect, test } from "vitest";
import { command, finished, jsonLines, lines, project, root, run, start } from "../../../../test/support/process.ts";

const fixture = readFileSync(join(root, "packages/spool/fixtures/version-1.rec"));
const expected = readFileSync(join(root, "packages/spool/fixtures/version-1.jsonl"), "utf8");
const dump = (cwd: string, ...args: string[]) => run([command, "dump", ...args], { cwd });

test("prints JSON, oldest first, when stdout is no terminal", async () => {
  const result = await dump(project({ "app.rec": fixture }), "app.rec");
  expect(result).toMatchObject({ status: 0, stdout: expected, stderr: "" });
});

test.each([
  ["text", /SEVERE {2}shop\.cart {2}checkout failed\n.*TypeError: no price\n.*Caused by: Error: timeout/s],
  ["pretty", /\d\d:\d\d:05\.041 SEVERE +shop\.cart +checkout failed\n/],
  ["html", /^<!doctype html>.*checkout(&nbsp;| )failed/is],
])("--format %s", async (format, pattern) => {
  expect((await dump(project({ "app.rec": fixture }), "--format", format, "app.rec")).stdout).toMatch(pattern);
});

test("shows all levels after SIGKILL under run --record, and after a restart", async () => {
  const cwd = project({
    "app.mjs": `import { Logger } from "@logweave/core";
    Logger.getLogger("app").finest("detail " + process.argv[2]);
    console.log("shown");
    process.kill(process.pid, "SIGKILL");`,
  });
  for (const name of ["one", "two"]) {
    const { stdout } = await run([command, "run", "--record", "app.rec", "app.mjs", name], { cwd });
    expect(stdout).not.toContain("detail");
  }
  const { stdout, stderr, status } = await dump(cwd, "app.rec");
  expect(jsonLines(stdout).map(({ msg }) => msg)).toEqual(["detail one", "shown", "detail two", "shown"]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/did not end normally\n.*kept in .*app\.rec\.crashed\n$/),
  ]);
});

test("skips a damaged record and says so", async () => {
  const damaged = Buffer.from(fixture);
  damaged.write("X", damaged.indexOf("no level"));
  const { stdout, stderr, status } = await dump(project({ "app.rec": damaged }), "app.rec");
  expect(lines(stdout)).toEqual(lines(expected).filter((line) => !line.includes("no level")));
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^logweave: .*: skipped 1 torn or damaged record\n$/)]);
});

test("merges the files of writers that are still at work", async () => {
  const cwd = project();
  const recorders = [0, 1].map(() => flightRecorder(join(cwd, "app.rec"), { size: 4096 }));
  for (const millis of [0, 1, 2]) recorders[millis % 2]?.log(new LogRecord("INFO", String(millis), { millis }));
  const { stdout, stderr } = await dump(cwd, "app.rec");
  for (const recorder of recorders) recorder.close();
  expect(jsonLines(stdout).map(({ msg }) => msg)).toEqual(["0", "1", "2"]);
  expect(stderr).toMatch(/app\.rec: 2 records merged\n.*still recording\n.*app\.rec\.1: 1 record merged\n/);
});

test("a long recording arrives whole, and a reader that leaves is no error", async () => {
  const cwd = project();
  const recorder = flightRecorder(join(cwd, "app.rec"));
  for (let i = 0; i < 10_000; i++) recorder.log(new LogRecord("INFO", "x".repeat(200)));
  recorder.close();
  expect(lines((await dump(cwd, "app.rec")).stdout).length).toBe(10_000);
  const child = start([command, "dump", "app.rec"], { cwd });
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await finished(child)).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  [[], 2, "exactly one FILE"],
  [["a", "b"], 2, "exactly one FILE"],
  [["--nope", "a"], 2, "--nope"],
  [["a", "--format"], 2, "--format"],
  [["--format", "yaml", "a"], 2, 'Unknown format "yaml"'],
  [["missing"], 1, "Cannot read missing: ENOENT"],
  [["notes.txt"], 1, "Cannot read notes.txt: it is not a flight-recorder file"],
  [["."], 1, "Cannot read ."],
])("%j gives status %d and one line", async (args, status, reason) => {
  const result = await dump(project({ "notes.txt": "text" }), ...args);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(/^logweave: .*\n$/) });
  expect(result.stderr).toContain(reason);
});

test("--help", async () => {
  expect(await dump(root, "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Usage: logweave dump/),
  });
});
