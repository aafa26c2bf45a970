import { PassThrough, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { afterEach, describe, expect, test, vi } from "vitest";
import { runModule } from "../../../../test/support/process.ts";
import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import { XMLFormatter } from "../formatters/xml-formatter.ts";
import { JsonRenderer } from "../json/json-renderer.ts";
import { reportDropped, warn } from "../process/faults.ts";
import { Level } from "../record/level.ts";
import { LogRecord } from "../record/log-record.ts";
import { tree } from "../tree/tree.ts";
import { ConsoleHandler } from "./console-handler.ts";
import { ErrorManager } from "./error-manager.ts";
import { MemoryHandler } from "./memory-handler.ts";
import { StreamHandler } from "./stream-handler.ts";

vi.mock("../process/faults.ts", async (original) => ({
  ...(await original<object>()),
  warn: vi.fn(),
  reportDropped: vi.fn(),
}));
afterEach(() => {
  vi.clearAllMocks();
  tree().properties = new Map();
});

const info = (text: string) => new LogRecord("INFO", text, { millis: 0 });
const plain = () => new SimpleFormatter("%5$s%n");

describe("StreamHandler", () => {
  test("writes head, records and tail, ends the stream, and counts what comes later", async () => {
    const stream = new PassThrough();
    const handler = new StreamHandler(stream, new XMLFormatter());
    handler.log(new LogRecord("FINE", "hidden"));
    handler.log(info("shown"));
    const [bytes] = await Promise.all([buffer(stream), handler.close(), handler.close()]);
    expect(String(bytes)).toMatch(/^<\?xml[^\n]*\n[^\n]*\n<log>\n<record>.*shown.*<\/record>\n<\/log>\n$/s);
    expect(String(bytes)).not.toContain("hidden");
    handler.log(info("late"));
    expect(handler.isLoggable(info("late"))).toBe(false);
    expect(reportDropped).toHaveBeenCalledExactlyOnceWith("a StreamHandler", "logged to after it was closed");
  });

  test("takes any renderer as its formatter", () => {
    const write = vi.fn();
    new StreamHandler({ write }, new JsonRenderer()).publish(info("hi"));
    expect(write).toHaveBeenCalledExactlyOnceWith('{"time":"1970-01-01T00:00:00.000Z","level":"INFO","msg":"hi"}\n');
  });

  test.each([
    ["UTF-16", "feff00e920ac000a"],
    ["utf16le", "e900ac200a00"],
    ["ISO-8859-1", "e93f0a"],
    ["US-ASCII", "3f3f0a"],
    ["Cp1252", "e9800a"],
    ["UTF8", "c3a9e282ac0a"],
  ])("writes %s", async (encoding, hex) => {
    const stream = new PassThrough();
    const handler = new StreamHandler(stream, { formatter: plain(), encoding });
    handler.publish(info("é€"));
    expect((await Promise.all([buffer(stream), handler.close()]))[0].toString("hex")).toBe(hex);
  });

  test("declares its encoding in XML, and writes characters of two bytes", async () => {
    const stream = new PassThrough();
    const handler = new StreamHandler(stream, new XMLFormatter());
    handler.setEncoding("Shift_JIS");
    handler.publish(info("日本語"));
    const [bytes] = await Promise.all([buffer(stream), handler.close()]);
    expect(new TextDecoder("shift_jis").decode(bytes)).toMatch(/encoding="shift_jis".*日本語/s);
  });

  test("tells the ErrorManager of a failing formatter, and still writes a line", () => {
    const [write, error] = [vi.fn(), vi.fn()];
    const failure = new Error("no");
    const handler = new StreamHandler({ write }, { render: () => fail(failure) });
    handler.setErrorManager({ error });
    handler.publish(info("hi"));
    expect(error).toHaveBeenCalledExactlyOnceWith(expect.any(String), failure, ErrorManager.FORMAT_FAILURE);
    expect(write).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("hi"));
  });

  test("tells the ErrorManager of a failing stream once, even if it logs there in turn", async () => {
    const failure = new Error("full");
    const handler = new StreamHandler({ write: () => fail(failure) }, plain());
    const error = vi.fn(() => handler.publish(info("the log is broken")));
    handler.setErrorManager({ error });
    handler.publish(info("hi"));
    await handler.flush();
    await handler.flush();
    expect(error).toHaveBeenCalledExactlyOnceWith("a writer", failure, ErrorManager.WRITE_FAILURE);
    expect(reportDropped).toHaveBeenCalledTimes(2);
  });

  test("closes when its stream has failed", async () => {
    const handler = new StreamHandler(new Writable({ write: (_text, _encoding, done) => done(new Error("gone")) }));
    const error = vi.fn();
    handler.setErrorManager({ error });
    handler.publish(info("hi"));
    await handler.close();
    expect(error).toHaveBeenCalledWith("a writer", new Error("gone"), ErrorManager.WRITE_FAILURE);
  });

  test("lets a subclass change the stream", () => {
    const [first, second] = [{ write: vi.fn(), end: vi.fn() }, { write: vi.fn() }];
    const handler = new (class extends StreamHandler {
      swap = () => this.setOutputStream(second);
    })(first, plain());
    handler.swap();
    handler.publish(info("hi"));
    expect([first.write.mock.calls, first.end.mock.calls, second.write.mock.calls]).toEqual([[], [[]], [["hi\n"]]]);
  });

  test("refuses wrong arguments", () => {
    expect(() => new StreamHandler("file.log" as never)).toThrow("write(text)");
    expect(() => new StreamHandler(null, XMLFormatter as never)).toThrow("without `new`");
    expect(() => new StreamHandler(null, { encoding: "klingon" })).toThrow('Unsupported encoding "klingon"');
    expect(() => new ConsoleHandler(plain() as never)).toThrow("an object of options");
  });
});

test("ConsoleHandler writes to stderr at once, and goes on after closing", async () => {
  const result = await runModule(`
    import { ConsoleHandler, LogRecord, SimpleFormatter } from "@logweave/core";
    const handler = new ConsoleHandler({ formatter: new SimpleFormatter("%5$s%n") });
    for (let n = 0; n < 100; n++) handler.log(new LogRecord("INFO", "a"));
    handler.log(new LogRecord("FINE", "hidden"));
    console.error("b");
    handler.close();
    handler.log(new LogRecord("INFO", "c"));`);
  expect(result).toMatchObject({ stdout: "", stderr: `${"a\n".repeat(100)}b\nc\n`, status: 0 });
});

test("handlers made in code take their defaults from the configuration", () => {
  tree().properties = new Map([
    ["java.util.logging.ConsoleHandler.level", "fine "],
    ["java.util.logging.ConsoleHandler.formatter", "java.util.logging.XMLFormatter"],
    ["java.util.logging.MemoryHandler.push", "WARNING"],
    ["java.util.logging.MemoryHandler.size", "many"],
  ]);
  expect(new ConsoleHandler().getLevel()).toBe(Level.FINE);
  expect(new ConsoleHandler().getFormatter()).toBeInstanceOf(XMLFormatter);
  expect(new ConsoleHandler({ level: "ALL" }).getLevel()).toBe(Level.ALL);
  expect(new StreamHandler().getLevel()).toBe(Level.INFO);
  expect(new MemoryHandler({ log() {} }).getPushLevel()).toBe(Level.WARNING);
  expect(warn).toHaveBeenCalledWith('java.util.logging.MemoryHandler.size is ignored: "many" is not an integer');
});

test("MemoryHandler pushes to any sink, past a record that the sink fails on", () => {
  const seen: unknown[] = [];
  const log = ({ content }: LogRecord) => (content === "bad" ? fail(new Error("no")) : void seen.push(content));
  const handler = new MemoryHandler({ log }, { size: 3 });
  for (const text of ["old", "a", "bad"]) handler.log(info(text));
  handler.log(new LogRecord("SEVERE", "b"));
  expect(seen).toEqual(["a", "b"]);
  expect(reportDropped).toHaveBeenCalledOnce();
  expect(() => new MemoryHandler()).toThrow("MemoryHandler needs a sink");
});

function fail(error: Error): never {
  throw error;
}
