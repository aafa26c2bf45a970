import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { command, jsonLines, lines, project, run } from "../../../../test/support/process.ts";

describe.each([
  ["a script", ["app.cjs"]],
  ["a command", [process.execPath, "app.cjs"]],
])("the options of %s", (_, target) => {
  async function logweave(source: string, flags: string[], config?: object, env = {}) {
    const cwd = project({ "app.cjs": source, "c.json": JSON.stringify(config ?? {}) });
    const args = [command, "run", ...flags, ...(config ? ["--config", "c.json"] : []), ...target];
    return { ...(await run(args, { cwd, env })), cwd };
  }

  it("add, hide and redact fields, and take whole values", async () => {
    const source = `require("pino")().info({ pin: 1, password: "p", noise: 2 }, "a"); console.log("b", { a: { b: { c: { d: { e: 1 } } } } });`;
    const flags = ["--field", "note=a,b=c", "--hide", "noise", "--redact", "pin", "--redact-common", "--whole"];
    const [first, second] = jsonLines((await logweave(source, flags)).stdout);
    expect(first).toMatchObject({ note: "a,b=c", pin: "[redacted]", password: "[redacted]" });
    expect(first).not.toHaveProperty("noise");
    expect(second).toMatchObject({ msg: "b", a: { b: { c: { d: { e: 1 } } } } });
  });

  it("come from the configuration's keys and from variables", async () => {
    const source = `require("pino")().child({ context: "Orders" }).info("a"); process.stdout.write("<db> b\\n");`;
    const config = { format: "ecs", parse: { loggerField: "context", patterns: ["^<(?<name>\\w+)> (?<message>.*)"] } };
    const { stdout } = await logweave(source, [], config, { LOGWEAVE_FIELD: "service=shop,env=test" });
    expect(jsonLines(stdout)).toMatchObject([
      { "log.logger": "Orders", message: "a", service: "shop", env: "test" },
      { "log.logger": "db", message: "b" },
    ]);
  });

  it("keep the numbers of pino's custom levels in --format pino, also through show", async () => {
    const customLevels = { chat: 11, detail: 27, audit: 35, security: 55 };
    const source = `const customLevels = ${JSON.stringify(customLevels)};
      const log = require("pino")({ customLevels, level: "trace" });
      for (const name in customLevels) log[name]("a");`;
    const { cwd } = await logweave(source, ["--format", "pino", "--out", "log"]);
    const written = readFileSync(join(cwd, "log"), "utf8");
    const levelsIn = (text: string) => jsonLines(text).map(({ levelName, level }) => [levelName.toLowerCase(), level]);
    expect(levelsIn(written)).toEqual(Object.entries(customLevels));
    expect((await run([command, "show", "--format", "pino", "log"], { cwd })).stdout).toBe(written);
    const severe = await run([command, "show", "--level", "1050", "log"], { cwd });
    expect(jsonLines(severe.stdout).map(({ level }) => level)).toEqual(["SECURITY"]);
    const asJson = jsonLines((await logweave(source, [])).stdout).map(({ level }) => level.toLowerCase());
    expect(asJson).toEqual(Object.keys(customLevels));
  });

  it("rename keys and levels on stdout, in a child's records too", async () => {
    const source = `require("pino")({ level: "debug" }).debug("a"); process.stdout.write("ERROR b\\n");
      if (!process.send) require("node:child_process").fork(__filename);`;
    const rename = { keys: { msg: "message" }, levels: { SEVERE: "error", debug: "debug" } };
    const { stdout, stderr } = await logweave(source, [], { rename });
    const seen = jsonLines(stdout).map(({ level, message }) => `${level} ${message}`);
    expect([seen.sort(), stderr]).toEqual([["debug a", "debug a", "error b", "error b"], ""]);
    expect((await logweave(source, ["--format", "logfmt"], { rename })).stdout).toContain(" message=a");
    expect((await logweave(source, ["--format", "text"], { rename })).stdout).toContain("SEVERE");
    const twice = await logweave(source, [], { rename: { keys: { msg: "time" } } });
    expect(twice).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining('"time" twice') });
  });

  it("make a record of each line with --no-parse", async () => {
    const { stdout } = await logweave(`process.stdout.write("ERROR a\\n    at b (c.js:1:1)\\n")`, ["--no-parse"]);
    expect(jsonLines(stdout).map(({ level, msg }) => `${level} ${msg}`)).toEqual([
      "INFO ERROR a",
      "INFO     at b (c.js:1:1)",
    ]);
  });

  it("keep records apart from a protocol with --stderr", async () => {
    const source = `const pino = require("pino"); pino(pino.destination(2)).info("a"); process.stdout.write("reply\\r\\n"); console.log("b");`;
    for (const [flags, replies, records] of [
      [[], "reply\r\n", ["a", "b"]],
      [["--no-stdio"], "reply\r\nb\n", ["a"]],
    ] as const) {
      const { stdout, stderr } = await logweave(source, ["--stderr", ...flags]);
      expect([stdout, jsonLines(stderr).map(({ msg }) => msg)]).toEqual([replies, records]);
    }
  });

  it("rotate the file, and send to syslog", async () => {
    const server = createSocket("udp4").bind(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const message = once(server, "message");
    const flags = [
      "--out",
      "logs/a.log",
      "--rotate",
      "1kB",
      "--keep",
      "2",
      "--syslog",
      `udp://127.0.0.1:${server.address().port}`,
    ];
    const { cwd, stderr } = await logweave(`for (let n = 0; n < 60; n++) console.log("line " + n);`, flags);
    expect([stderr, readdirSync(join(cwd, "logs")).sort()]).toEqual(["", ["a.log", "a.log.1", "a.log.2"]]);
    expect(jsonLines(readFileSync(join(cwd, "logs/a.log"), "utf8")).at(-1).msg).toBe("line 59");
    expect(String((await message)[0])).toContain("line 0");
  });

  it("record requests", async () => {
    const source = `const server = require("http").createServer((_, response) => { console.log("inside"); response.end(); server.close(); });
      server.listen(0, "127.0.0.1", () => require("http").get({ ...server.address(), host: "127.0.0.1", agent: false }).on("response", (r) => r.resume()));`;
    const [inside, request] = jsonLines((await logweave(source, ["--requests"])).stdout);
    expect(request).toMatchObject({ logger: "http", status: 200, requestId: inside.requestId ?? "missing" });
  });

  it("redact the report of a crash whose record goes to a file", async () => {
    const source = `throw Object.assign(new SyntaxError("boom"), { pin: "hun" + "ter2" })`;
    const { stderr, status, cwd } = await logweave(source, ["--out", "a.log"], { redact: { keys: ["pin"] } });
    const log = readFileSync(join(cwd, "a.log"), "utf8");
    expect([status, jsonLines(log).map(({ level }) => level), stderr.includes("boom")]).toEqual([1, ["FATAL"], true]);
    expect(stderr + log).not.toContain("hunter2");
  });

  it("give children and workers the last good configuration", async () => {
    const source = `const { Worker, isMainThread } = require("worker_threads");
      if (process.send || !isMainThread) require("pino")().info({ pin: 1234 }, "a");
      else { require("fs").writeFileSync("c.json", "{ broken"); new Worker(__filename); require("child_process").fork(__filename); }`;
    const { stdout } = await logweave(source, [], { redact: { keys: ["pin"] } });
    expect(jsonLines(stdout).flatMap(({ pin }) => pin ?? [])).toEqual(["[redacted]", "[redacted]"]);
  });
});

it("hints at a logweave.json that is not read, once", async () => {
  const cwd = project({
    "app.cjs": `if (!process.send) require("child_process").fork(__filename)`,
    "logweave.json": "{}",
  });
  expect(lines((await run([command, "run", "app.cjs"], { cwd })).stderr)).toEqual([
    expect.stringContaining("--config logweave.json"),
  ]);
});

it.each([
  [["--rotate", "10MB"], "--rotate needs a file"],
  [["--out", "a.log", "--keep", "3"], "add --rotate"],
  [["--field", "shop"], "--field needs KEY=VALUE"],
  [["--syslog", "ftp://127.0.0.1"], "udp"],
])("refuses %j before a command starts", async (flags, text) => {
  const { stdout, stderr, status } = await run([command, "run", ...flags, process.execPath, "-p", "1"], {
    cwd: project(),
  });
  expect({ stdout, status, stderr }).toEqual({ stdout: "", status: 2, stderr: expect.stringContaining(text) });
});
