// What a program gets from whoever starts it, and gives to its children.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { command, finished, jsonLines, project, run, start } from "../support/process.ts";
import { expectNoWorse, MODES } from "./harness.ts";

const PERMISSION = process.allowedNodeEnvironmentFlags.has("--permission")
  ? "--permission"
  : "--experimental-permission";

describe.each(MODES)("as a %s", (mode) => {
  test("children start under the permission model", async () => {
    const app = `const { execSync, execFile, spawnSync } = require("child_process"), received = require("./received.cjs");
      const args = ["${PERMISSION}", "--no-warnings", "-p", "6*7"];
      received(spawnSync("node", args, { encoding: "utf8" }).stdout);
      received(String(execSync("node ${PERMISSION} --no-warnings -p 42", { env: { ...process.env } })));
      execFile("node", args, (error, stdout) => received(error, stdout));`;
    const { plain } = await expectNoWorse({ mode, files: { "app.cjs": app } });
    expect(plain.received.map((text) => text.includes("42"))).toEqual([true, true, true]);
  });

  test.each(["error", "log"])(
    "the mask of a listener that calls console.%s holds for an uncaught error",
    async (method) => {
      const app = `process.on("uncaughtException", (error) => console.${method}("event-1", error.message.replace(/:.*@/, ":***@")));
      throw Object.assign(new Error("no db at app:secret" + "-1@db"), { key: "secret" + "-2" });`;
      const { records } = await expectNoWorse({ mode, files: { "app.cjs": app } });
      const record = records.find(({ logger }) => logger === "process");
      expect(record).toMatchObject({ level: "SEVERE", msg: "Uncaught: [withheld]", err: { name: "Error" } });
      expect(record.err.stack).toContain("app.cjs:2");
    },
  );

  test.each(["process.kill(process.pid)", "process.abort()"])("held text arrives before %s", async (ending) => {
    const app = `process.stderr.write("ERROR event" + "-1\\n"); process.stdout.write("event" + "-2"); ${ending};`;
    await expectNoWorse({ mode, files: { "app.cjs": app } });
  });
});

test("an error line comes before the output of a later child", async () => {
  const app = `process.stderr.write("ERROR first\\n"); require("child_process").execSync("echo second >&2", { stdio: "inherit" });`;
  const cwd = project({ "app.cjs": app });
  const { stdout } = await run(["-c", 'node "$0" run app.cjs 2>&1', command], { cwd, program: "sh" });
  expect(stdout).toMatch(/"first".*\nsecond\n$/);
});

describe.skipIf(process.platform !== "linux")("a command", () => {
  test("starts under the permission model", async () => {
    const { stdout, status } = await run([command, "run", "node", PERMISSION, "--no-warnings", "-p", "'WARN ready'"]);
    expect([status, jsonLines(stdout)]).toMatchObject([0, [{ level: "WARNING", msg: "ready" }]]);
  });

  test("is captured if --permission is the application's own argument", async () => {
    const cwd = project({ "app.cjs": 'console.debug("heard");' });
    const { stdout } = await run([command, "run", "node", "app.cjs", "--permission", "admin"], { cwd });
    expect(jsonLines(stdout)).toMatchObject([{ level: "FINE", source: "console" }]);
  });

  test("can close a pipe that it was given, while it goes on", async () => {
    const job = "exec 3>&-; until [ -e closed ]; do sleep 0.05; done";
    const script = `node "$0" run sh -c '${job}' 3>&1 > /dev/null | { cat; touch closed; }`;
    expect((await run(["-c", script, command], { cwd: project(), program: "sh" })).status).toBe(0);
  });

  test("gets the descriptors that logweave was given, and no others", async () => {
    const cwd = project({
      input: "typed\n",
      "job.sh": "read line <&4; echo $line >&3; echo 9 >&9; echo 5 >&5; ls /proc/self/fd > list",
    });
    const outcome = async (launcher: string) => {
      const script = `{ ${launcher} sh job.sh 3> three 4< input 9> nine 5>&1 > /dev/null; } | cat > five`;
      expect(await run(["-c", script, command], { cwd, program: "sh" })).toMatchObject({ status: 0, stderr: "" });
      return ["three", "nine", "five", "list"].map((name) => readFileSync(join(cwd, name), "utf8"));
    };
    const plain = await outcome("");
    expect(plain.slice(0, 3)).toEqual(["typed\n", "9\n", "5\n"]);
    expect(await outcome('node "$0" run')).toEqual(plain);
  });

  test.each(["SIGWINCH", "SIGABRT"] as const)("gets %s", async (signal) => {
    const app = `process.on("${signal}", () => process.exit(4)); console.log("ready"); setInterval(() => {}, 1000);`;
    const child = start([command, "run", "node", "-e", app]);
    const result = finished(child);
    await once(child.stdout, "data");
    child.kill(signal);
    expect((await result).status).toBe(4);
  });
});
