import "../index.ts";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Logger } from "../logger/logger.ts";
import { formatPattern } from "../patterns/message-format.ts";
import { warn } from "../process/faults.ts";
import { LogRecord, message, type RecordOptions } from "../record/log-record.ts";
import { tree } from "../tree/tree.ts";
import { SimpleFormatter } from "./simple-formatter.ts";
import { XMLFormatter } from "./xml-formatter.ts";

vi.mock("../process/faults.ts", async (original) => ({ ...(await original<object>()), warn: vi.fn() }));
beforeEach(() => void vi.stubEnv("TZ", "UTC"));
afterEach(() => {
  vi.unstubAllEnvs();
  tree().properties = new Map();
});

const millis = 1_700_000_000_123;
const record = (content: unknown, options?: RecordOptions) => new LogRecord("INFO", content, { millis, ...options });
const fill = (pattern: string, ...parameters: unknown[]) => formatPattern(pattern, parameters, () => "shown");

describe("message patterns", () => {
  test("print JavaScript's own kinds of value", () => {
    expect(fill("{0} | {1} | {2} | {3}", new Date(millis), undefined, {}, 10n ** 21n)).toBe(
      "11/14/23, 10:13 PM | undefined | shown | 1,000,000,000,000,000,000,000",
    );
    expect(fill("{0,date}", new Date(Number.NaN))).toBe("Invalid Date");
  });

  test("know the JDK's date fields, in local time", () => {
    expect(fill("{0,date,G YYYY-'W'ww-u W F D k K SSS XXX Z}", Date.UTC(2023, 11, 31))).toBe(
      "AD 2024-W01-7 6 5 365 24 0 000 Z +0000",
    );
    vi.stubEnv("TZ", "Europe/Berlin");
    expect(fill("{0,time,full}, {0,time,z X}", millis)).toBe("11:13:20 PM Central European Standard Time, CET +01");
  });

  test("come back unchanged when a value cannot be shown", () => {
    const fail = () => {
      throw new Error("no");
    };
    expect(formatPattern("it''s {0}", [{}], fail)).toBe("it''s {0}");
  });

  test("keep a number's value to the places that they show", () => {
    const close = (value: number) => Math.abs(Number(fill("{0,number,0.000}", value)) - value) <= 0.000501;
    fc.assert(fc.property(fc.double({ min: -1e9, max: 1e9, noNaN: true }), close), { seed: 1 });
  });
});

describe("SimpleFormatter", () => {
  test("adds attributes and fields to the message, and the error after it", () => {
    const thrown = Object.assign(new Error("boom"), { stack: "Error: boom\n    at f (a.js:1:1)" });
    const given = record("hi", { fields: { id: 7, who: "a b" }, attributes: ["main"], thrown });
    expect(new SimpleFormatter("%5$s%6$s").format(given)).toBe(
      'main  hi  id=7 who="a b"\nError: boom\n    at f (a.js:1:1)\n',
    );
  });

  test("names the caller, and takes no stack trace unless the format asks", () => {
    const lines: string[] = [];
    let formatter = new SimpleFormatter("%2$s");
    const logger = Logger.getAnonymousLogger();
    logger.setUseParentHandlers(false);
    logger.addHandler({ log: (given) => lines.push(formatter.format(given)) });
    class Cart {
      add() {
        logger.info("hi");
      }
    }
    const capture = vi.spyOn(Error, "captureStackTrace");
    new Cart().add();
    formatter = new SimpleFormatter("%5$s");
    new Cart().add();
    const traces = capture.mock.calls.length;
    capture.mockRestore();
    expect([lines, traces]).toEqual([["Cart add", "hi"], 1]);
  });

  test("lets only the format drive a terminal", () => {
    const formatter = new SimpleFormatter("\x1b[1m%5$s%n");
    expect(formatter.format(record("a\x1b[2J\nb"), { terminal: true })).toBe("\x1b[1ma\\x1b[2J\n    b\n");
    expect(formatter.format(record("a\x1b[2J\nb"))).toBe("\x1b[1ma\x1b[2J\nb\n");
  });

  test("reads its default from the configuration, and reports an invalid format", () => {
    tree().properties.set("java.util.logging.SimpleFormatter.format", "%4$s %5$s%n");
    expect(new SimpleFormatter().render(message("bare"))).toBe("INFO bare");
    expect(new SimpleFormatter("%5$d").format(record("hi"))).toBe("Nov 14, 2023 10:13:20 PM null\nINFO: hi\n");
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('"%5$d" is not a conversion'));
    expect(() => new SimpleFormatter(5 as never)).toThrow("needs a format string");
  });

  test("prints local time", () => {
    vi.stubEnv("TZ", "America/New_York");
    expect(new SimpleFormatter("%tc %<tz %<s").format(record(""))).toBe(
      "Tue Nov 14 17:13:20 EST 2023 -0500 2023-11-14T17:13:20.123-05:00[America/New_York]",
    );
  });
});

describe("XMLFormatter", () => {
  const body = (given: LogRecord) => new XMLFormatter().format(given).replace(/^.*<\/thread>\n|<\/record>\n$/gs, "");

  test("writes translations, parameters and fields", () => {
    const resourceBundle = { name: "shop", getString: (key: string) => (key === "hi" ? "salut" : undefined) };
    expect(body(record("hi", { resourceBundle, parameters: [1e-4, null], fields: { 'a"': ["<"] } }))).toBe(
      "  <message>salut</message>\n  <key>hi</key>\n  <catalog>shop</catalog>\n" +
        '  <param>1.0E-4</param>\n  <param>???</param>\n  <field name="a&quot;">[&lt;]</field>\n',
    );
  });

  test("writes an error's stack as frames, and keeps its cause", () => {
    const thrown = new Error("boom", { cause: "disk" });
    thrown.stack = "Error: boom\n    at async Cart.add (/a (1)/b.js:3:9)\n    at file:///c.js:4:1";
    expect(body(record(null, { thrown })).replace(/\n */g, "")).toBe(
      "  <exception><message>Error: boomCaused by: disk</message>" +
        "<frame><class>Cart</class><method>add</method><line>3</line></frame>" +
        "<frame><class>file:///c.js</class><method>&lt;anonymous&gt;</method><line>4</line></frame></exception>",
    );
  });

  test("keeps any text as text that XML can hold", () => {
    const unit = fc.oneof(fc.constantFrom(..."<>&\"'\0\x1b\uffff\ud800"), fc.string({ unit: "binary", maxLength: 1 }));
    const holds = (text: string) => {
      const xml = body(record(text, { fields: { [text]: text } }));
      expect(xml).toMatch(/^ {2}<message>[^<>]*<\/message>\n {2}<field name="[^<>"]*">[^<>]*<\/field>\n$/);
      expect(xml).not.toMatch(/&(?!(lt|gt|amp|quot);)|[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u);
    };
    fc.assert(fc.property(fc.string({ unit }), holds), { seed: 1 });
  });

  test("gives local dates when useInstant is false", () => {
    tree().properties.set("java.util.logging.XMLFormatter.useInstant", "false");
    expect(new XMLFormatter().format(record(""))).toContain("<date>2023-11-14T22:13:20</date>");
    expect(new XMLFormatter({ useInstant: true }).format(record(""))).toContain("20.123Z</date>");
  });
});
