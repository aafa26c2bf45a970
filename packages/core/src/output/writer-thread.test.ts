import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, it, vi } from "vitest";
import { finished, jsonLines, lines, project, run, runModule, start } from "../../../../test/support/process.ts";

const imports = `
  import fs from "node:fs";
  import { isMainThread, parentPort, Worker } from "node:worker_threads";
  import { consoleSink, fileSink, JsonRenderer, Logger } from "@logweave/core";
  const log = Logger.getAnonymousLogger();
  let logged = 0;
  const burst = (count) => { for (let n = 0; n < count; n++) log.info("line", { n: logged++ }); };
  const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
const toStdout = `${imports} log.addHandler(consoleSink(new JsonRenderer()));`;
/** The clock is stopped, so no credit is earned. `waits` logs a record, and tells whether it was left in a batch. */
const toFile = `${imports}
  log.addHandler(fileSink("a.log"));
  const now = Date.now();
  Date.now = () => now;
  const size = () => fs.statSync("a.log").size;
  const waits = () => { const before = size(); burst(1); return size() === before; };
  burst(1000);`;
const upTo = (count: number) => Array.from({ length: count }, (_, n) => n);
const numbers = (text: string) => jsonLines(text).map(({ n }) => n);
const numbersIn = (cwd: string) => numbers(readFileSync(join(cwd, "a.log"), "utf8"));

describe("the writer thread", () => {
  it("writes the batch of a thread that blocks, also after it has slept", async () => {
    const cwd = project({
      "main.mjs": `${toFile}
        while (!waits());
        await new Promise((done) => setTimeout(done, 300));
        while (!waits());
        burst(100);
        fs.writeSync(2, String(logged));
        block();`,
    });
    const [logged] = await once(start(["main.mjs"], { cwd }).stderr, "data");
    await vi.waitFor(() => expect(numbersIn(cwd)).toEqual(upTo(Number(logged))), 20_000);
  });

  it("writes the batch of a process that runs out of memory", async () => {
    const cwd = project();
    const { stdout, status } = await runModule(
      `${toFile}
      while (!waits());
      burst(100);
      fs.writeSync(1, String(logged));
      for (const kept = []; ; ) kept.push({ kept });`,
      { cwd, flags: ["--max-old-space-size=32"] },
    );
    expect(status).not.toBe(0);
    expect(numbersIn(cwd)).toEqual(upTo(Number(stdout)));
  });

  it("feeds a backlog to a late reader while the application blocks", async () => {
    const cwd = project({ "main.mjs": `${toStdout} burst(60_000); fs.writeSync(2, "logged"); block();` });
    const child = start(["main.mjs"], { cwd });
    await once(child.stderr, "data");
    const read: number[] = [];
    for await (const line of createInterface(child.stdout)) if (read.push(JSON.parse(line).n) === 60_000) break;
    expect(read).toEqual(upTo(60_000));
  });

  it("repeats no preload, is not announced, and does not keep the process alive", async () => {
    const cwd = project({ "a.cjs": `require("fs").appendFileSync("loads", "a")`, "b.mjs": `import "./a.cjs"` });
    const { stdout, stderr } = await runModule(
      `${toFile}
      const seen = [];
      process.on("worker", ({ threadId }) => seen.push(threadId));
      const { emit } = process;
      while (!waits());
      await new Promise((done) => setTimeout(done));
      await new Promise(setImmediate);
      const active = process.getActiveResourcesInfo().filter((name) => /Worker|Port/.test(name));
      console.log(seen, active, process.emit === emit, fs.readFileSync("loads", "utf8"));`,
      { cwd, env: { NODE_OPTIONS: "--require ./a.cjs" }, flags: ["--import", "./b.mjs"] },
    );
    expect([stdout, stderr]).toEqual(["[] [] true a\n", ""]);
  });

  const permission = process.allowedNodeEnvironmentFlags.has("--permission") ? "" : "experimental-";
  it.runIf(process.platform === "linux").each([
    ["under a limit on address space", 'ulimit -v 30000000; exec "$0" main.mjs'],
    ["without permission", `"$0" --no-warnings --${permission}permission --allow-fs-{read,write}=* main.mjs`],
  ])("gives way to writing at once %s", async (_, script) => {
    const cwd = project({
      "main.mjs": `${toFile}
        let waited = 0;
        for (let round = 0; round < 10; round++) {
          for (let n = 0; n < 20; n++) waited += waits();
          await new Promise((done) => setTimeout(done, 20));
        }
        console.log(waited);`,
    });
    const result = await run(["-c", script, process.execPath], { cwd, program: "bash" });
    expect(result).toMatchObject({ stdout: "0\n", stderr: "", status: 0 });
  });
});

describe("a worker with a lagging reader", () => {
  const worker = `burst(5000); parentPort.postMessage(""); block();`;

  it.each(["worker.terminate()", "process.exit()"])("loses nothing to %s", async (ending) => {
    const cwd = project({
      "main.mjs": `${toStdout}
        if (!isMainThread) { ${worker} }
        const worker = new Worker(new URL(import.meta.url));
        worker.on("message", () => { fs.writeSync(2, "logged"); ${ending}; });`,
    });
    const child = start(["main.mjs"], { cwd });
    await once(child.stderr, "data");
    expect(numbers((await finished(child)).stdout)).toEqual(upTo(5000));
  });

  it("waits for the reader if the main thread does not log", async () => {
    const cwd = project({
      "worker.mjs": `${toStdout} ${worker}`,
      "main.cjs": `new (require("worker_threads").Worker)("./worker.mjs").on("message", () => process.exit());`,
    });
    const script = `"$0" main.cjs | (read -r line; sleep 0.5; cat)`;
    expect(lines((await run(["-c", script, process.execPath], { cwd, program: "bash" })).stdout)).toHaveLength(4999);
  });
});
