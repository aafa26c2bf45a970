import { format } from "node:util";
import { Level, Logger, LogRecord, message } from "@logweave/core";
import { checkSink } from "@logweave/core/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { lines, runModule } from "../../../../test/support/process.ts";
import { bound, load, setLevel, stderr, VERSIONS } from "../../test/support.ts";
import { debugSink } from "./sink.ts";

describe.each(VERSIONS)("%s", (version) => {
  test("passes the conformance kit", () => {
    const printed = stderr();
    const debug = load(version, "*");
    return checkSink(() => {
      printed.length = 0;
      return { sink: debugSink(debug), output: () => printed.join("\n") };
    });
  });

  test("DEBUG chooses the loggers, and logged text stays text", () => {
    const printed = stderr();
    const sink = debugSink(load(version, "shop:*,logweave"));
    sink.log(new LogRecord(Level.FINE, "100%o\x1b[2J\nforged", { loggerName: "shop.cart", fields: { n: 1 } }));
    sink.log(new LogRecord(Level.SEVERE, "off", { loggerName: "db" }));
    sink.log(message("bare"));
    expect(printed).toEqual(["shop:cart 100%o\\x1b[2J\n    forged n=1", "logweave INFO bare"]);
  });

  test("with both directions each line is printed once, to stderr or to the application's log", () => {
    const printed = stderr();
    const debug = load(version, "app");
    const sink = debugSink(debug);
    Logger.getLogger("").addHandler(sink);
    onTestFinished(() => Logger.getLogger("").removeHandler(sink));
    bound();
    setLevel("driven", "FINE");
    debug("app")("own");
    debug("driven")("driven");
    const file: string[] = [];
    debug.log = (...args) => file.push(format(...args));
    debug("app")("kept");
    expect([printed, file]).toEqual([["app own", "driven driven"], [expect.stringMatching(/ app kept$/)]]);
  });
});

test.each([
  ["shop:*", ["shop:cart added sku=a1"]],
  [undefined, []],
])("alone, with the installed debug and DEBUG=%s", async (DEBUG, expected) => {
  const source = `
    import { Logger } from "@logweave/core";
    import { debugSink } from "@logweave/bridge-debug";
    Logger.getLogger("").setLevel("ALL");
    Logger.getLogger("").addHandler(debugSink());
    Logger.getLogger("shop.cart").fine("added", { sku: "a1" });`;
  const { stderr, status } = await runModule(source, { env: { DEBUG, DEBUG_HIDE_DATE: "1" } });
  expect([status, lines(stderr)]).toEqual([0, expected]);
});

test("refuses what is not debug", () => {
  expect(() => debugSink(console.log)).toThrow(/takes debug itself/);
});
