import { Level } from "@logweave/core";
import { checkBridge, recordingSink } from "@logweave/core/testing";
import { describe, expect, test } from "vitest";
import { bound, boundToTree, memory, setLevel, VERSIONS } from "../../test/support.ts";
import { pinoBinder } from "./binder.ts";

const LABELS = {
  FINEST: "trace",
  FINE: "debug",
  INFO: "info",
  WARNING: "warn",
  SEVERE: "error",
  FATAL: "fatal",
} as const;
const labelOf = ({ name }: Level) => LABELS[name as keyof typeof LABELS];

describe.each(VERSIONS)("$name", ({ pino }) => {
  test("passes the conformance kit", () =>
    checkBridge({
      source: "pino",
      binder: pinoBinder,
      levels: Object.keys(LABELS).map((name) => Level.parse(name)),
      createLogger({ name, threshold, redact, destination }) {
        const options = { name, level: labelOf(threshold) ?? "silent", redact: redact ? [redact] : undefined };
        const logger = pino(options, destination && { write: destination });
        return ({ level, message, fields, error }) => logger[labelOf(level)]({ ...fields, err: error }, message);
      },
    }));

  test("catches earlier children and bound methods, and puts the prototype back", () => {
    const child = pino().child({ name: "db", shard: 1 });
    const info = child.info.bind(child);
    const before = child.child;
    const sink = recordingSink();
    const binding = pinoBinder(undefined, sink).bind();
    info("query");
    binding.unbind();
    expect(sink.records).toMatchObject([{ loggerName: "db", content: "query", fields: { shard: 1 } }]);
    expect(child.child).toBe(before);
  });

  test("a frozen logger is captured, and its destination goes on", () => {
    const file = memory();
    const logger = Object.freeze(pino({ name: "ice" }, file));
    const sink = bound();
    logger.info("frozen");
    expect([sink.messages(), file.messages()]).toEqual([["frozen"], ["frozen"]]);
  });

  test("the latest binding gets the records", () => {
    const [first, second] = [bound(), bound()];
    pino().info("one");
    expect([first.messages(), second.messages()]).toEqual([[], ["one"]]);
  });

  test("a level in the tree turns methods on and off, in children too, but only for the tree", () => {
    const sink = boundToTree();
    const file = memory();
    const logger = pino({ name: "shop" }, file);
    const [cart, db] = [logger.child({ name: "shop:cart" }), logger.child({ name: "db" })];
    const debug = cart.debug.bind(cart);
    debug("off");
    setLevel("shop.cart", "FINE");
    for (const each of [logger, cart, db]) each.debug(`on in ${each.bindings().name}`);
    debug("bound earlier");
    cart.trace("too fine");
    expect([cart.isLevelEnabled("debug"), logger.isLevelEnabled("debug"), cart.level]).toEqual([true, false, "info"]);
    setLevel("shop", "SEVERE");
    setLevel("shop.cart", null);
    debug("off again");
    cart.info("for the file alone");
    expect(sink.messages()).toEqual(["on in shop:cart", "bound earlier"]);
    expect(file.messages()).toEqual(["for the file alone"]);
  });

  test("the tree drives unnamed, disabled and custom-level loggers, through their hooks and redaction", () => {
    const sink = boundToTree({ levels: { chatter: "FINER" } });
    setLevel("pino", "ALL");
    const logger = pino({
      enabled: false,
      customLevels: { chatter: 15 },
      redact: ["token"],
      hooks: {
        logMethod(args, method) {
          if (!args.includes("dropped")) method.apply(this, args);
        },
      },
    });
    logger.chatter({ token: "secret" }, "%d kept", 1);
    logger.info("dropped");
    expect(sink.records).toMatchObject([{ level: Level.FINER, content: "1 kept", fields: { token: "[Redacted]" } }]);
  });

  test("an earlier logger is driven once it has logged, made a child, or been included", () => {
    const [logged, parent, included, silent] = [1, 2, 3, 4].map(() => pino({ name: "early" }));
    const sink = boundToTree({ include: [included] });
    setLevel("early", "FINE");
    logged?.info("first");
    for (const [index, logger] of [logged, parent?.child({}), included, silent].entries()) logger?.debug(`${index}`);
    expect(sink.messages()).toEqual(["first", "0", "1", "2"]);
  });

  test("follows a logger that is reconfigured while bound", () => {
    const sink = boundToTree();
    const logger = pino({ name: "before" });
    logger.level = "debug";
    logger.debug("a");
    logger.setBindings({ name: "after", user: 7 });
    logger.level = "error";
    logger.info("b");
    setLevel("after", "INFO");
    logger.info("c");
    expect(sink.records.map((r) => [r.loggerName, r.content, r.fields])).toEqual([
      ["before", "a", undefined],
      ["after", "c", { user: 7 }],
    ]);
  });

  test("a turned-off call stays harmless: detached, throwing, or after unbind", () => {
    const binding = pinoBinder().bind();
    const file = memory();
    const fail = () => {
      throw new Error("a serializer that was never meant to run");
    };
    const logger = pino({ name: "quiet", serializers: { bad: fail } }, file);
    setLevel("quiet", "ALL");
    const { debug } = logger;
    debug("detached");
    logger.debug({ bad: 1 });
    binding.unbind();
    logger.debug("unbound");
    expect([file.lines, logger.isLevelEnabled("debug")]).toEqual([[], false]);
  });

  test("loggerField names the logger from a binding or a call, and the tree drives it by that name", () => {
    const sink = boundToTree({ loggerField: "context" });
    const root = pino({ name: "api" });
    setLevel("Orders", "FINE");
    root.child({ context: "Orders" }).debug({ id: 1 }, "bound");
    root.debug({ context: "Orders" }, "passed");
    root.child({ context: "Orders" }).debug({ context: "Users" }, "off");
    root.info({ context: 7 }, "not a name");
    expect(sink.records.map((r) => [r.loggerName, r.content, r.fields])).toEqual([
      ["Orders", "bound", { name: "api", id: 1 }],
      ["Orders", "passed", { name: "api" }],
      ["api", "not a name", { context: 7 }],
    ]);
  });

  test("whole takes what pino would not print, but not what it redacts", () => {
    const sink = bound({ whole: true });
    const err = new Error("outer", { cause: Object.assign(new Error("inner"), { id: 7 }) });
    const fields = { err, user: { id: 1, toJSON: () => "user" }, tags: new Set(["a"]), card: { number: 1 } };
    for (const to of [undefined, memory()]) pino({ redact: ["card.number"] }, to).info(fields);
    const wanted = { user: { id: 1 }, tags: new Set(["a"]), card: { number: "[Redacted]" } };
    expect(sink.records).toMatchObject(Array(2).fill({ fields: wanted, thrown: { cause: { id: 7 } } }));
  });

  test("flush waits for the sink, and calls back once", async () => {
    const events: string[] = [];
    const flush = () => new Promise<void>((done) => setImmediate(() => done(void events.push("sink"))));
    const binding = pinoBinder(undefined, { log() {}, flush }).bind();
    await new Promise((done) => pino().flush(() => done(events.push("callback"))));
    binding.unbind();
    expect(events).toEqual(["sink", "callback"]);
  });
});

test("wrong arguments are named at set-up", () => {
  expect(() => pinoBinder("LOUD")).toThrow(/Bad level "LOUD"/);
  expect(() => pinoBinder(recordingSink() as never)).toThrow(/takes a level first/);
  expect(() => pinoBinder(null, null, { levels: { audit: "LOUD" } })).toThrow(/pinoBinder: levels.audit/);
  expect(() => pinoBinder(null, null, { include: [console] })).toThrow(/include\[0\] must be pino itself/);
  expect(() => pinoBinder(null, null, null as never)).toThrow(/needs an object of options/);
  expect(() => pinoBinder(null, null, { exclusve: true } as never)).toThrow(/no option "exclusve"/);
});
