import { once } from "node:events";
import * as fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { finished, project, runModule, start } from "../../../../test/support/process.ts";
import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import { LogRecord } from "../record/log-record.ts";
import { tree } from "../tree/tree.ts";
import { ErrorManager } from "./error-manager.ts";
import { FileHandler, type FileHandlerOptions } from "./file-handler.ts";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  tree().properties = new Map();
});

const open = (folder: string, pattern: string, options?: FileHandlerOptions) =>
  new FileHandler(join(folder, pattern), { formatter: new SimpleFormatter("%5$s%n"), ...options });

function write(handler: FileHandler, ...texts: string[]): FileHandler {
  for (const text of texts) handler.publish(new LogRecord("INFO", text));
  handler.flush();
  return handler;
}

function files(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder).filter((name) => name.includes(".log"));
  const read = (path: string) => (fs.statSync(path).isFile() ? fs.readFileSync(path, "utf8") : "a folder");
  return Object.fromEntries(names.map((name) => [name, read(join(folder, name))]));
}

/** Moves the clock on, past the pause between two looks at a file's path. */
function later(): void {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 1000 });
}

const document = (...messages: string[]) =>
  new RegExp(`^<\\?xml.*\\n.*\\n<log>\\n${messages.map(element).join("")}</log>\\n$`);
const element = (text: string) => `<record>\\n(  <.*\\n)*  <message>${text}</message>\\n</record>\\n`;

describe("opening", () => {
  test("makes folders, and appends unless told otherwise", () => {
    const folder = project();
    for (const text of ["one", "two"]) write(open(folder, "a/b/app.log"), text).close();
    expect(files(join(folder, "a/b"))).toEqual({ "app.log": "one\ntwo\n" });
    new FileHandler(join(folder, "a/b/app.log"), false).close();
    expect(files(join(folder, "a/b"))).toEqual({ "app.log": expect.stringMatching(document()) });
  });

  test("gives a renderer's head only to an empty file, and repairs a torn one", () => {
    const folder = project({ "torn.log": "head\n<half" });
    const formatter = { render: () => "line", getHead: () => "head\n", getRepair: () => ">\n" };
    for (const name of ["new.log", "new.log", "torn.log"]) write(open(folder, name, { formatter }), "").close();
    expect(files(folder)).toEqual({ "new.log": "head\nline\nline\n", "torn.log": "head\n<half>\nline\n" });
  });

  test("reads %h and %t, and takes pattern and rotation from the configuration", () => {
    const [home, temporary] = [project(), project()];
    for (const name of ["HOME", "USERPROFILE"]) vi.stubEnv(name, home);
    for (const name of ["TMPDIR", "TEMP"]) vi.stubEnv(name, temporary);
    new FileHandler().close();
    tree().properties.set("java.util.logging.FileHandler.pattern", "%t/app.log");
    tree().properties.set("java.util.logging.FileHandler.count", "2");
    new FileHandler().close();
    new FileHandler("%t/own.log").close();
    expect([fs.readdirSync(home), fs.readdirSync(temporary).sort()]).toEqual([["java0.log"], ["app.log.0", "own.log"]]);
  });

  test("names what is wrong, and leaves nothing behind", () => {
    const folder = project({ "file.log": "", "folder.log/x": "" });
    expect(() => new FileHandler("")).toThrow("needs a pattern");
    expect(() => open(folder, "a.log", { limit: "1MB" as never })).toThrow(/limit must be an integer.*"1MB"/);
    expect(() => open(folder, "a.log", { append: "no" as never })).toThrow("append must be true or false");
    expect(() => open(folder, "file.log/a.log")).toThrow(/Cannot write to .*a\.log: E/);
    expect(() => open(folder, "folder.log")).toThrow(/Cannot write to .*folder\.log: E/);
    expect(Object.keys(files(folder)).sort()).toEqual(["file.log", "folder.log"]);
  });
});

describe("rotation", () => {
  test("gives each file a head and a tail, in a folder of its generation if the pattern says so", () => {
    const folder = project();
    write(new FileHandler(join(folder, "%g/app.log"), 200, 3), "one", "two").close();
    expect([0, 1, 2].map((generation) => files(join(folder, `${generation}`))["app.log"])).toEqual(
      [document(), document("two"), document("one")].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test("happens at local midnight, and after a restart on a later day", () => {
    const folder = project();
    vi.useFakeTimers({ toFake: ["Date"], now: new Date(2020, 0, 1, 23, 59) });
    const handler = write(open(folder, "%g.log", { daily: true }), "a", "b");
    vi.setSystemTime(new Date(2020, 0, 2));
    write(handler, "c", "d").close();
    fs.utimesSync(join(folder, "0.log"), new Date(), new Date());
    write(open(folder, "%g.log", { daily: true }), "e").close();
    fs.utimesSync(join(folder, "0.log"), new Date(), new Date());
    vi.setSystemTime(new Date(2020, 0, 5));
    write(open(folder, "%g.log", { daily: true }), "f", "g").close();
    expect(files(folder)).toEqual({ "0.log": "f\ng\n", "1.log": "c\nd\ne\n", "2.log": "a\nb\n" });
  });

  test("goes on daily after the clock was once set ahead", () => {
    const folder = project();
    vi.useFakeTimers({ toFake: ["Date"], now: new Date(2020, 0, 1) });
    const handler = open(folder, "%g.log", { daily: true });
    for (const day of [0, 400, 0, 1, 2]) {
      vi.setSystemTime(new Date(2020, 0, 1 + day));
      write(handler, `${day}`);
    }
    handler.close();
    expect(Object.values(files(folder))).toEqual(["2\n", "1\n", "0\n", "400\n", "0\n"]);
  });

  test("loses nothing when a file cannot be moved, and tells the ErrorManager", () => {
    const folder = project({ "1.log/obstacle": "" });
    const handler = open(folder, "%g.log", { limit: 4, count: 2 });
    const error = vi.fn();
    handler.setErrorManager({ error });
    write(handler, "one", "two");
    expect(error).toHaveBeenCalledExactlyOnceWith(expect.any(String), expect.any(Error), ErrorManager.GENERIC_FAILURE);
    fs.rmSync(join(folder, "1.log"), { recursive: true });
    write(handler, "six").close();
    expect(files(folder)).toEqual({ "0.log": "", "1.log": "one\ntwo\nsix\n" });
  });

  test("follows a logrotate that moves the file, with one new head", () => {
    const folder = project();
    const handler = new FileHandler(join(folder, "app.log"));
    for (const text of ["one", "two"]) {
      fs.renameSync(join(folder, "app.log"), join(folder, "app.log.1"));
      later();
      write(handler, text);
    }
    handler.close();
    expect(files(folder)["app.log"]).toMatch(document("two"));
    expect(`${files(folder)["app.log.1"]}</log>\n`).toMatch(document("one"));
  });

  test("follows a logrotate that empties the file, and counts afresh", () => {
    const folder = project();
    const handler = write(open(folder, "%g.log", { limit: 10, count: 2 }), "one", "two");
    fs.truncateSync(join(folder, "0.log"));
    write(handler, "six", "ten").close();
    expect(files(folder)).toEqual({ "0.log": "six\nten\n" });
  });
});

describe("locks", () => {
  const holder = `
    import { FileHandler, LogRecord, SimpleFormatter } from "@logweave/core";
    const handler = new FileHandler("%u.log", { formatter: new SimpleFormatter("%5$s%n") });
    handler.publish(new LogRecord("SEVERE", "child"));
    console.log("ready");
    process.stdin.resume();`;

  async function hold(cwd: string) {
    const child = start(["holder.mjs"], { cwd });
    await once(child.stdout, "data");
    return child;
  }

  test("keep others away while the owner lives, and not once it is killed", async () => {
    const folder = project({ "holder.mjs": holder });
    const child = await hold(folder);
    write(open(folder, "%u.log"), "beside").close();
    expect(() => open(folder, "%u.log", { maxLocks: 1 })).toThrow("other handlers hold");
    child.kill("SIGKILL");
    await finished(child);
    expect(files(folder)).toHaveProperty(["0.log.lck"]);
    write(open(folder, "%u.log"), "after").close();
    expect(files(folder)).toEqual({ "0.log": "child\nafter\n", "1.log": "beside\n" });
  });

  test("give processes that start together a file each, and go when they end", async () => {
    const folder = project({ "holder.mjs": holder, "0.log.lck": "" });
    const children = await Promise.all([0, 1, 2].map(() => hold(folder)));
    for (const child of children) child.stdin.end();
    await Promise.all(children.map(finished));
    expect(files(folder)).toEqual({ "0.log": "child\n", "1.log": "child\n", "2.log": "child\n" });
  });

  test.runIf(process.platform === "linux")("are not held by a new process with a dead owner's id", () => {
    const owner = { host: hostname(), pid: process.pid, task: `${process.pid}`, started: "earlier" };
    const folder = project({ "0.log.lck": JSON.stringify(owner) });
    write(open(folder, "%u.log"), "mine").close();
    expect(files(folder)).toEqual({ "0.log": "mine\n" });
  });

  test.runIf(process.platform === "linux")("keep threads apart, and not once a worker is terminated", async () => {
    const cwd = project({ "holder.mjs": holder.replace("process.stdin.resume()", "setInterval(() => {}, 1000)") });
    const source = `
      import { once } from "node:events";
      import { Worker } from "node:worker_threads";
      import { FileHandler } from "@logweave/core";
      const worker = new Worker("./holder.mjs", { stdout: true });
      await once(worker.stdout, "data");
      new FileHandler("%u.log").close();
      await worker.terminate();
      new FileHandler("%u.log", { maxLocks: 1 });`;
    expect(await runModule(source, { cwd })).toMatchObject({ stderr: "", status: 0 });
    expect(Object.keys(files(cwd)).sort()).toEqual(["0.log", "1.log"]);
  });

  test("of another host hold for as long as they are touched", () => {
    const folder = project({ "0.log.lck": JSON.stringify({ host: `not-${hostname()}`, pid: 1 }) });
    write(open(folder, "%u.log"), "beside").close();
    fs.utimesSync(join(folder, "0.log.lck"), 0, 0);
    write(open(folder, "%u.log"), "after").close();
    expect(files(folder)).toEqual({ "0.log": "after\n", "1.log": "beside\n" });
  });
});

test.each(["", "process.exit(3)", "throw new Error('crash')"])("the document is whole after: %s", async (ending) => {
  const cwd = project();
  const source = `
    import { FileHandler, LogRecord } from "@logweave/core";
    const handler = new FileHandler("app.log");
    const log = (text) => handler.log(new LogRecord("INFO", text));
    process.on("exit", () => { log("late"); log("later"); });
    log("first");
    ${ending}`;
  await runModule(source, { cwd });
  expect(files(cwd)).toEqual({ "app.log": expect.stringMatching(document("first", "late", "later")) });
});

test.runIf(fs.existsSync("/dev/full"))("a full disk reaches the ErrorManager, and the loss is counted", async () => {
  const result = await runModule(`
    import { FileHandler, JsonRenderer, LogRecord } from "@logweave/core";
    const handler = new FileHandler("/dev/full", { formatter: new JsonRenderer() });
    handler.setErrorManager({ error: (_, error, code) => console.log(error.code, code) });
    for (const text of ["a", "b"]) handler.log(new LogRecord("INFO", text));`);
  expect(result).toMatchObject({
    stdout: "ENOSPC 1\n",
    stderr: expect.stringContaining("dropped 2 records"),
    status: 0,
  });
});
