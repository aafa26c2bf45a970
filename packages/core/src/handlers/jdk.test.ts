import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { jdkAnswers } from "../../../../test/support/fresh-core.ts";
import { project } from "../../../../test/support/process.ts";
import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import type { Filter } from "../record/filter.ts";
import { LogRecord } from "../record/log-record.ts";
import { FileHandler } from "./file-handler.ts";
import { Handler } from "./handler.ts";
import { MemoryHandler } from "./memory-handler.ts";

function filesIn(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [relative(folder, path).replaceAll(sep, "/"), readFileSync(path, "utf8")]),
  );
}

interface FileCase {
  pattern: string;
  limit: number;
  count: number;
  append: boolean;
  existing: Record<string, string>;
  steps: [string, number, string?][];
  files: Record<string, string>;
  locks: string[];
}

test.each(jdkAnswers<FileCase>("file-handler"))("FileHandler leaves the JDK's files: $id", (vector) => {
  const folder = project(vector.existing);
  const open = () => new FileHandler(`${folder}/${vector.pattern}`, vector.limit, vector.count, vector.append);
  if (vector.error === "NoSuchFileException") {
    // Here a missing folder is made.
    open().close();
    expect(existsSync(join(folder, vector.pattern))).toBe(true);
    return;
  }
  if (vector.error !== undefined) {
    expect(open).toThrow(RangeError);
    expect(filesIn(folder)).toEqual(vector.existing);
    return;
  }
  const handlers: FileHandler[] = [];
  const locks = new Set<string>();
  for (const [step, number, message] of vector.steps) {
    if (step === "open") {
      handlers[number] = open();
      handlers[number].setFormatter(new SimpleFormatter("%5$s%n"));
      for (const name of Object.keys(filesIn(folder))) if (name.endsWith(".lck")) locks.add(name);
    } else if (step === "write") handlers[number]?.publish(new LogRecord("INFO", message));
    else handlers[number]?.close();
  }
  expect(filesIn(folder)).toEqual(vector.files);
  expect([...locks].sort()).toEqual(vector.locks);
});

function filterOf(text: string | null): Filter | null {
  if (text === null) return null;
  const [kind, part = ""] = text.split(":");
  return (record) => kind !== "none" && String(record.content).includes(part) === (kind === "contains");
}

interface MemoryCase {
  size: number;
  pushLevel: string;
  steps: [string, string, string][];
  target: unknown[];
}

test.each(jdkAnswers<MemoryCase>("memory-handler"))("MemoryHandler pushes what the JDK's does: $id", (vector) => {
  const seen: unknown[] = [];
  let index = 0;
  const target = new (class extends Handler {
    publish(record: LogRecord) {
      if (this.isLoggable(record)) seen.push([index, "publish", record.level?.name, record.content]);
    }
    override flush() {
      seen.push([index, "flush"]);
    }
    override close() {
      seen.push([index, "close"]);
    }
  })();
  const make = () => new MemoryHandler(target, vector.size, vector.pushLevel);
  if (vector.error !== undefined) {
    expect(make).toThrow(RangeError);
    return;
  }
  const handler = make();
  for (const [step, argument, message] of vector.steps) {
    if (step === "publish") handler.publish(new LogRecord(argument, message));
    else if (step === "setFilter") handler.setFilter(filterOf(argument));
    else if (step === "setTargetLevel") target.setLevel(argument);
    else if (step === "setLevel" || step === "setPushLevel") handler[step](argument);
    else handler[step as "push" | "flush" | "close"]();
    index++;
  }
  expect(seen).toEqual(vector.target);
});
