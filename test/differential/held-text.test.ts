// Text that is written straight to a stream may wait for its line's end or its stack trace. A hang must not cost it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { command, finished, jsonLines, project, run, start } from "../support/process.ts";

const HELD = `process.stderr.write("ERROR [orders] payment declined\\n"); process.stdout.write("migrating..."); process.stdout.write(" 3 of 9");`;
const EXPECTED = [
  { level: "SEVERE", logger: "orders", source: "stderr", msg: "payment declined" },
  { level: "INFO", source: "stdout", msg: "migrating... 3 of 9" },
];

/** Blocks the thread until the file has so many lines. */
const untilWritten = (count: number) => `
  const lines = () => require("fs").readFileSync("out.log", "utf8").split("\\n").length - 1;
  while (lines() < ${count}) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);`;

async function recordsOf(source: string, ...options: string[]) {
  const cwd = project({ "app.cjs": source });
  const result = await run([command, "run", "--out", "out.log", ...options, "app.cjs"], { cwd });
  expect(result).toMatchObject({ status: 0, stdout: "", stderr: "" });
  return { cwd, records: jsonLines(readFileSync(join(cwd, "out.log"), "utf8")) };
}

describe("held text arrives while the thread hangs", () => {
  test.each([
    ["a script", [command, "run", "app.cjs"]],
    ["a command", [command, "run", process.execPath, "app.cjs"]],
    ["the preload", ["--import", "logweave/register", "app.cjs"]],
  ])("under %s", async (_, args) => {
    const child = start(args, { cwd: project({ "app.cjs": `${HELD} for (;;);` }) });
    const result = finished(child);
    child.stdout.on("data", (text) => text.includes("3 of 9") && child.kill("SIGTERM"));
    expect(jsonLines((await result).stdout)).toMatchObject(EXPECTED);
  });

  test("as it is without the parser", async () => {
    const { records } = await recordsOf(`process.stdout.write("WARN a"); ${untilWritten(1)}`, "--no-parse");
    expect(records).toMatchObject([{ level: "INFO", msg: "WARN a" }]);
  });

  test("redacted, and only if its level is shown", async () => {
    const app = `process.stdout.write("DEBUG hidden"); process.stderr.write("ERROR no password=hunter2\\n"); ${untilWritten(1)}`;
    const { records } = await recordsOf(app, "--redact-common", "--level", "INFO");
    expect(records).toHaveLength(1);
    expect(records[0]).toMatchObject({ level: "SEVERE", password: "[redacted]" });
  });

  test("whole, if it is longer than a pipe takes in one piece", async () => {
    const app = `process.stdout.write("é".repeat(50000) + "end"); for (;;);`;
    const child = start([command, "run", process.execPath, "app.cjs"], { cwd: project({ "app.cjs": app }) });
    const result = finished(child);
    child.stdout.on("data", (text) => text.includes("\n") && child.kill("SIGTERM"));
    expect(jsonLines((await result).stdout)).toMatchObject([{ msg: `${"é".repeat(50000)}end` }]);
  });
});

describe("when the thread comes back", () => {
  test.each([
    ["at exit", "", []],
    ["after its timers", "setTimeout(() => {}, 700);", []],
    ["with a console call", 'console.log("next");', ["next"]],
    ["with more text", 'process.stdout.write(" done\\n"); process.stderr.write("next\\n");', [" done", "next"]],
  ])("nothing is written twice: %s", async (_, then, further) => {
    const { cwd, records } = await recordsOf(`${HELD} ${untilWritten(2)} ${then}`, "--record", "app.rec");
    const expected = [...EXPECTED, ...further.map((msg) => ({ msg }))];
    expect(records).toMatchObject(expected);
    const dump = await run([command, "dump", "--format", "json", "app.rec"], { cwd });
    expect(jsonLines(dump.stdout)).toMatchObject(expected);
  });

  test("text that is completed in time makes one record", async () => {
    const app = `for (let n = 0; n < 200; n++) {
      for (const part of ["ERROR order ", n + " failed\\n", "Error: declined\\n", "    at pay (pay.js:1:1)\\n"]) process.stderr.write(part);
    }`;
    const { records } = await recordsOf(app);
    expect(records.map(({ msg, err }) => [msg, err?.message])).toEqual(
      Array.from({ length: 200 }, (_, n) => [`order ${n} failed`, "declined"]),
    );
  });
});

describe("a secret stays masked", () => {
  const write = (...parts: string[]) => parts.map((part) => `process.stdout.write(${JSON.stringify(part)});`).join("");
  test.each([
    ["in a held line that ends it", write('"password": [\n', '  "hunter2"]', "\n")],
    ["if a hang parts it from its name", write("next password=") + untilWritten(1) + write("hunter", "2 ok\n")],
    [
      "if a wait parts it from its name",
      `${write("next password=")} setTimeout(() => { ${write("hunter2\n")} }, 700);`,
    ],
  ])("%s", async (_, app) => {
    const { records } = await recordsOf(app, "--redact-common", "--no-parse");
    expect(records.map(({ msg }) => msg)).toEqual([
      expect.stringContaining("password"),
      expect.stringContaining("[redacted]"),
    ]);
    expect(JSON.stringify(records)).not.toContain("hunter");
  });
});
