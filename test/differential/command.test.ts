import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { announceIfInherited } from "../../packages/cli/src/preload/descendants.ts";
import { command, jsonLines, project, run } from "../support/process.ts";
import { expectNoWorse, MODES } from "./harness.ts";

describe.each(MODES)("as %s", (mode) => {
  it("children that inherit stdio are captured, and those that are read or redirected are not", async () => {
    const { records } = await expectNoWorse({
      mode,
      files: {
        "app.cjs": `const { spawnSync } = require("child_process"), received = require("./received.cjs");
          const node = (source, stdio) => spawnSync(process.execPath, ["-e", source], { stdio, encoding: "utf8" });
          node("console.error('event-1')", "inherit");
          received(String(spawnSync(process.execPath, ["-p", "7"], { env: { NODE_OPTIONS: process.env.NODE_OPTIONS } }).stdout));
          received(node("console.log('data')").stdout, node("console.error('data')", [0, 1, "pipe"]).stderr);`,
      },
    });
    expect(records).toMatchObject([{ level: "SEVERE", msg: "event-1", pid: expect.any(Number) }]);
  });

  it("a listener that logs an uncaught error, as pm2's and Sentry's do, leaves one record", async () => {
    await expectNoWorse({
      mode,
      files: {
        "app.cjs": `process.on("uncaughtException", (error) => {
            require("./received.cjs")(process.listenerCount("uncaughtException"));
            console.error(error); process.exit(3);
          });
          throw new Error("event" + "-1");`,
      },
    });
  });

  it("--frozen-intrinsics runs", async () => {
    await expectNoWorse({
      mode,
      nodeOptions: ["--frozen-intrinsics", "--no-warnings"],
      files: {
        "app.cjs": `console.log("event-1"); console.error(new Error("event-2")); require("debug")("a")("b");`,
      },
    });
  });
});

it.each([
  ["a script", ["--report-uncaught-exception", command, "run", "app.cjs"]],
  ["a command", [command, "run", process.execPath, "--report-uncaught-exception", "app.cjs"]],
  ["a redacted script", ["--report-uncaught-exception", command, "run", "--redact-common", "app.cjs"]],
])("--report-uncaught-exception writes its report for %s", async (_, args) => {
  const cwd = project({ "app.cjs": `throw new Error("boom")` });
  const { status, stdout } = await run(args, { cwd });
  expect([status, readdirSync(cwd).filter((name) => name.startsWith("report.")).length]).toEqual([1, 1]);
  expect(jsonLines(stdout).filter(({ level }) => level === "FATAL")).toMatchObject([{ err: { message: "boom" } }]);
});

it("node --test counts and prints as it does without the preload", async () => {
  const cwd = project({
    "a.test.cjs": `const { test } = require("node:test"); test("a", () => console.log("said")); test("b", () => { throw 1; });`,
  });
  const outcome = async (...options: string[]) => {
    const { stdout, status } = await run([...options, "--test", "--test-reporter=tap"], { cwd });
    return [status, stdout.match(/^(# (said|tests|pass|fail).*|(not )?ok.*)$/gm)];
  };
  expect(await outcome("--import", "logweave/register")).toEqual(await outcome());
});

describe.skipIf(process.platform === "win32")("when the reader leaves", () => {
  const JOBS = {
    "prints for ever": ["setInterval(() => console.log('more'), 5)", 1],
    "listens for the error": [
      "process.stdout.on('error', () => process.exit(4)); setInterval(() => process.stdout.write('a\\n'), 5)",
      4,
    ],
  };

  it.each(Object.entries(JOBS))("a job that %s ends as it does without logweave", async (_, [source, status]) => {
    const cwd = project({ "job.cjs": source as string });
    for (const runner of [[], [command, "run"], [command, "run", process.execPath]]) {
      const args = ["-c", 'set -o pipefail; "$@" job.cjs | head -n 1', "bash", process.execPath, ...runner];
      expect((await run(args, { cwd, program: "bash" })).status).toBe(status);
    }
  });

  it("another program gets its SIGPIPE", async () => {
    const args = ["-c", 'set -o pipefail; "$@" | head -n 1', "bash", process.execPath, command, "run", "yes"];
    expect((await run(args, { program: "bash" })).status).toBe(141);
  });
});

describe("pm2's cluster mode", () => {
  /** Runs the source after what pm2's container does, in its order. Returns all that pm2 would write to its logs. */
  async function logged(source: string, variables: object) {
    const cwd = project({
      "ProcessContainer.js": `Object.assign(process.env, JSON.parse(process.env.pm2_env));
        const log = (text) => require("fs").writeSync(1, text);
        for (const name of ["stderr", "stdout"]) process[name].write = (text) => log(name + " " + text);
        for (const event of ["uncaughtException", "unhandledRejection"]) {
          process.on(event, function own(error) {
            log("crash " + JSON.stringify({ ...error, stack: error.stack }) + "\\n");
            if (process.listeners(event).every((listener) => listener === own)) process.exitCode = 9;
          });
        }
        ${source}`,
    });
    const env = {
      pm2_env: JSON.stringify({ pm_out_log_path: "out.log", LOGWEAVE_FORMAT: "text", ...variables }),
      LOGWEAVE_PARENT_STDOUT: "1:1,1:1",
    };
    return { cwd, ...(await run(["--import", "logweave/register", "ProcessContainer.js"], { cwd, env })) };
  }
  const PRINT = `console.log("a"); console.error("b");`;

  it("gets the records for the application's log", async () => {
    expect((await logged(PRINT, {})).stdout).toMatch(/^stdout \S+ +INFO .* a\nstdout \S+ +SEVERE .* b\n$/);
    expect((await logged(`console.error("b")`, { LOGWEAVE_STDERR: "1" })).stdout).toMatch(
      /^stderr \S+ +SEVERE .* b\n$/,
    );
  });

  it("leaves the records to a file that is asked for", async () => {
    const { cwd, stdout } = await logged(PRINT, { LOGWEAVE_OUT: "all.log" });
    expect([stdout, readFileSync(join(cwd, "all.log"), "utf8")]).toEqual(["", expect.stringMatching(/ a\n.* b\n$/)]);
  });

  it("gets a crash and a rejection redacted", async () => {
    const source = `const failure = () => Object.assign(new Error("password=secret-1"), { token: "secret-2", code: "E" });
      Promise.reject(failure()); setImmediate(() => { throw failure(); });`;
    const { stdout, status } = await logged(source, { LOGWEAVE_REDACT_COMMON: "1" });
    expect(stdout.match(/^crash .*"code":"E".*password=\[redacted]/gm)).toHaveLength(2);
    expect([status, stdout.includes("secret-")]).toEqual([9, false]);
  });
});

it("on Windows, a parent tells the children that inherit its stdout and stderr", () => {
  const told = (stdio: unknown) => {
    const request = { stdio, envPairs: ["LOGWEAVE_PARENT_STDOUT=none"] };
    announceIfInherited(request);
    return request.envPairs.join() === `LOGWEAVE_PARENT_STDOUT=child of ${process.pid}`;
  };
  expect(["inherit", [0, 1, 2, "ipc"], ["pipe", { fd: 1 }, "inherit"]].map(told)).toEqual([true, true, true]);
  expect([undefined, "pipe", [0, "pipe", 2], [0, 1, 5]].map(told)).toEqual([false, false, false, false]);
});
