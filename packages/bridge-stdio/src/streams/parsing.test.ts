import { describe, expect, it } from "vitest";
import { jsonLines, lines, runModule } from "../../../../test/support/process.ts";
import { consoleBinder, stdioBinder } from "../index.ts";

const bound = (options: string) => `
  import { configure, consoleSink, JsonRenderer, Logger } from "@logweave/core";
  import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
  configure({ handlers: [consoleSink(new JsonRenderer())], redact: { keys: ["password"] } });
  stdioBinder("utf8", undefined, ${options}).bind();
  consoleBinder(undefined, undefined, { parse: true, fields: true }).bind();
  const out = (text) => process.stdout.write(text), err = (text) => process.stderr.write(text);`;

async function captured(program: string) {
  const { stdout, stderr } = await runModule(bound("{ parse: true }") + program);
  expect(stderr).toBe("");
  return jsonLines(stdout).map(({ level, logger, msg, err }) => `${level} ${logger} ${msg}${err ? " +err" : ""}`);
}

const NEST_ERROR = String.raw`err("[Nest] 7  - 12/20/2026, 6:02:13 AM   ERROR [Orders] declined\n");`;

describe("parse", () => {
  it("joins an error line with the stack of the next write", async () => {
    const program = String.raw`${NEST_ERROR} err("Error: declined\n    at pay (pay.js:1:1)\n"); out("\nnext\n");`;
    expect(await captured(program)).toEqual(["SEVERE Orders declined +err", "INFO stdout next"]);
  });

  it.each([
    ['Logger.getLogger("app").info("next")', "INFO app next"],
    ['console.log("next")', "INFO console next"],
    ['out("next\\n")', "INFO stdout next"],
  ])("lets no record of %s overtake a line that waits for its stack", async (next, record) => {
    expect(await captured(NEST_ERROR + next)).toEqual(["SEVERE Orders declined", record]);
  });

  it("has written a finished line by the time that the write returns", async () => {
    const program = String.raw`out('{"level":40,"name":"db","msg":"slow"}\nplain\n'); process.reallyExit(0);`;
    expect(await captured(program)).toEqual(["WARNING db slow", "INFO stdout plain"]);
  });

  it("reads console calls too, and leaves prose and errors' messages alone", async () => {
    const program = `
      console.log("20 Dec 05:12:17 - [warn] low on tea");
      console.log("0 errors found");
      console.log();
      console.warn(new Error("x").stack);
      console.error(new Error("[INFO] not a prefix"));
      console.error("⨯", new Error("failed"));`;
    expect(await captured(program)).toEqual([
      "WARNING console low on tea",
      "INFO console 0 errors found",
      expect.stringMatching(/^WARNING console (Error: )?x \+err$/),
      "SEVERE console [INFO] not a prefix +err",
      "SEVERE console failed +err",
    ]);
  });

  it("masks a table's and a dump's values before they become text", async () => {
    const records = await captured(`console.table([{ password: "hunter2" }]); console.dir({ password: 123456 });`);
    expect(records).toHaveLength(2);
    expect(records.join()).not.toMatch(/hunter2|123456/);
  });

  it("refuses wrong options at set-up", () => {
    expect(() => stdioBinder("utf8", null, { parse: { patterns: ["x"] } })).toThrow(/stdioBinder's parse.*named group/);
    expect(() => consoleBinder(null, null, { parse: "yes" as never })).toThrow("consoleBinder's parse");
    expect(() => stdioBinder("utf8", null, { streams: ["stdin" as never] })).toThrow("streams must be a list");
  });
});

it("with `wait`, joins lines of later writes, while the other stream goes on", async () => {
  const { stdout } = await runModule(String.raw`${bound("{ parse: true, wait: true }")}
    err("ERROR:db:retrying\n"); out("a\nb\n"); err("Traceback (most recent call last):\n"); out("c\n");
    err('  File "db.py", line 1, in <module>\nOSError: refused\n');`);
  const records = jsonLines(stdout);
  expect(records.map(({ msg }) => msg).sort()).toEqual(["a", "b", "c", "retrying"]);
  expect(records.find(({ err }) => err)).toMatchObject({ level: "SEVERE", err: { message: "refused" } });
});

it("with `wait`, keeps the order of the two streams' lines", async () => {
  const { stdout } = await runModule(String.raw`${bound("{ parse: true, wait: true }")}
    out("a\n"); err("b\n"); out("c\n"); err("ERROR d\n"); out("e\n");`);
  expect(jsonLines(stdout).map(({ msg }) => msg)).toEqual(["a", "b", "c", "d", "e"]);
});

it("leaves a stream alone that `streams` does not name", async () => {
  const { stdout } = await runModule(String.raw`${bound('{ streams: ["stderr"] }')} out("reply\n"); err("logged\n");`);
  expect(lines(stdout)).toEqual(["reply", expect.stringContaining('"msg":"logged"')]);
});

it("lets prompts and spinners through to a terminal, and captures whole lines", async () => {
  const { stdout } = await runModule(String.raw`${bound("{ prompts: true }")}
    process.stdout.isTTY = true;
    out("\x1b[32mfirst\x1b[39m\nName: "); out("A"); out("da\r\n");
    out("\x1b[1G\x1b[0K"); out("- loading"); out("\rdone\n");
    out("last\npassword=hunter2 ");`);
  expect(stdout.replace(/\{"time".*?"msg":"(.*?)"\}\n/g, "<$1>")).toMatch(
    // biome-ignore lint/suspicious/noControlCharactersInRegex: the terminal's codes must arrive
    /^<.*first.*>Name: Ada\r\n\x1b\[1G\x1b\[0K- loading\r\x1b\[K<Name: Ada><done><last>password=(?!hunter2)/,
  );
});
