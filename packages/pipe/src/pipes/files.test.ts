import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { project, root, run, runModule } from "../../../../test/support/process.ts";
import * as pipes from "../index.ts";

const linux = process.platform === "linux";
const named = [pipes.mappedFileRingBuffer, pipes.randomAccessFileRingBuffer];

test.runIf(linux)("a mapped file is really mapped, has its space, and is unmapped on close", () => {
  const file = join(project(), "ring");
  const mapped = () => readFileSync("/proc/self/maps", "utf8").includes(file);
  const pipe = pipes.mappedFileRingBuffer(file, 1 << 20);
  pipe.write(Buffer.from("hello"));
  expect([pipe.backing, mapped(), readFileSync(file, "latin1").slice(0, 5)]).toEqual(["mapped", true, "hello"]);
  expect(statSync(file).blocks * 512).toBeGreaterThanOrEqual(1 << 20);
  pipe.close();
  expect(mapped()).toBe(false);
});

test.each(named)("%o keeps its file, private, unless told to delete it", (make) => {
  const folder = project();
  make(join(folder, "kept"), 16).close();
  const pipe = make(join(folder, "deleted"), 16, { deleteOnClose: true });
  expect(existsSync(join(folder, "deleted"))).toBe(true);
  pipe.close();
  expect(readdirSync(folder)).toEqual(["kept"]);
  if (process.platform !== "win32") expect(statSync(join(folder, "kept")).mode & 0o777).toBe(0o600);
});

test("temporary files leave nothing behind, even after SIGKILL", async () => {
  const cwd = project();
  const { signal } = await runModule(
    `import * as pipes from "@logweave/pipe";
    pipes.mappedTempFileRingBuffer(100, { directory: "." }).write(Buffer.from("a"));
    pipes.randomAccessTempFileRingBuffer(100, { directory: "." }).write(Buffer.from("a"));
    process.kill(process.pid, "SIGKILL");`,
    { cwd },
  );
  expect([signal, readdirSync(cwd)]).toEqual(["SIGKILL", ["main.mjs"]]);
});

test("a random-access file may be larger than memory allows, and takes only what is used", () => {
  const file = join(project(), "ring");
  const pipe = pipes.randomAccessFileRingBuffer(file, 2 ** 50);
  pipe.write(Buffer.from("hello"));
  expect(statSync(file).size).toBe(5);
  truncateSync(file, 2);
  expect(() => pipe.read(Buffer.alloc(5))).toThrow("truncated");
  pipe.close();
});

test("without koffi, positional I/O serves, and the pipe says so", async () => {
  const cwd = mkdtempSync(join(tmpdir(), "logweave-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const part of ["dist", "package.json"]) {
    cpSync(join(root, "packages/pipe", part), join(cwd, "node_modules/@logweave/pipe", part), { recursive: true });
  }
  const { stdout, stderr } = await runModule(
    `import { mappedTempFileRingBuffer } from "@logweave/pipe";
    const pipe = mappedTempFileRingBuffer(5);
    const buffer = Buffer.alloc(5);
    console.log(pipe.backing, pipe.write(Buffer.from("hello!")), pipe.read(buffer), String(buffer));`,
    { cwd, env: { NODE_PATH: undefined } },
  );
  expect({ stdout, stderr }).toEqual({ stdout: "file 5 5 hello\n", stderr: "" });
});

test.runIf(linux)("a disk without room gives errors, and what was accepted can still be read", async () => {
  const cwd = project({
    "main.mjs": `import * as pipes from "@logweave/pipe";
    const code = (action) => { try { action(); } catch (error) { return error.code; } };
    console.log(code(() => pipes.mappedFileRingBuffer("ring", 1 << 20, { deleteOnClose: true })));
    for (const pipe of [pipes.randomAccessTempFileRingBuffer(1 << 30), pipes.elasticPipe()]) {
      let written = 0;
      const failure = code(() => {
        for (;;) written += pipe.write(new Uint8Array(1000).map((_, i) => (written + i) % 251));
      });
      const back = new Uint8Array(written + 1);
      const whole = pipe.read(back) === written && back.subarray(0, -1).every((byte, i) => byte === i % 251);
      console.log(failure, written > 0, whole);
    }`,
  });
  const result = await run(["-c", 'ulimit -f 200; exec "$0" main.mjs', process.execPath], { cwd, program: "sh" });
  expect(result).toMatchObject({ status: 0, stdout: "EFBIG\nEFBIG true true\nEFBIG true true\n" });
  expect(readdirSync(cwd)).toEqual(["main.mjs"]);
});

test("options of the wrong shape are refused, not ignored", async () => {
  const folder = project();
  expect(() => pipes.mappedFileRingBuffer(join(folder, "ring"), 16, true as never)).toThrow("object (deleteOnClose)");
  expect(() => pipes.mappedTempFileRingBuffer(16, folder as never)).toThrow("object (directory)");
  expect(() => pipes.elasticPipe({ maxBytes: 1 } as never)).toThrow('no option "maxBytes"');
  await expect(pipes.temporaryStorage((() => {}) as never)).rejects.toThrow("{ fill, drain }");
  expect(readdirSync(folder)).toEqual([]);
});
