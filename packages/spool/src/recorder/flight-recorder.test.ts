import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { JsonRenderer, LogRecord, message } from "@logweave/core";
import { checkSink } from "@logweave/core/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { finished, project, root, run, runModule, start } from "../../../../test/support/process.ts";
import { type FlightRecorderOptions, flightRecorder, readRecording } from "../index.ts";

const posix = process.platform !== "win32";
const contents = (file: string) => Array.from(readRecording(file), (record) => record.content);
const numbers = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => String(from + i));
const PRELUDE = `
  import { Level, Logger, message, tap } from "@logweave/core";
  import { flightRecorder } from "@logweave/spool";
`;

function record(file: string, texts: string[], options: FlightRecorderOptions = { size: 4096 }): void {
  const recorder = flightRecorder(file, options);
  for (const text of texts) recorder.log(message(text));
  recorder.close();
}

/** A folder with the packages but not koffi. */
function withoutKoffi(): string {
  const folder = fs.mkdtempSync(join(tmpdir(), "logweave-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const part of ["core", "pipe", "spool"].flatMap((name) => [`${name}/dist`, `${name}/package.json`])) {
    const filter = (source: string) => !/\.(d\.ts|\d+)$/.test(source);
    fs.cpSync(join(root, "packages", part), join(folder, "node_modules/@logweave", part), { recursive: true, filter });
  }
  return folder;
}

test.each([true, false])("keeps the rules of a sink (mapped: %s)", (mapped) =>
  checkSink(() => {
    const sink = flightRecorder(join(project(), "app.rec"), { size: 65536, mapped });
    return { sink, output: () => Array.from(readRecording(sink.file), (r) => new JsonRenderer().render(r)).join("\n") };
  }),
);

describe("the end of the process", () => {
  test.each([
    ["SIGKILL", 'process.kill(process.pid, "SIGKILL")', "crashed"],
    ["running out of memory", "for (const all = []; ; ) all.push(new Array(1e5).fill(1.5))", "crashed"],
    ["an uncaught error", 'throw new Error("x")', "crashed"],
    ["a normal exit", "", "closed"],
  ])("%s loses nothing, and FINEST is recorded while the console shows INFO", async (_name, ending, state) => {
    const cwd = project();
    const { stderr } = await runModule(
      `${PRELUDE}
      tap(flightRecorder("app.rec"), Level.FINEST);
      const log = Logger.getLogger("app");
      log.info("shown");
      for (let i = 0; i < 1000; i++) log.finest(String(i));
      ${ending}`,
      { cwd, flags: ["--max-old-space-size=32"] },
    );
    expect([stderr.includes("shown"), stderr.includes("FINEST")]).toEqual([true, false]);
    expect(contents(join(cwd, "app.rec"))).toEqual(["shown", ...numbers(0, 1000)]);
    expect(readRecording(join(cwd, "app.rec")).files).toMatchObject([{ state, damaged: 0 }]);
  });

  test("what exit listeners log is recorded", async () => {
    const cwd = project();
    await runModule(
      `${PRELUDE} const r = flightRecorder("app.rec"); process.on("exit", () => r.log(message("last")));`,
      {
        cwd,
      },
    );
    expect(contents(join(cwd, "app.rec"))).toEqual(["last"]);
    if (process.platform === "linux") expect(fs.readdirSync(cwd)).toEqual(["app.rec", "main.mjs"]);
  });
});

describe("a restart", () => {
  test("goes on after the old records, also with another size", () => {
    const file = join(project(), "logs/app.rec");
    for (const [i, size] of [8192, 8192, 20_001, 4096].entries()) record(file, numbers(10 * i, 10 * i + 10), { size });
    expect([contents(file), fs.statSync(file).size]).toEqual([numbers(0, 40), 4096]);
    expect(readRecording(file).files).toMatchObject([{ damaged: 0, crashCopy: undefined }]);
  });

  test("keeps a crash's records, however much is logged afterwards", async () => {
    const cwd = project();
    const file = join(cwd, "app.rec");
    await runModule(`${PRELUDE} flightRecorder("app.rec").log(message("clue")); process.kill(process.pid, 9);`, {
      cwd,
    });
    record(file, numbers(0, 1000));
    record(file, numbers(0, 1000));
    expect([contents(file).includes("clue"), contents(`${file}.crashed`)]).toEqual([false, ["clue"]]);
    expect(fs.readdirSync(cwd)).toEqual(["app.rec", "app.rec.crashed", "main.mjs"]);
    if (posix) expect(fs.statSync(`${file}.crashed`).mode & 0o777).toBe(0o600);
  });
});

describe("other files", () => {
  const future = Buffer.concat([Buffer.from("\x89LWFR\r\n\x1a\x02", "latin1"), Buffer.alloc(100)]);

  test.each([
    ["short", "is not a flight-recorder file"],
    ["text\n".repeat(100), "is not a flight-recorder file"],
    [future, "has format version 2"],
  ])("another kind is refused and left as it is (%#)", (content, reason) => {
    const folder = project({ other: content });
    const file = join(folder, "other");
    expect(() => flightRecorder(file)).toThrow(`Cannot record to ${file}: it ${reason}`);
    expect(() => readRecording(file)).toThrow(`Cannot read ${file}: it ${reason}`);
    expect([fs.readFileSync(file), fs.readdirSync(folder)]).toEqual([Buffer.from(content), ["other"]]);
  });

  test("one that has the name of a sibling or a crash copy is left too", async () => {
    const cwd = project({ "app.rec.1": "mine", "app.rec.crashed": "mine" });
    const source = `${PRELUDE} for (const text of "ab") flightRecorder("app.rec").log(message(text)); process.exit(1);`;
    await runModule(source, { cwd });
    expect((await runModule(source, { cwd })).stderr).toContain("cannot keep the last crash's records");
    expect(contents(join(cwd, "app.rec")).sort()).toEqual(["a", "a", "b", "b"]);
    for (const name of ["app.rec.1", "app.rec.crashed"]) expect(fs.readFileSync(join(cwd, name), "utf8")).toBe("mine");
  });

  test.runIf(posix)("a folder or a named pipe is refused without waiting", async () => {
    const cwd = project();
    await run(["pipe"], { program: "mkfifo", cwd });
    expect(() => flightRecorder(cwd)).toThrow("EISDIR");
    for (const use of [flightRecorder, readRecording]) expect(() => use(join(cwd, "pipe"))).toThrow("not a regular");
  });

  test.runIf(posix)("files are private, even an empty one that was there before", () => {
    const folder = project({ empty: "" });
    for (const file of [join(folder, "new"), join(folder, "empty")]) {
      record(file, ["a"]);
      expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    }
  });

  test.each([[""], [undefined], ["a", { size: 100 }], ["a", { size: "1M" }], ["a", { size: 2 ** 31 }]])(
    "wrong arguments are refused: %j %j",
    (...args) => expect(() => flightRecorder(...(args as [string]))).toThrow(/needs the path|size in bytes must be/),
  );
});

describe.each([
  ["with koffi", project],
  ["without koffi", withoutKoffi],
])("several writers, %s", (name, folder) => {
  test("processes that start together get a file each, and a killed one's is free again", async () => {
    const cwd = folder();
    fs.writeFileSync(
      join(cwd, "writer.mjs"),
      `${PRELUDE}
      const recorder = flightRecorder("app.rec", { size: 65536 });
      for (let i = 0; i < 500; i++) recorder.log(message(process.argv[2] + i));
      console.log(recorder.backing);
      process.stdin.resume();`,
    );
    const env = { NODE_PATH: undefined };
    const children = [..."abcd"].map((id) => start(["writer.mjs", id], { cwd, env }));
    const backings = await Promise.all(children.map(async (child) => String(await once(child.stdout, "data"))));
    if (name === "without koffi") expect(new Set(backings)).toEqual(new Set(["file\n"]));
    const before = readRecording(join(cwd, "app.rec")).files;
    const used = before.filter((file) => file.records > 0);
    expect(used).toMatchObject(Array(4).fill({ records: 500, damaged: 0, state: "recording" }));
    await Promise.all(children.map((child) => child.kill("SIGKILL") && finished(child)));

    await run(["writer.mjs", "e"], { cwd, env });
    const all = contents(join(cwd, "app.rec")) as string[];
    for (const id of "abcde") expect(all.filter((t) => t[0] === id)).toEqual(numbers(0, 500).map((i) => id + i));
    expect(readRecording(join(cwd, "app.rec")).files.length).toBe(before.length);
  });

  test.runIf(process.platform === "linux")("workers take a sibling, and a terminated one frees it", async () => {
    const cwd = folder();
    const { stdout, stderr } = await runModule(
      `${PRELUDE}
      import { once } from "node:events";
      import { basename } from "node:path";
      import { isMainThread, parentPort, Worker } from "node:worker_threads";
      const recorder = flightRecorder("app.rec", { size: 4096 });
      recorder.log(message("here"));
      if (!isMainThread) parentPort.on("message", () => {}).postMessage(basename(recorder.file));
      else for (let i = 0; i < 3; i++) {
        const worker = new Worker(new URL(import.meta.url));
        console.log(...(await once(worker, "message")));
        await worker.terminate();
      }`,
      { cwd, env: { NODE_PATH: undefined } },
    );
    expect({ stdout, stderr }).toEqual({ stdout: "app.rec.1\n".repeat(3), stderr: "" });
    expect(contents(join(cwd, "app.rec"))).toEqual(Array(4).fill("here"));
  });
});

test("siblings are merged by time, each in its own order", () => {
  const file = join(project(), "app.rec");
  const recorders = [
    [1, 4, 3],
    [2, 5],
  ].map((times) => {
    const recorder = flightRecorder(file, { size: 4096 });
    for (const millis of times) recorder.log(new LogRecord("INFO", String(millis), { millis }));
    return recorder;
  });
  for (const recorder of recorders) recorder.close();
  expect(contents(file).join("")).toBe("12435");
});

describe("losses are reported, and the process goes on", () => {
  test("a record larger than the ring leaves its start; one after close is dropped", async () => {
    const cwd = project();
    const { stderr, status } = await runModule(
      `${PRELUDE}
      const recorder = flightRecorder("app.rec", { size: 4096 });
      for (const text of ["before", "世".repeat(2000), "after"]) recorder.log(message(text));
      recorder.close();
      recorder.log(message("late"));`,
      { cwd },
    );
    expect(contents(join(cwd, "app.rec"))).toEqual(["before", "[cut: too large]", "after"]);
    expect(stderr).toMatch(/larger than the whole.*after it was closed.*dropped 2 records/s);
    expect(status).toBe(0);
  });

  test.runIf(posix)("no room is an error at set-up, which spares the old records", async () => {
    const cwd = project({ "main.mjs": `${PRELUDE} flightRecorder("app.rec");` });
    record(join(cwd, "app.rec"), ["old"]);
    const result = await run(["-c", 'ulimit -f 200; exec "$0" main.mjs', process.execPath], { cwd, program: "sh" });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/Cannot record to .*app\.rec: EFBIG/) });
    expect([contents(join(cwd, "app.rec")), fs.readdirSync(cwd)]).toEqual([["old"], ["app.rec", "main.mjs"]]);
  });

  test.runIf(posix)("a deleted file comes back with its records", async () => {
    const file = join(project(), "logs/app.rec");
    const recorder = flightRecorder(file, { size: 4096 });
    recorder.log(message("before"));
    fs.rmSync(join(file, ".."), { recursive: true });
    recorder.log(message("between"));
    await expect.poll(() => fs.existsSync(file), { timeout: 60_000 }).toBe(true);
    recorder.log(message("after"));
    expect(contents(file)).toEqual(["before", "between", "after"]);
    recorder.close();
  });

  test("an unmapped file may be emptied", () => {
    const file = join(project(), "app.rec");
    const recorder = flightRecorder(file, { size: 4096, mapped: false });
    recorder.log(message("before"));
    fs.truncateSync(file);
    recorder.log(message("after"));
    recorder.close();
    expect([contents(file), readRecording(file).files[0]?.damaged]).toEqual([["after"], 1]);
  });
});

test.each([
  [4096, "flightRecorder needs an object of options"],
  [{ bytes: 4096 }, 'flightRecorder has no option "bytes"'],
  [{ level: "FINEST" }, "tap(recorder, level)"],
])("the options %j are refused, not ignored", (options, reason) => {
  expect(() => flightRecorder(join(project(), "app.rec"), options as never)).toThrow(reason);
});
