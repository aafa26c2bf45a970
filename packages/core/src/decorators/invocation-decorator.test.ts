import { EventEmitter, once } from "node:events";
import type { AddressInfo } from "node:net";
import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { inspect } from "node:util";
import express from "express";
import { describe, expect, onTestFinished, test } from "vitest";
import { runModule } from "../../../../test/support/process.ts";
import {
  asynchronous,
  compose,
  invocationDecorator,
  invocationDepth,
  JsonRenderer,
  message,
  redacting,
  TextRenderer,
  writerSink,
} from "../index.ts";
import { recordingSink } from "../testing.ts";

function traced() {
  const sink = recordingSink();
  return { sink, decorate: invocationDecorator(sink).decorate };
}

function indented() {
  const lines: string[] = [];
  const out = writerSink({ write: (line) => lines.push(line.split("\n")[0]?.slice(2) ?? "") });
  const sink = invocationDepth(out);
  return { lines, out, sink, decorate: invocationDecorator(sink).decorate };
}

class Counter {
  #count = 0;
  get count() {
    return this.#count;
  }
  set count(count) {
    this.#count = count;
  }
  add(step: number) {
    this.#count += step;
    return this;
  }
  async later() {
    return this;
  }
  exceeds(other: Counter) {
    return this.#count > other.#count;
  }
}

describe("a decorated object behaves as before", () => {
  test("private fields, accessors, instanceof and fluent chains", async () => {
    const { sink, decorate } = traced();
    const counter = decorate(new Counter());
    counter.count = 5;
    expect(counter.add(1).add(2) === counter).toBe(true);
    expect(sink.messages()).toEqual(["Counter.add(1)", "returned Counter", "Counter.add(2)", "returned Counter"]);
    expect([counter.count, counter instanceof Counter, counter.constructor]).toEqual([8, true, Counter]);
    expect((await counter.later()) === counter).toBe(true);
  });

  test("a method that reads the private fields of a decorated argument", () => {
    const { decorate } = traced();
    const [big, small] = [decorate(new Counter().add(2)), decorate(decorate(new Counter()))];
    expect([big.exceeds(small), small.exceeds(big), big.exceeds(big)]).toEqual([true, false, false]);
  });

  test("Map, Set, Date, RegExp, typed arrays, URL and arrays", () => {
    const { sink, decorate } = traced();
    const map = decorate(new Map<string, number>());
    expect(map.set("a", 1).get("a")).toBe(1);
    expect(sink.messages().slice(2)).toEqual(["Map {a => 1}.get(a)", "returned 1"]);
    expect([map.size, [...map], [...decorate(new Set([1]))]]).toEqual([1, [["a", 1]], [1]]);
    const date = decorate(new Date(5));
    expect([date.getTime(), +date, JSON.stringify(date)]).toEqual([5, 5, '"1970-01-01T00:00:00.005Z"']);
    expect("abc".replace(decorate(/b/), "-")).toBe("a-c");
    expect([decorate(Uint8Array.of(7))[0], decorate(Buffer.from("hi")).toString()]).toEqual([7, "hi"]);
    expect(decorate(new URL("file:///a")).pathname).toBe("/a");
    const callback = () => {};
    const array = decorate([callback]);
    expect([Array.isArray(array), array[0], array.includes(callback)]).toEqual([true, callback, true]);
  });

  test("frozen objects stay frozen, and their own methods are logged", () => {
    const { sink, decorate } = traced();
    const frozen = decorate(Object.freeze({ n: 2, double: (n: number) => 2 * n, toString: () => "api" }));
    expect(frozen.double(frozen.n)).toBe(4);
    expect(sink.messages()).toEqual(["api.double(2)", "returned 4"]);
    expect([Object.isFrozen(frozen), Object.keys(frozen)]).toEqual([true, ["n", "double", "toString"]]);
    expect(() => Object.assign(frozen, { n: 3 })).toThrow(TypeError);
    expect(decorate(Object.freeze(new Counter())).add(1).count).toBe(1);
    expect(Object.freeze(decorate({ one: () => 1 })).one()).toBe(1);
    expect(decorate(Object.freeze(Object.assign(() => 1, { two: () => 2 }))).two()).toBe(2);
  });

  test("functions and classes", () => {
    const { sink, decorate } = traced();
    const sum = decorate(function sum(this: { base: number } | undefined, a: number, b: number) {
      return (this?.base ?? 0) + a + b;
    });
    expect([sum.call({ base: 10 }, 1, 2), sum.name, sum.length]).toEqual([13, "sum", 2]);
    const Decorated = decorate(Counter);
    expect(new Decorated() instanceof Decorated).toBe(true);
    expect(sink.messages()).toEqual(["sum(1, 2)", "returned 13", "new Counter()", "returned Counter {}"]);
    class Sub extends Decorated {}
    expect(new Sub().add(1)).toBeInstanceOf(Sub);
    expect(decorate({ Counter }).Counter).toBe(Counter);
  });

  test("a method keeps its identity, and can be replaced, restored and borrowed", () => {
    const original = { name: (): string => "old" };
    const { name } = original;
    const object = traced().decorate(original);
    const saved = object.name;
    expect(object.name).toBe(saved);
    object.name = () => "new";
    expect(object.name()).toBe("new");
    object.name = saved;
    expect(original.name).toBe(name);
    expect(traced().decorate(new Counter()).add.call(new Counter(), 3).count).toBe(3);
  });

  test("what is thrown reaches the caller, and a failing sink does not", () => {
    const error = new Error("no");
    const fail = () => {
      throw error;
    };
    expect(() => traced().decorate(fail)()).toThrow(error);
    expect(invocationDecorator({ log: fail }).decorate(() => 1)()).toBe(1);
  });

  test("wrong arguments are refused", () => {
    expect(() => invocationDecorator({} as never)).toThrow("invocationDecorator needs a sink");
    expect(() => traced().decorate(1 as never)).toThrow("not number");
    expect(() => compose(recordingSink(), invocationDecorator(recordingSink()) as never)).toThrow("some of each");
  });
});

describe("records", () => {
  test("tell their kind and depth, and read as text in JSON", () => {
    const sink = recordingSink();
    invocationDecorator(invocationDepth(sink)).decorate([1]).at(0);
    expect(sink.records.map((record) => record.content)).toMatchObject([{ kind: "invocation" }, { kind: "returned" }]);
    const depth = sink.records[0]?.attributes[0] as object;
    expect([depth, Symbol.for("logweave.invocationDepth") in depth]).toMatchObject([{ depth: 0 }, true]);
    expect(JSON.parse(new JsonRenderer().render(sink.records[0])).msg).toBe("[1].at(0)");
  });

  test("let an overridden render apply to instance, arguments and result", () => {
    class Brief extends TextRenderer {
      override render(model: unknown): string {
        return model instanceof Counter ? `#${model.count}` : super.render(model);
      }
    }
    const { sink, decorate } = traced();
    decorate(new Counter()).exceeds(new Counter().add(4));
    expect(new Brief().render(sink.records[0])).toBe("#0.exceeds(#4)");
  });

  test("can be redacted", () => {
    const sink = recordingSink();
    class Login {
      password = "s3cret";
      sessions = Array(200_000).fill(0);
      check(_given: object) {
        return { password: this.password };
      }
    }
    const { decorate } = invocationDecorator(redacting({ keys: ["password"] }, sink));
    decorate(new Login()).check({ password: "s3cret" });
    expect(sink.messages()).toEqual(["Login.check({password: [redacted]})", "returned {password: [redacted]}"]);
    expect(sink.records[0]?.content).toMatchObject({ kind: "invocation", arguments: [{ password: "[redacted]" }] });
    expect(sink.records[1]?.content).toMatchObject({ kind: "returned", value: { password: "[redacted]" } });
    expect(
      inspect(
        sink.records.map((record) => record.content),
        { depth: 9 },
      ),
    ).not.toContain("s3cret");
  });

  test("name a plain object rather than print it, and tell what kind of iterator is returned", () => {
    const { sink, decorate } = traced();
    decorate({ rows: [1, 2], *each() {} }).each();
    expect(sink.messages()).toEqual(["Object.each()", "returned Generator {}"]);
  });
});

describe("async methods", () => {
  test("log how they settle, at the right depth when interleaved", async () => {
    const { lines, sink, decorate } = indented();
    const gates = new Map<string, () => void>();
    const read = decorate(async function read(id: string) {
      await new Promise<void>((open) => gates.set(id, open));
      sink.log(message(`reading ${id}`));
      if (id === "b") throw new Error("gone");
      return id;
    });
    const get = decorate(async function get(id: string) {
      await null;
      return read(id);
    });
    const [a, b] = [get("a"), get("b")];
    await null;
    sink.log(message("outside"));
    gates.get("b")?.();
    await expect(b).rejects.toThrow("gone");
    gates.get("a")?.();
    expect(await a).toBe("a");
    expect(lines).toEqual([
      ...["get(a)", "get(b)", "  read(a)", "  read(b)", "outside"],
      ...["    reading b", "  thrown Error: gone", "thrown Error: gone", "    reading a", "  returned a", "returned a"],
    ]);
  });

  test("a callback that outlives its call is outside it", async () => {
    const { lines, sink, decorate } = indented();
    await new Promise<void>((done) => decorate(() => void setImmediate(() => done(sink.log(message("tick")))))());
    expect(lines).toEqual(["(anonymous)()", "returned", "tick"]);
  });

  test("depth survives a queue in front of invocationDepth", () => {
    const { lines, sink } = indented();
    const queue = asynchronous(sink);
    invocationDecorator(queue).decorate(function work() {
      queue.log(message("inside"));
    })();
    queue.log(message("after"));
    queue.flush?.();
    expect(lines).toEqual(["work()", "  inside", "returned", "after"]);
  });

  test("special and shared promises keep their identity, and a thenable is not started", () => {
    let started = false;
    const hidden = Promise.resolve(1);
    const cancellable = Object.assign(Promise.resolve(2), { cancel() {} });
    // biome-ignore lint/suspicious/noThenProperty: a lazy query is a thenable
    const query = { then: () => (started = true) };
    const original = { ready: Promise.resolve(3), give: <T>(value: T) => value };
    const object = traced().decorate(original);
    for (const value of [cancellable, query, original.ready]) expect(object.give(value)).toBe(value);
    expect(object.give(hidden)).toBe(object.give(hidden));
    expect(started).toBe(false);
  });

  test.each([
    ["an unhandled rejection still ends the process", "fail()", 1],
    ["a handled one does not", "fail().catch(() => {})", 0],
  ])("%s", async (_name, call, status) => {
    const result = await runModule(`
      import { consoleSink, invocationDecorator, TextRenderer } from "@logweave/core";
      const fail = invocationDecorator(consoleSink(new TextRenderer())).decorate(async () => { throw Error("no"); });
      ${call};`);
    expect(result).toMatchObject({ status, stdout: expect.stringContaining("thrown Error: no") });
  });
});

describe("a promise that the object keeps in private", () => {
  const SCENES = {
    "handled before it is returned": ["job.startHandled()", false],
    "handled in a later turn": ["job.start(); await turn(); job.guard()", false],
    "awaited by another method": ["job.start(); await turn(); job.wait()", false],
    "raced by another method": ["job.start(); job.race()", false],
    "handled just after it is rejected": ["job.start(); job.fail(); await null; await null; job.guard()", false],
    "made and handled before the call": ["plain.startHandled(); job.again()", false],
    "handled, and passed on by another decorated object": ["decorate(() => job.start())(); job.guard()", false],
    "handled, and decorated twice": ["decorate(job).startHandled()", false],
    "handled by the caller": ["job.start().catch(() => {})", false],
    "never handled": ["job.start()", true],
    "never handled, and returned twice": ["job.start(); job.again()", true],
    "never handled, and made before the call": ["plain.start(); job.again()", true],
    "never handled, and passed on": ["decorate(() => job.start())()", true],
    "handled, but not the async method's own": ["job.startHandled(); job.relay()", true],
  } as const;

  test.each(["out", "invocationDepth(out)"])("is unhandled exactly when it is undecorated, into %s", async (sink) => {
    const scenes = Object.entries(SCENES).map(
      ([name, [code]]) => `"${name}": async (job, plain, decorate) => {${code}}`,
    );
    const { stdout, stderr } = await runModule(`
      import { setImmediate as turn } from "node:timers/promises";
      import { invocationDecorator, invocationDepth } from "@logweave/core";
      class Job {
        #done; #fail;
        start() { return (this.#done = new Promise((_, reject) => (this.#fail = reject))); }
        startHandled() { this.start().catch(() => {}); return this.#done; }
        again() { return this.#done; }
        async relay() { return this.#done; }
        guard() { this.#done.catch(() => {}); }
        race() { Promise.race([this.#done]).catch(() => {}); }
        async wait() { try { await this.#done; } catch {} }
        fail() { this.#fail(new Error("no")); }
      }
      const out = { log() {} };
      let count;
      process.on("unhandledRejection", () => count++);
      for (const decorate of [(target) => target, invocationDecorator(${sink}).decorate]) {
        const counts = [];
        for (const [name, scene] of Object.entries({ ${scenes} })) {
          count = 0;
          const plain = new Job();
          await scene(decorate(plain), plain, decorate);
          await turn();
          plain.fail();
          await turn();
          await turn();
          counts.push([name, count]);
        }
        console.log(JSON.stringify(counts));
      }`);
    const expected = Object.entries(SCENES).map(([name, [, unhandled]]) => [name, Number(unhandled)]);
    expect(stderr).toBe("");
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toEqual([expected, expected]);
  });

  test("is still logged when it settles, each time that it is returned", async () => {
    const { sink, decorate } = traced();
    let kept: Promise<number> | undefined;
    const load = decorate(function load() {
      kept ??= Promise.resolve(7);
      kept.catch(() => {});
      return kept;
    });
    const first = load();
    await first;
    await new Promise(setImmediate);
    expect(load()).toBe(first);
    await first;
    expect(sink.messages()).toEqual(["load()", "returned 7", "load()", "returned 7"]);
  });
});

describe("real objects", () => {
  test("an EventEmitter", async () => {
    const { sink, decorate } = traced();
    const emitter = decorate(new EventEmitter());
    const heard: unknown[] = [];
    const listener = (value: unknown) => heard.push(value);
    const next = once(emitter, "x");
    emitter.on("x", listener).emit("x", 1);
    emitter.off("x", listener).emit("x", 2);
    expect([heard, await next]).toEqual([[1], [1]]);
    expect(sink.messages().slice(-2)).toEqual(["EventEmitter.emit(x, 2)", "returned false"]);
  });

  test("a stream in a pipeline", async () => {
    const { sink, decorate } = traced();
    const stream = decorate(new PassThrough({ highWaterMark: 1 }));
    const [, received] = await Promise.all([pipeline(Readable.from(["a", "b", "c"]), stream), text(stream)]);
    expect(received).toBe("abc");
    expect(sink.messages()).toContain("PassThrough.write(b)");
  });

  test("an express router", async () => {
    const { sink, decorate } = traced();
    const router = decorate(express.Router());
    router.get("/a", (_, response) => response.send("A")).get("/:id", ({ params }, response) => response.json(params));
    const server = express().use("/api", router).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server, "listening");
    const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/api/7`);
    expect(await response.json()).toEqual({ id: "7" });
    expect(sink.messages().slice(2)).toEqual([
      "router.get(/:id, [Function (anonymous)])",
      "returned [Function router]",
      "router(IncomingMessage, ServerResponse, [Function next])",
      "returned",
    ]);
  });
});
