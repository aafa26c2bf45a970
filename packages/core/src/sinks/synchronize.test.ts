import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lines, project, runModule } from "../../../../test/support/process.ts";

const PRELUDE = `
  import { once } from "node:events";
  import { writeSync } from "node:fs";
  import { isMainThread, parentPort, threadId, Worker } from "node:worker_threads";
  import { consoleSink, fileSink, message, synchronize, TextRenderer, thread } from "@logweave/core";
  const start = () => new Worker(new URL(import.meta.url));
  const line = (n, length) => message(threadId + " " + n + " " + String(threadId).repeat(length) + " end");
`;

/** The numbers of each thread's lines, in order of arrival. Throws for a line that is not whole. */
function numbersByThread(text: string, length: number): Record<string, number[]> {
  const found: Record<string, number[]> = {};
  for (const line of lines(text)) {
    const [id = "", n] = line.split(" ", 2);
    if (line !== `${id} ${n} ${id.repeat(length)} end`) throw new Error(`A torn line: ${line.slice(0, 40)}`);
    found[id] = [...(found[id] ?? []), Number(n)];
  }
  return found;
}

const upTo = (count: number) => [...Array(count).keys()];

test.each([
  ["a pipe", "consoleSink(new TextRenderer())"],
  ["a file", `fileSink("out.txt", new TextRenderer())`],
])("long lines from four threads reach %s whole and in order", async (destination, sink) => {
  const cwd = project();
  const source = `${PRELUDE}
    const sink = synchronize(${sink});
    if (isMainThread) await Promise.all([start(), start(), start()].map((worker) => once(worker, "message")));
    else parentPort.postMessage("ready");
    for (let n = 0; n < 15; n++) sink.log(line(n, 100000));`;
  const { stdout, stderr } = await runModule(source, { cwd });
  const text = destination === "a pipe" ? stdout : readFileSync(join(cwd, "out.txt"), "utf8");
  expect(stderr).toBe("");
  expect(numbersByThread(text, 100_000)).toEqual({ 0: upTo(15), 1: upTo(15), 2: upTo(15), 3: upTo(15) });
});

test("a sink of one's own is entered by one thread at a time", async () => {
  const cwd = project();
  const source = `${PRELUDE}
    const fd = process.getBuiltinModule("node:fs").openSync("out.txt", "a");
    const sink = synchronize({ log({ content }) { for (const piece of [...content, "\\n"]) writeSync(fd, piece); } });
    if (isMainThread) [start(), start(), start()];
    else for (let n = 0; n < 300; n++) sink.log(line(n, 20));`;
  await runModule(source, { cwd });
  const text = readFileSync(join(cwd, "out.txt"), "utf8");
  expect(numbersByThread(text, 20)).toEqual({ 1: upTo(300), 2: upTo(300), 3: upTo(300) });
});

test("a worker terminated while it logs tears no line, and loses none whose call had returned", async () => {
  const { stdout, stderr } = await runModule(`${PRELUDE}
    const sink = synchronize(consoleSink(new TextRenderer()));
    if (isMainThread) {
      const worker = start();
      await once(worker, "message");
      await worker.terminate();
      sink.log(line(0, 200000));
      process.exit(0);
    } else for (let n = 0; ; n++) {
      sink.log(line(n, 200000));
      if (n === 20) parentPort.postMessage("");
    }`);
  const found = numbersByThread(stdout, 200_000);
  expect([stderr, found[0], found[1]]).toEqual(["", [0], upTo(Math.max(found[1]?.length ?? 0, 21))]);
});

test.each([
  ["once it has ended", "await"],
  ["before its end is known", ""],
])("a worker terminated while it holds the lock does not stop a thread that logs %s", async (_when, wait) => {
  const { stdout } = await runModule(`${PRELUDE}
    const sink = synchronize(thread(consoleSink(new TextRenderer())));
    if (isMainThread) {
      const worker = start();
      await once(worker, "message");
      ${wait} worker.terminate();
      sink.log(message("after"));
    } else {
      sink.log(message("before"));
      sink.log(message({ toString() { parentPort.postMessage(""); for (;;); } }));
    }`);
  expect(lines(stdout)).toEqual(["Thread(worker-1)  before", "Thread(main)  after"]);
});

test("a worker is told when the main thread takes no part, and still logs", async () => {
  const result = await runModule(`${PRELUDE}
    if (isMainThread) start();
    else synchronize(consoleSink(new TextRenderer())).log(message("alone"));`);
  expect(result).toMatchObject({ stdout: "alone\n", stderr: expect.stringContaining("call it on the main thread") });
});
