import { once } from "node:events";
import { chmodSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, test } from "vitest";
import { command, finished, lines, project, root, run, start } from "../../../../test/support/process.ts";

const CONTROL = JSON.stringify(join(root, "packages/cli/dist/control.js"));

/** Says at each line of input whether a logger would log at FINE, and ends with its input. */
const APP = `
  const { Logger, LogManager } = require("@logweave/core");
  const control = require(${CONTROL}).startControl();
  const log = Logger.getLogger("express.router.layer");
  const odd = Logger.getLogger("odd\\x1b[2J\\nname");
  require("node:readline").createInterface(process.stdin).on("line", (line) => {
    if (line === "lock") LogManager.getLogManager().lock();
    if (line === "stop") control.unbind();
    console.log(log.isLoggable("FINE"), odd.isLoggable("FINE"));
  });`;

async function running(prepare?: (folder: string) => void) {
  const cwd = project({ "app.cjs": APP });
  const env = { TMPDIR: cwd };
  const folder = join(cwd, `logweave-${process.geteuid?.()}`);
  prepare?.(folder);
  const child = start(["app.cjs"], { cwd, env });
  const ended = finished(child);
  const output = createInterface(child.stdout)[Symbol.asyncIterator]();
  const tell = async (line = ""): Promise<string> => {
    child.stdin.write(`${line}\n`);
    return (await output.next()).value;
  };
  await tell();
  const level = (...args: string[]) => run([command, "level", `${child.pid}`, ...args], { env });
  return { child, ended, tell, level, folder, socket: join(folder, `${child.pid}.sock`) };
}

test("lists, sets and clears the levels of a running process", async () => {
  const { level, tell } = await running();
  expect(lines((await level()).stdout)).toEqual([
    "(root)                INFO",
    "express.router.layer  INFO (inherited)",
    "global                INFO (inherited)",
    "odd\\x1b[2J\\nname      INFO (inherited)",
  ]);
  expect(await level("express:router=debug")).toMatchObject({ status: 0, stdout: "express.router  FINE\n" });
  expect(await tell()).toBe("true false");
  expect((await level("express.router=", "WARNING")).stdout).toBe(
    "express.router  WARNING (inherited)\n(root)          WARNING\n",
  );
  expect(await tell()).toBe("false false");
});

test("one bad level, the lock or a stopped server changes nothing", async () => {
  const { level, tell } = await running();
  expect(await level("express=FINE", "a=LOUD")).toMatchObject({ status: 2, stderr: expect.stringContaining('"LOUD"') });
  await tell("lock");
  expect(await level("express=FINE")).toMatchObject({ status: 1, stderr: expect.stringContaining("locked") });
  expect(await tell("stop")).toBe("false false");
  expect(await level()).toMatchObject({ status: 1, stderr: expect.stringContaining("start it with --control") });
});

describe.skipIf(process.platform === "win32")("the socket", () => {
  test("is its owner's alone, survives nonsense, keeps nothing alive and is removed", async () => {
    const { child, ended, tell, folder, socket } = await running();
    expect([folder, socket].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
    for (const request of ["nonsense\n", '{"set":[[1,"FINE"]]}\n', "x".repeat(70_000)]) {
      const client = connect(socket);
      client.write(request);
      expect(JSON.parse(String(await once(client, "data")))).toMatchObject({ usage: true });
    }
    const idle = connect(socket).on("error", () => {});
    await once(idle, "connect");
    await tell();
    child.stdin.end();
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
    expect(readdirSync(folder)).toEqual([]);
  });

  test("is not opened in a folder that others can enter, and the application runs on", async () => {
    const { child, ended, folder } = await running((path) => {
      mkdirSync(path);
      chmodSync(path, 0o777);
    });
    expect(readdirSync(folder)).toEqual([]);
    child.stdin.end();
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining("with mode 700") });
  });

  test("left by a killed process is recognised", async () => {
    const { child, ended, level } = await running();
    child.kill("SIGKILL");
    await ended;
    expect(await level()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`there is no process ${child.pid}`),
    });
  });
});

test("a wrong command line gives one line and status 2, before any process is asked", async () => {
  const pid = `${process.pid}`;
  for (const args of [[], ["app"], [pid, "="], [pid, "ex*.router=FINE"], ["--all"]]) {
    const result = await run([command, "level", ...args]);
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/^logweave: .*\n$/) });
  }
  expect(await run([command, "level", "-h"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Usage") });
});
