import fs from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { jsonLines, project, run } from "../../../../test/support/process.ts";
import { parseSize } from "../options/size.ts";
import { LogRecord } from "../record/log-record.ts";
import { fileSink } from "../sinks/file-sink.ts";
import type { FileOptions } from "./file-output.ts";

const plain = { render: (record: LogRecord) => String(record.content) };
const files = (folder: string) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), "utf8")]));

function write(folder: string, options: FileOptions, texts: string[], renderer: typeof plain = plain) {
  const sink = fileSink(join(folder, "a.log"), renderer, options);
  for (const text of texts) sink.log(new LogRecord("INFO", text));
  sink.close?.();
}

afterEach(() => void vi.useRealTimers());

test("begins a new file before a record that would not fit, and keeps all files", () => {
  const folder = project();
  write(folder, { rotate: 8 }, ["one", "two", "a long record", "six"]);
  write(folder, { rotate: "8B" }, ["ten", "end"]);
  expect(files(folder)).toEqual({
    "a.log": "end\n",
    "a.log.1": "six\nten\n",
    "a.log.2": "a long record\n",
    "a.log.3": "one\ntwo\n",
  });
});

test("keeps as many old files as it is told, also after a run that kept more", () => {
  const folder = project();
  write(folder, { rotate: 2 }, [..."abcde"]);
  write(folder, { rotate: 2, keep: 2 }, ["f"]);
  expect(files(folder)).toEqual({ "a.log": "f\n", "a.log.1": "e\n", "a.log.2": "d\n" });
});

test("gives each file the renderer's head and tail, and the permissions of the last", () => {
  const folder = project({ "a.log": "" });
  fs.chmodSync(join(folder, "a.log"), 0o600);
  const framed = { ...plain, getHead: () => "<", getTail: () => ">" };
  write(folder, { rotate: 7 }, ["one", "two"], framed);
  expect(files(folder)).toEqual({ "a.log": "<two\n>", "a.log.1": "<one\n>" });
  if (process.platform !== "win32") expect(fs.statSync(join(folder, "a.log")).mode & 0o777).toBe(0o600);
});

test("rotates daily: across a restart, and after the clock was once set ahead", () => {
  const folder = project({ "a.log": "old\n" });
  fs.utimesSync(join(folder, "a.log"), new Date(2019, 11, 31), new Date(2019, 11, 31));
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(2020, 0, 1) });
  const sink = fileSink(join(folder, "a.log"), plain, { rotate: "daily" });
  for (const day of [0, 0, 400, 0, 1, 2]) {
    vi.setSystemTime(new Date(2020, 0, 1 + day, 12));
    sink.log(new LogRecord("INFO", `${day}`));
  }
  sink.close?.();
  expect(Object.values(files(folder))).toEqual(["2\n", "1\n", "0\n", "400\n", "0\n0\n", "old\n"]);
});

test("goes on in the same file if that cannot be renamed", () => {
  const folder = project({ "a.log.1/obstacle": "" });
  write(folder, { rotate: 4, keep: 1 }, ["one", "two", "six"]);
  expect(fs.readFileSync(join(folder, "a.log"), "utf8")).toBe("one\ntwo\nsix\n");
});

test("loses, tears and reorders nothing with several processes", async () => {
  const cwd = project({
    "main.mjs": `
      import { fileSink, LogRecord } from "@logweave/core";
      const sink = fileSink("logs/a.log", undefined, { rotate: "100kB" });
      for (let n = 0; n < 8000; n++) sink.log(new LogRecord("INFO", process.argv[2] + " " + n));`,
  });
  const results = await Promise.all(["a", "b", "c"].map((name) => run(["main.mjs", name], { cwd })));
  expect(results.map(({ stderr }) => stderr)).toEqual(["", "", ""]);
  const found = files(join(cwd, "logs"));
  const oldestFirst = Object.keys(found).map(
    (_, n, all) => found[n + 1 < all.length ? `a.log.${all.length - n - 1}` : "a.log"],
  );
  expect(oldestFirst.length).toBeGreaterThan(5);
  for (const text of oldestFirst.slice(0, -1)) expect(text.length).toBeGreaterThan(80_000);
  const messages = jsonLines(oldestFirst.join("")).map(({ msg }) => msg);
  for (const name of "abc") {
    expect(messages.filter((text) => text[0] === name)).toEqual(Array.from({ length: 8000 }, (_, n) => `${name} ${n}`));
  }
});

test("reads sizes as people write them", () => {
  const sizes = {
    "10MB": 1e7,
    "10 mb": 1e7,
    "10m": 1e7,
    "1.5GiB": 1.5 * 2 ** 30,
    "500kB": 5e5,
    "4Ki": 4096,
    "123": 123,
  };
  expect(Object.keys(sizes).map(parseSize)).toEqual(Object.values(sizes));
  expect(["", "MB", "0", "1.5", "-1MB", "10 MBs", "1e3", 0, 1.5, null].filter(parseSize)).toEqual([]);
});

test("refuses what cannot be rotated", () => {
  const folder = project();
  expect(() => write(folder, { rotate: "weekly" }, [])).toThrow('a size, such as "10MB", or "daily", not "weekly"');
  expect(() => write(folder, { keep: 3 }, [])).toThrow("keep needs rotate");
  expect(() => write(folder, { rotate: "daily", keep: 0 }, [])).toThrow("keep must be an integer of at least 1");
  expect(() => fileSink(folder, plain, { rotate: "daily" })).toThrow("it is not a regular file");
  expect(files(folder)).toEqual({});
});
