import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { finished, jsonLines, lines, project, run, runModule, start } from "../../../../test/support/process.ts";

const imports = `
  import fs from "node:fs";
  import { consoleSink, fileSink, JsonRenderer, Logger } from "@logweave/core";
  const logTo = (sink) => { const log = Logger.getAnonymousLogger(); log.addHandler(sink); return log; };
  const burst = (log, count) => { for (let n = 0; n < count; n++) log.info("line", { n }); };
  const written = (file = "a.log") => fs.readFileSync(file, "utf8").split("\\n").length - 1;`;
const toStdout = `${imports} const log = logTo(consoleSink(new JsonRenderer()));`;
const toFile = `${imports} const log = logTo(fileSink("a.log"));`;
/** With the clock stopped, logs until a record waits in a batch, which shows that the writer thread runs. */
const untilBatching = `
  const now = Date.now();
  Date.now = () => now;
  burst(log, 1000);
  let logged = 1000;
  for (; written() === logged; logged++) burst(log, 1);`;
const upTo = (count: number) => Array.from({ length: count }, (_, n) => n);

describe("batched output", () => {
  it("writes a long burst in batches, by the end of the turn", async () => {
    const { stdout } = await runModule(`${toFile} ${untilBatching}
      let writes = 0;
      const { writeSync } = fs;
      fs.writeSync = (...args) => (writes++, writeSync(...args));
      burst(log, 3000);
      setImmediate(() => console.log(written() - logged, writes < 100));`);
    expect(stdout).toBe("3000 true\n");
  });

  it("writes a SEVERE record, and all before it, at once", async () => {
    const { stdout } = await runModule(`${toFile} ${untilBatching}
      burst(log, 10); log.severe("x"); console.log(written() - logged);`);
    expect(stdout).toBe("11\n");
  });

  it("writes a burst of 1,000 at once, so that a signal costs nothing", async () => {
    const result = await runModule(`${toStdout} burst(log, 1000); process.kill(process.pid, "SIGTERM"); for (;;);`);
    expect([result.signal, lines(result.stdout).length]).toEqual(["SIGTERM", 1000]);
  });

  it("keeps records whole when a getter logs, flushes or is larger than the batch", async () => {
    const cwd = project();
    await runModule(
      `${toFile} ${untilBatching}
      const [sink] = log.getHandlers();
      log.info("outer", { a: { toJSON: () => (log.info("inner"), sink.flush(), log.info("inner"), "x") }, b: 2 });
      log.info("large", { list: Array.from({ length: 50 }, () => "é".repeat(5000)) });
      log.info("last");`,
      { cwd },
    );
    const records = jsonLines(readFileSync(join(cwd, "a.log"), "utf8")).filter(({ msg }) => msg !== "line");
    expect(records.map(({ msg }) => msg)).toEqual(["inner", "inner", "outer", "large", "last"]);
    expect([records[2].a, records[2].b, records[3].list[0]]).toEqual(["x", 2, "é".repeat(5000)]);
  });

  it.each([
    ["process.exit()", "process.exit(3)", 3],
    ["an uncaught error", "throw new Error('boom')", 1],
    ["a natural end", "", 0],
    ["an exit listener that exits", "process.on('exit', () => process.exit(4))", 4],
  ])("loses nothing into a slow pipe at %s", async (_, ending, status) => {
    const cwd = project({ "main.mjs": `${toStdout} burst(log, 20_000); fs.writeSync(2, "logged"); ${ending}` });
    const child = start(["main.mjs"], { cwd });
    // Nothing is read until every call has returned, which also shows that a full pipe does not block them.
    await once(child.stderr, "data");
    const result = await finished(child);
    expect(result.status).toBe(status);
    expect(jsonLines(result.stdout).map(({ n }) => n)).toEqual(upTo(20_000));
  });

  it("writes what exit listeners log, also to a sink made there", async () => {
    const { stdout } = await runModule(`${imports}
      process.on("exit", () => burst(logTo(consoleSink(new JsonRenderer())), 100));`);
    expect(jsonLines(stdout).map(({ n }) => n)).toEqual(upTo(100));
  });

  it("does not make beforeExit repeat", async () => {
    const { stdout } = await runModule(`${toStdout} process.on("beforeExit", () => burst(log, 100));`);
    expect(lines(stdout)).toHaveLength(100);
  });

  it("is not held back by fake timers", async () => {
    const { stdout } = await runModule(`${toFile}
      const real = setImmediate;
      globalThis.setImmediate = () => {};
      ${untilBatching}
      burst(log, 300);
      real(() => console.log(written() - logged));`);
    expect(stdout).toBe("300\n");
  });

  it("ends quietly when the reader closes the pipe", async () => {
    const cwd = project({ "main.mjs": `${toStdout} burst(log, 100_000);` });
    const script = `set -o pipefail; "${process.execPath}" main.mjs | head -n 2`;
    const result = await run(["-c", script], { cwd, program: "bash" });
    expect(result).toMatchObject({ status: 0, stderr: "" });
    expect(lines(result.stdout)).toHaveLength(2);
  });

  it("never mixes the lines of processes that share a pipe", async () => {
    const cwd = project({ "main.mjs": `${toStdout} burst(log, 20_000);` });
    const script = `(for i in 1 2 3; do "${process.execPath}" main.mjs & done; wait) | cat`;
    expect(jsonLines((await run(["-c", script], { cwd, program: "bash" })).stdout)).toHaveLength(60_000);
  });

  it.runIf(existsSync("/dev/full"))("counts what a full disk did not take", async () => {
    const result = await runModule(`${imports} burst(logTo(fileSink("/dev/full")), 500);`);
    expect(result.status).toBe(0);
    expect(lines(result.stderr)).toEqual([
      expect.stringContaining("ENOSPC"),
      "logweave: /dev/full dropped 500 records",
    ]);
  });

  it.runIf(process.platform === "linux").each([
    ["a socket", 'exec "$0" main.mjs'],
    ["a pipe", '"$0" main.mjs | cat'],
  ])("leaves %s in blocking mode, and never blocks on it", async (_, script) => {
    const cwd = project({
      "main.mjs": `${toStdout}
        import { spawnSync } from "node:child_process";
        log.info("first");
        fs.writeFileSync(1, JSON.stringify({ n: "x".repeat(1_000_000) }) + "\\n");
        spawnSync("true", { stdio: "inherit" });
        fs.writeSync(2, "written");
        fs.readSync(0, Buffer.alloc(1));
        burst(log, 10_000);
        fs.writeSync(2, "logged");`,
    });
    const child = start(["-c", script, process.execPath], { cwd, program: "bash" });
    const result = finished(child);
    await once(child.stderr, "data");
    child.stdout.pause();
    child.stdin.end("g");
    await once(child.stderr, "data");
    child.stdout.resume();
    const { status, stdout } = await result;
    expect([status, jsonLines(stdout).length]).toEqual([0, 10_002]);
  });

  it("counts records that come after close", async () => {
    const { stderr } = await runModule(`${toFile} log.getHandlers()[0].close(); burst(log, 2);`);
    expect(stderr).toMatch(/after it was closed\n.*a\.log dropped 2 records\n$/);
  });

  it.each(["fs.rmSync('a.log')", "fs.renameSync('a.log', 'b.log')"])(
    "goes on in a new file after %s",
    async (action) => {
      const cwd = project();
      await runModule(`${toFile} log.info("old"); ${action}; setTimeout(() => log.info("new"), 30);`, { cwd });
      expect(jsonLines(readFileSync(join(cwd, "a.log"), "utf8")).map(({ msg }) => msg)).toEqual(["new"]);
    },
  );
});
