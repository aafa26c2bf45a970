import { HtmlRenderer, JsonRenderer, Level, LogRecord, message, TextRenderer } from "@logweave/core";
import { describe, expect, it } from "vitest";
import { entryLine, htmlHead } from "./entry.ts";

const entryOf = (record: LogRecord) => JSON.parse(entryLine(record, undefined, false));

describe("an entry", () => {
  it("holds the record's JSON and the value of its level", () => {
    const record = new LogRecord(Level.WARNING, "{0} left", { parameters: [2], fields: { level: 1 }, source: "pino" });
    expect(entryOf(record)).toEqual({ record: JSON.parse(new JsonRenderer().render(record)), severity: 900 });
  });

  it("takes its time from a date among the attributes", () => {
    expect(entryOf(message("a").attribute(new Date(0)).attribute([1]))).toEqual({
      record: { time: "1970-01-01T00:00:00.000Z", msg: "a" },
      attributes: ["[1]"],
    });
  });

  it("gets the present time if it is a bare message, and none if it was read from a file without one", () => {
    expect(entryOf(message("a")).record.time).toMatch(/^\d{4}-/);
    expect(entryOf(new LogRecord(Level.INFO, "a", { sequenceNumber: 3 })).record).toEqual({ level: "INFO", msg: "a" });
  });

  it("is cut to size, with each cut marked, and the error kept before the fields", () => {
    const fields = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`f${index}`, "x".repeat(200_000)]));
    const line = entryLine(
      new LogRecord(Level.INFO, "m".repeat(500_000), { fields, thrown: new Error("kept") }),
      undefined,
      false,
    );
    const { record } = JSON.parse(line);
    expect(line.length).toBeLessThan(270_000);
    expect(record).toMatchObject({ level: "INFO", err: { message: "kept" } });
    expect(record.msg).toMatch(/^m+\[cut: \d+ more characters\]$/);
    expect(Object.keys(record).at(-1)).toMatch(/^\[cut: \d+ more items\]$/);
  });

  it("survives a renderer that throws", () => {
    const render = (): string => {
      throw new Error("broken");
    };
    expect(JSON.parse(entryLine(message("a"), { render }, false)).text).toBe("[the renderer threw: broken]");
  });
});

it("takes only an HTML renderer's output for markup", () => {
  expect(htmlHead(new HtmlRenderer())).toContain("<!doctype html>");
  expect(htmlHead(new HtmlRenderer({ page: false }))).toBe("");
  expect([htmlHead(new TextRenderer()), htmlHead(new JsonRenderer())]).toEqual([undefined, undefined]);
});
