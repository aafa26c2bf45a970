import { describe, expect, test } from "vitest";
import { expectNoWorse, MODES } from "./harness.ts";

const print = (count: number) => `for (let n = 0; n < ${count}; n++) console.log("event-" + n);`;

describe.each(MODES)("as a %s", (mode) => {
  test("the lines before a hang arrive", async () => {
    // The shell's SIGKILL gives logweave no chance to write.
    const hang = `require("child_process").spawn("sh", ["-c", "sleep 0.2; kill -9 " + process.pid], { stdio: "ignore" });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
    const { plain } = await expectNoWorse({ mode, files: { "app.cjs": `${print(150)} ${hang}` } });
    expect(plain.signal).toBe("SIGKILL");
  });

  test("a large direct write to descriptor 1 succeeds", async () => {
    const app = `console.error("event-1"); require("fs").writeFileSync(1, "x".repeat(900_000) + " event-2\\n");`;
    const { plain } = await expectNoWorse({ mode, files: { "app.cjs": app } });
    expect(plain.status).toBe(0);
  });
});

test("the lines before an out-of-memory abort arrive", async () => {
  const app = `${print(100)} for (const kept = []; ; ) kept.push({ kept });`;
  const { plain } = await expectNoWorse({ files: { "app.cjs": app }, nodeOptions: ["--max-old-space-size=32"] });
  expect(plain.stderr).toContain("out of memory");
});

test.each(["SIGTERM", "SIGINT"])("the lines just before an unhandled %s arrive", async (signal) => {
  const app = `${print(150)} require("child_process").execSync("kill -${signal.slice(3)} " + process.pid); setInterval(() => {}, 9);`;
  const { plain } = await expectNoWorse({ files: { "app.cjs": app } });
  expect(plain.signal).toBe(signal);
});

test("the application does not see the writer thread", async () => {
  const app = `const received = require("./received.cjs");
    process.on("worker", () => received("worker"));
    process.on("beforeExit", () => received("beforeExit"));
    ${print(5000)}`;
  const preload = `require("./received.cjs")("preload");`;
  await expectNoWorse({ files: { "app.cjs": app, "pre.cjs": preload }, nodeOptions: ["--require", "./pre.cjs"] });
});
