import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { command, finished, jsonLines, lines, project, run, start } from "../../../../test/support/process.ts";
import { follow, says } from "../../../viewer/test/feed.ts";
import { membersOf } from "./process-tree.ts";

const summary = (text: string) => jsonLines(text).map(({ level, logger, msg }) => `${level} ${logger} ${msg}`);

async function logweave(files: Record<string, string>, args: string[], options = {}) {
  const cwd = project(files);
  const result = await run([command, "run", ...args], { cwd, ...options });
  return { ...result, cwd, read: (file: string) => readFileSync(join(cwd, file), "utf8") };
}

/** The records of a running command. `next` waits for one with this message. */
function watch(child: ChildProcess) {
  const records = [];
  createInterface(child.stdout).on("line", (line) => records.push(JSON.parse(line)));
  const next = (msg: string) => until(() => records.find((record) => record.msg === msg));
  return { records, next };
}

const until = <T>(check: () => T) => vi.waitUntil(check, { timeout: 25_000, interval: 20 });
const isGone = (pid: number) => membersOf({ pids: [pid], group: undefined, pipes: [] }).size === 0;

describe.skipIf(process.platform === "win32")("logweave run COMMAND", () => {
  it("merges a shell script's Node and other programs in order, and leaves their data alone", async () => {
    const files = {
      "start.sh": `V=$(node -p "'1.2.3'"); echo "version $V" > /dev/stdout
        node -p 6*7 | cat > answer; read typed; echo "$typed"
        node app.cjs; echo '{"level":50,"name":"job","msg":"from a shell"}'; exit 7`,
      "app.cjs": `const pino = require("pino")();
        pino.warn("a"); require("fs").writeSync(1, "b\\n"); require("debug")("db:pool")("c"); console.error("d");`,
    };
    const args = ["--level", "db=FINE", "sh", "start.sh"];
    const { stdout, stderr, status, read } = await logweave(files, args, { input: "typed\n" });
    expect({ stderr, status, answer: read("answer") }).toEqual({ stderr: "", status: 7, answer: "42\n" });
    expect(summary(stdout)).toEqual([
      "INFO stdout version 1.2.3",
      "INFO stdout typed",
      "WARNING pino a",
      "INFO stdout b",
      "FINE db.pool c",
      "SEVERE console d",
      "SEVERE job from a shell",
    ]);
    const [shell, , node] = jsonLines(stdout).map(({ pid }) => pid);
    expect([shell > 0, node > 0, shell === node]).toEqual([true, true, false]);
  });

  it("finds a launcher in node_modules/.bin, by name and by path", async () => {
    for (const tsx of ["tsx", "../node_modules/.bin/tsx"]) {
      const { stdout } = await logweave({ "a.ts": "const n: number = 1; console.error(n);", "tsx.json": "{}" }, [
        tsx,
        "a.ts",
      ]);
      expect(summary(stdout)).toEqual(["SEVERE console 1"]);
    }
  });

  it("runs an executable shell script as a command, and refuses one that is not executable", async () => {
    const cwd = project({ start: "#!/bin/sh\necho up" });
    const refusal = { status: 2, stderr: "logweave: Cannot run ./start: it is not executable\n" };
    expect(await run([command, "run", "./start"], { cwd })).toMatchObject(refusal);
    chmodSync(join(cwd, "start"), 0o755);
    expect(summary((await run([command, "run", "./start"], { cwd })).stdout)).toEqual(["INFO stdout up"]);
  });

  it("tears no line of any length, from several processes and threads at once", async () => {
    const files = {
      "app.cjs": `const cluster = require("cluster"), { Worker, isMainThread } = require("worker_threads");
        const first = cluster.isPrimary && isMainThread, who = !isMainThread ? 3 : cluster.worker?.id ?? 0;
        if (first) { cluster.fork(); cluster.fork(); new Worker(__filename); }
        const log = require("@logweave/core").Logger.getLogger("a");
        for (let n = 0; n < 300; n++) log.info({ who, n }, "é😀".repeat(n % 3 ? n * 10 : 1));
        if (isMainThread) cluster.worker?.disconnect();`,
    };
    const { stdout, stderr } = await logweave(files, ["node", "app.cjs"]);
    const records = jsonLines(stdout);
    expect([stderr, records.length]).toEqual(["", 1200]);
    for (const who of [0, 1, 2, 3]) {
      const own = records.filter((record) => record.who === who);
      expect(own.map(({ n, msg }) => [n, msg === "é😀".repeat(n % 3 ? n * 10 : 1)])).toEqual(
        Array.from({ length: 300 }, (_, n) => [n, true]),
      );
    }
  });

  it("gives one record for each event of a child whose launcher reads and relays it", async () => {
    const files = {
      "launcher.cjs": `const child = require("child_process").spawn(process.execPath, ["app.cjs"]);
        require("readline").createInterface(child.stdout).on("line", (line) => console.log("[0] " + line));`,
      "app.cjs": `require("pino")({ name: "api" }).error("down");`,
    };
    expect(summary((await logweave(files, ["node", "launcher.cjs"])).stdout)).toEqual(["SEVERE api down"]);
  });

  it("has one writer for a configuration's handlers, and one recorder of every level", async () => {
    const files = {
      "app.cjs": `const log = require("@logweave/core").Logger.getLogger("a");
        log.info({ pin: 1234 }, "shown"); log.finest("detail"); process.kill(process.pid, "SIGKILL");`,
      "c.json": JSON.stringify({
        redact: { keys: ["pin"] },
        handlers: [{ class: "FileHandler", pattern: "all.log", formatter: "JsonRenderer" }],
      }),
    };
    const args = ["--config", "c.json", "--record", "flight", "sh", "-c", "echo pin=1234; exec node app.cjs"];
    const { stdout, signal, read, cwd } = await logweave(files, args);
    expect([stdout, signal, read("all.log").includes('1234"')]).toEqual(["", "SIGKILL", false]);
    expect(jsonLines(read("all.log"))).toMatchObject([{ msg: "pin=[redacted]" }, { msg: "shown", pin: "[redacted]" }]);
    const recorded = summary((await run([command, "dump", "flight"], { cwd })).stdout);
    expect(recorded).toEqual(["INFO stdout pin=[redacted]", "INFO a shown", "FINEST a detail"]);
  });

  it("goes on for a background process, after ending with the command's status", async () => {
    const cwd = project();
    const child = start([command, "run", "sh", "-c", "(until [ -e go ]; do sleep 0.05; done; echo late) & exit 3"], {
      cwd,
    });
    const ending = finished(child);
    expect(await once(child, "exit")).toEqual([3, null]);
    writeFileSync(join(cwd, "go"), "");
    expect(summary((await ending).stdout)).toEqual(["INFO stdout late"]);
  });

  it("captures the command where no pipe can be made", async () => {
    const files = {
      "app.cjs": `console.error("a"); require("child_process").spawnSync(process.execPath, ["-e", "console.error('b')"], { stdio: "inherit" })`,
    };
    const { stdout } = await logweave(files, [process.execPath, "app.cjs"], { env: { PATH: "/nowhere" } });
    expect(summary(stdout)).toEqual(["SEVERE console a", "SEVERE console b"]);
  });

  it("passes messages between a parent that forked it and the command", async () => {
    const args = [command, "run", "node", "-e", "process.once('message', (n) => process.send(n + 1))"];
    const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "inherit", "ipc"] });
    child.send(1);
    expect((await once(child, "message"))[0]).toBe(2);
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});

describe.skipIf(process.platform === "win32")("signals", () => {
  const APP = `for (const name of ["SIGINT", "SIGHUP"]) process.on(name, () => console.log(name));
    process.on("SIGTERM", () => { console.log("SIGTERM"); setTimeout(() => { console.log("closed"); process.exit(5); }, 100); });
    console.log("up"); setInterval(() => {}, 1000);`;

  /** In a process group of its own, as a terminal's job is. */
  async function job(...args: string[]) {
    const child = spawn(process.execPath, [command, "run", ...args], {
      cwd: project({ "app.cjs": APP }),
      detached: true,
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    const { records, next } = watch(child);
    return { child, next, app: (await next("up")).pid, said: () => records.map(({ msg }) => msg) };
  }

  it("reach the application once, whether the group or the wrapper alone gets them", async () => {
    const { child, next, said } = await job("node", "app.cjs");
    process.kill(-child.pid, "SIGINT");
    await next("SIGINT");
    child.kill("SIGHUP");
    await next("SIGHUP");
    child.kill("SIGTERM");
    expect(await once(child, "close")).toEqual([5, null]);
    expect(said()).toEqual(["up", "SIGINT", "SIGHUP", "SIGTERM", "closed"]);
  });

  it("reach an application whose shell dies without passing them on", async () => {
    const { child, app, said } = await job("sh", "-c", "sh -c 'node app.cjs; :'; :");
    child.kill("SIGTERM");
    expect(await once(child, "close")).toEqual([null, "SIGTERM"]);
    expect([said(), isGone(app)]).toEqual([["up", "SIGTERM", "closed"], true]);
  });

  it("SIGKILL of the wrapper leaves no orphan", async () => {
    const { child, app } = await job("sh", "-c", "node app.cjs; :");
    child.kill("SIGKILL");
    expect(await once(child, "close")).toEqual([null, "SIGKILL"]);
    await until(() => isGone(app));
  });
});

describe.skipIf(process.platform === "win32")("one viewer and one control socket", () => {
  const files = {
    "parent.cjs": `require("child_process").spawn(process.execPath, ["app.cjs"], { stdio: "inherit" });`,
    "app.cjs": `const debug = require("debug")("db:pool");
      console.log("up"); setInterval(() => debug("tick"), 20).unref(); process.stdin.resume();`,
  };

  it.each([
    ["a command", [command, "run", "--view", "--control", "node", "parent.cjs"], {}],
    [
      "the preload",
      ["parent.cjs"],
      { NODE_OPTIONS: "--import logweave/register", LOGWEAVE_VIEW: "1", LOGWEAVE_CONTROL: "1" },
    ],
  ])("reach every process of %s", async (_, args, env) => {
    const child = start(args, { cwd: project(files), env });
    const ending = finished(child);
    const { next } = watch(child);
    const [announcement] = await once(createInterface(child.stderr), "line");
    const feed = await follow(/http:\/\/127\.0\.0\.1:\S+/.exec(announcement)?.[0] as string);
    await feed.until(says("up"));
    expect((await run([command, "level", String(child.pid), "db:*=FINE"])).stdout).toBe("db  FINE\n");
    await next("tick");
    await feed.until(says("tick"));
    child.stdin.end();
    const { stderr, status } = await ending;
    expect([lines(stderr), status]).toEqual([[announcement], 0]);
  });
});
