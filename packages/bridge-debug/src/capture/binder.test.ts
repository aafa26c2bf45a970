import { format } from "node:util";
import { Level } from "@logweave/core";
import { checkBridge, recordingSink } from "@logweave/core/testing";
import { describe, expect, test } from "vitest";
import { bound, load, setLevel, stderr, VERSIONS } from "../../test/support.ts";
import { debugBinder } from "./binder.ts";

describe.each(VERSIONS)("%s", (version) => {
  test("passes the conformance kit", () => {
    const debug = load(version);
    const namespaces = new Set<string>();
    return checkBridge({
      source: "debug",
      binder: debugBinder,
      levels: [Level.FINE],
      lacks: ["fields", "redaction"],
      ignoresRootLevel: true,
      createLogger({ name, threshold, destination }) {
        if (threshold === Level.FINE) namespaces.add(name);
        else namespaces.delete(name);
        debug.enable([...namespaces].join());
        const log = debug(name);
        if (destination) log.log = (...args) => destination(format(...args));
        return ({ message, error }) => (error ? log("%s", message, error) : log("%s", message));
      },
    });
  });

  test("DEBUG=app gives one record, and never changes", () => {
    const printed = stderr();
    const debug = load(version, "app");
    const [app, other] = [debug("app"), debug("other")];
    const { log, formatArgs, enabled } = debug;
    const sink = bound();
    setLevel("third", "FINE");
    app("one");
    other("off");
    expect(process.env.DEBUG).toBe("app");
    sink.unbind();
    app("free");
    expect(sink.records).toMatchObject([{ level: Level.FINE, loggerName: "app", source: "debug", content: "one" }]);
    expect([process.env.DEBUG, printed]).toEqual(["app", ["app free"]]);
    expect([debug.log, debug.formatArgs, debug.enabled]).toEqual([log, formatArgs, enabled]);
  });

  test("with DEBUG=*, a sink that calls debug causes no loop", () => {
    const printed = stderr();
    const log = load(version, "*")("app");
    const seen: unknown[] = [];
    const binding = debugBinder(undefined, { log: ({ content }) => log("sink", seen.push(content)) }).bind();
    log("once");
    binding.unbind();
    expect([seen, printed]).toEqual([["once"], ["app sink 1"]]);
  });

  test("with DEBUG unset, the tree turns namespaces on and off", () => {
    const printed = stderr();
    const sink = bound();
    const debug = load(version);
    const [router, view] = [debug("express:router"), debug("express:view")];
    const states: unknown[] = [];
    const step = (name: string, level: string | null): void => {
      setLevel(name, level);
      for (const log of [router, view]) log(`${log.namespace} at ${name}=${level}`);
      states.push([router.enabled, view.enabled, debug.enabled("express:router")].map((on) => (on ? 1 : 0)).join(""));
    };
    step("", "ALL");
    step("express.router", "FINE");
    step("express", "FINEST");
    step("express.router", "INFO");
    step("express", null);
    expect(states).toEqual(["000", "101", "111", "010", "000"]);
    expect(sink.records.map(({ loggerName }) => loggerName?.slice(8))).toEqual(["router", "router", "view", "view"]);
    setLevel("express", "FINE");
    sink.unbind();
    view("unbound");
    expect([Boolean(view.enabled), printed, process.env.DEBUG]).toEqual([false, [], undefined]);
    const again = bound();
    view("bound again");
    expect(again.messages()).toEqual(["bound again"]);
  });

  test("a level on the name silences what DEBUG turned on", () => {
    const printed = stderr();
    const sink = bound();
    const log = load(version, "app")("app");
    setLevel("app", "OFF");
    log("silenced");
    expect([sink.records, printed]).toEqual([[], []]);
  });

  test("the application's enable() and disable() work beside the tree", () => {
    const sink = bound();
    const debug = load(version);
    setLevel("driven", "FINE");
    const driven = debug("driven");
    debug.enable("own");
    expect(process.env.DEBUG).toBe("own");
    const own = debug("own");
    own("own");
    driven("driven");
    debug.disable();
    driven("still driven");
    setLevel("driven", null);
    driven("off");
    expect(sink.messages()).toEqual(["own", "driven", "still driven"]);
  });

  test("instances made before bind() are driven; in version 2, those that are included", () => {
    const debug = load(version);
    const [included, other] = [debug("early:included"), debug("early:other")];
    const sink = bound({ include: [included] });
    setLevel("early", "FINE");
    included("included");
    other("other");
    expect(sink.messages()).toEqual(version === "debug2" ? ["included"] : ["included", "other"]);
  });

  test.each([false, true])("the text is debug's own, with colours %s", (useColors) => {
    const sink = bound({ levels: { debug: "FINER" } });
    const debug = load(version, "app");
    debug.formatters.h = (bytes: Buffer) => bytes.toString("hex");
    const log = Object.assign(debug("app"), { useColors });
    log("%s %d %j %o %h", "a", 1, { b: 2 }, { c: "d" }, Buffer.from("z"), [3]);
    log({ first: true });
    log("two\nlines {0}");
    expect(sink.messages()).toEqual([`a 1 {"b":2} { c: 'd' } 7a [ 3 ]`, "{ first: true }", "two\nlines {0}"]);
    expect(sink.records[0]?.level).toBe(Level.FINER);
  });

  test("an Error is kept, alone or after the message", () => {
    const sink = bound();
    const log = load(version, "app")("app");
    const error = new TypeError("bad");
    log(error);
    log("failed %d times", 2, error);
    log("plain");
    expect(sink.records.map(({ content, thrown }) => [content, thrown])).toEqual([
      ["bad", error],
      ["failed 2 times", error],
      ["plain", undefined],
    ]);
  });

  test("the application's own log goes on, but not for lines that only the tree wants, nor when exclusive", () => {
    const sink = bound();
    const debug = load(version, "app:*");
    const file: string[] = [];
    debug.log = (...args) => file.push(format(...args));
    debug("app:a")("kept %d", 1);
    setLevel("driven", "FINE");
    debug("driven")("driven");
    bound({ exclusive: true });
    debug("app:a")("exclusive");
    expect(sink.messages()).toEqual(["kept 1", "driven", "exclusive"]);
    expect(file).toEqual([expect.stringMatching(/(Z|GMT) app:a kept 1$/)]);
  });

  test.each([false, true])("a log that prints is replaced, and its masking holds, with colours %s", (useColors) => {
    const printed = stderr();
    const sink = bound();
    const log = Object.assign(load(version, "app")("app"), { useColors });
    const own = (...args: unknown[]) => process.stderr.write(`${format(...args).replace("secret", "***")}\n`);
    log.log = own;
    const error = new Error("whole");
    log("key %s\nnext", "secret");
    log("failed", error);
    expect(sink.records).toMatchObject([{ content: "key ***\nnext" }, { content: "failed", thrown: error }]);
    expect([printed, log.log]).toEqual([[], own]);
  });

  test("masking in formatArgs holds, whether it wraps or replaces, before or after bind()", () => {
    const printed = stderr();
    const debug = load(version, "app");
    const masking = (word: string) => {
      const { formatArgs } = debug;
      debug.formatArgs = function (args) {
        args[0] = args[0].replace(word, "***");
        formatArgs.call(this, args);
      };
    };
    const log = debug("app");
    masking("early");
    const sink = bound();
    masking("late");
    log("early late");
    debug.formatArgs = (args) => void args.splice(0, args.length, "replaced");
    log("secret");
    sink.unbind();
    log("secret");
    expect([sink.messages(), printed]).toEqual([["*** ***", "replaced"], ["replaced"]]);
  });
});

test.each(VERSIONS.slice(1))("%s: extend() gives a logger below its parent", (version) => {
  const sink = bound();
  const parent = load(version)("auth");
  setLevel("auth", "FINE");
  parent("first");
  parent.extend("sign")("second");
  expect(sink.records.map(({ loggerName }) => loggerName)).toEqual(["auth", "auth.sign"]);
});

test("wrong arguments are named at set-up", () => {
  expect(() => debugBinder(null, null, { exclusve: true } as never)).toThrow(/no option "exclusve"/);
  expect(() => debugBinder(recordingSink() as never)).toThrow(/takes a level first/);
  expect(() => debugBinder(null, null, { levels: { debug: "LOUD" } })).toThrow(/debugBinder: levels.debug/);
  expect(() => debugBinder(null, null, { include: [console.log] })).toThrow(/include\[0\] must be debug itself/);
});
