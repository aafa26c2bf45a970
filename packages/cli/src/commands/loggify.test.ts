import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { command, lines, project, run } from "../../../../test/support/process.ts";
import { progressOn } from "./loggify.ts";

const loggify = (cwd: string, ...args: string[]) => run([command, "loggify", ...args], { cwd });

describe("HELLO WORLD", () => {
  const files = (annotation: string) => ({
    "Main.mjs": `import { Logger } from "@logweave/core";
${annotation}
class Main {
  static LOGGER = Logger.getLogger("Main.USER");

  static main(args) {
    console.log("HELLO WORLD");
    Main.LOGGER.fine("About to terminate");
  }
}
Main.main([]);
`,
    "my_logging.properties": `.level = FINEST
handlers = java.util.logging.ConsoleHandler
java.util.logging.ConsoleHandler.level     = FINEST
java.util.logging.ConsoleHandler.formatter = java.util.logging.SimpleFormatter
java.util.logging.SimpleFormatter.format   = [%2$s] %4$s: %5$s%n
`,
  });

  async function walkThrough(annotation: string, ...options: string[]): Promise<string[]> {
    const cwd = project(files(annotation));
    expect(await loggify(cwd, ...options, "Main.mjs")).toMatchObject({ status: 0, stderr: "" });
    expect(await run(["Main.mjs"], { cwd })).toMatchObject({ stdout: "HELLO WORLD\n", stderr: "" });
    const { stdout, stderr } = await run(["Main.mjs"], { cwd, env: { LOGWEAVE_CONFIG: "my_logging.properties" } });
    expect(stdout).toBe("HELLO WORLD\n");
    return lines(stderr.replace(/(?<=durationMs=)[\d.]+/g, "…"));
  }

  test("with the default rules", async () => {
    expect(await walkThrough("")).toEqual([
      "[Main <clinit>()] FINER: (Main.mjs:1) ENTRY  args=()",
      "[Main.Main <clinit>()] FINER: (Main.mjs:3) ENTRY  args=()",
      "[Main.Main <clinit>()] FINER: (Main.mjs:10) RETURN",
      "[Main.Main main(args)] FINER: (Main.mjs:6) ENTRY  args=(args=[])",
      "[Main main] FINE: About to terminate",
      "[Main.Main main(args)] FINER: (Main.mjs:9) RETURN  durationMs=…",
      "[Main <clinit>()] FINER: (Main.mjs:11) RETURN",
    ]);
  });

  test.each([
    ["an annotation", '@Loggify("ALL=FINE")', []],
    ["a rule", "", ["-rule", "ALL=FINE"]],
  ])("with ALL=FINE as %s", async (_, annotation, options) => {
    const output = await walkThrough(annotation, ...options);
    expect(output.filter((line) => line.startsWith("[Main.Main ")).map((line) => line.slice(11))).toEqual([
      "<clinit>()] FINE: (Main.mjs:3) CLINIT Main",
      "<clinit>()] FINE: (Main.mjs:3) ENTRY  args=()",
      "<clinit>()] FINE: (Main.mjs:4) LOAD   Logger => [Function Logger]",
      '<clinit>()] FINE: (Main.mjs:4) CONST  "Main.USER"',
      '<clinit>()] FINE: (Main.mjs:4) INVOKE Logger.getLogger: args=("Main.USER")',
      "<clinit>()] FINE: (Main.mjs:4) RESULT Logger.getLogger => Logger {}",
      "<clinit>()] FINE: (Main.mjs:4) PUT    Logger {} => Main.LOGGER",
      "<clinit>()] FINE: (Main.mjs:10) RETURN",
      "main(args)] FINE: (Main.mjs:6) ENTRY  args=(args=[])",
      'main(args)] FINE: (Main.mjs:7) CONST  "HELLO WORLD"',
      'main(args)] FINE: (Main.mjs:7) INVOKE console.log: target=console, args=("HELLO WORLD")',
      "main(args)] FINE: (Main.mjs:7) RESULT console.log",
      "main(args)] FINE: (Main.mjs:8) LOAD   Main => [Function Main]",
      "main(args)] FINE: (Main.mjs:8) GET    Main.LOGGER => Logger {}",
      'main(args)] FINE: (Main.mjs:8) CONST  "About to terminate"',
      'main(args)] FINE: (Main.mjs:8) INVOKE Main.LOGGER.fine: target=Logger {}, args=("About to terminate")',
      "main(args)] FINE: (Main.mjs:8) RESULT Main.LOGGER.fine",
      "main(args)] FINE: (Main.mjs:9) RETURN  durationMs=…",
    ]);
  });
});

test("a file that does not parse is named, the others are done, and the status is 1", async () => {
  const cwd = project({ "src/bad.js": "f(", "src/a.js": "f()", "src/b.js": "f()" });
  expect(await loggify(cwd, "-keep", "-selector", "~b.js", "src")).toMatchObject({
    status: 1,
    stdout: "Loggified 1 file (2 points), 1 failed\n",
    stderr: expect.stringMatching(/^logweave: src.bad\.js: line 1, column 3: .*\n$/),
  });
  expect(["bad.js", ".a.js.orig", "b.js"].map((name) => readFileSync(join(cwd, "src", name), "utf8"))).toEqual([
    "f(",
    "f()",
    "f()",
  ]);
});

test("a second file is the output, unless that would destroy a source", async () => {
  const cwd = project({ "a.js": "a()", "b.js": "b()" });
  expect(await loggify(cwd, "a.js", "b.js")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--in-place"),
  });
  for (const _ of [1, 2]) expect(await loggify(cwd, "a.js", "c.js")).toMatchObject({ status: 0 });
  const { stdout } = await loggify(cwd, "--in-place", "a.js", "b.js", "c.js");
  expect(stdout).toBe("Loggified 2 files (4 points), 1 loggified already\n");
});

test.each([
  [[], "name a file"],
  [["none.js"], "none.js: there is no such file"],
  [["--rule", "ENTRY=LOUD", "."], "at column 7: unknown level"],
  [["--rules", "x"], "Unknown option '--rules'"],
])("bad usage %j is one line and status 2", async (args, problem) => {
  const { status, stdout, stderr } = await loggify(project(), ...args);
  expect([status, stdout, lines(stderr)]).toEqual([
    2,
    "",
    [expect.stringMatching(new RegExp(`^logweave: .*${problem}`))],
  ]);
});

test("-help explains the rules", async () => {
  expect(await loggify(project(), "-help")).toMatchObject({ status: 0, stdout: expect.stringContaining("A RULE is") });
});

test.each([
  [false, "1 of 9 files done; now a.js\n3 of 9 files done; now a.js\n"],
  [true, `${[1, 2, 3].map((done) => `\r\x1b[K${done} of 9 files done; now a.js`).join("")}\r\x1b[K`],
])("a long run shows progress (terminal: %s)", (isTTY, expected) => {
  let [now, text] = [0, ""];
  const write = (chunk: unknown): boolean => {
    text += chunk;
    return true;
  };
  const progress = progressOn({ isTTY, columns: 80, write }, () => now);
  for (let done = 0; done < 4; done++, now += 3000) progress.show({ file: "a.js", done, total: 9 });
  progress.clear();
  expect(text).toBe(expected);
});
