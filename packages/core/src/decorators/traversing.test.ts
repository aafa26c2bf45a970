import { EventEmitter, once } from "node:events";
import type { AddressInfo } from "node:net";
import { PassThrough } from "node:stream";
import express from "express";
import { expect, onTestFinished, test } from "vitest";
import { caching, compose, injecting, invocationDecorator, Logger, message, noSink, traversing } from "../index.ts";
import { recordingSink } from "../testing.ts";

function traced() {
  const sink = recordingSink();
  const calls = () => sink.messages().filter((line) => !line.startsWith("returned"));
  return { sink, calls, decorator: traversing(invocationDecorator(sink)) };
}

class Part {
  sink = noSink();
  next: Part | undefined;
  readonly name: string;
  constructor(name: string) {
    this.name = name;
  }
  work() {
    this.sink.log(message(`${this.name} works`));
  }
  toString() {
    return this.name;
  }
}

test("a cyclic graph is decorated once, and shared objects stay shared", () => {
  const { calls, decorator } = traced();
  const [a, b] = [new Part("a"), new Part("b")];
  [a.next, b.next] = [b, a];
  const root = decorator.decorate(a);
  expect(root.next?.next === root).toBe(true);
  expect(decorator.decorate(root) === root).toBe(true);
  root.next?.work();
  expect(calls()).toEqual(["b.work()"]);
});

test("collections are entered, and stay what they are", () => {
  const { calls, decorator } = traced();
  const member = Object.assign(new Part("member"), { next: new Part("behind") });
  const collections = { list: [new Part("listed")], map: new Map([["k", new Part("mapped")]]), set: new Set([member]) };
  const data = { plain: { n: [1] }, when: new Date(0), bytes: Buffer.from("a"), numbers: new Map([[1, 2]]) };
  const graph = decorator.decorate({ ...collections, data });
  for (const part of [graph.list[0], graph.map.get("k"), member.next]) part?.work();
  expect(calls()).toEqual(["listed.work()", "mapped.work()", "behind.work()"]);
  expect(graph.set.has(member)).toBe(true);
  expect(structuredClone(graph.data).numbers).toEqual(new Map([[1, 2]]));
});

test("a long chain does not overflow the stack", () => {
  const { calls, decorator } = traced();
  const last = Object.assign(new Part("last"), { next: new Part("end") });
  let first: Part = last;
  for (let count = 0; count < 20_000; count++) first = Object.assign(new Part("link"), { next: first });
  decorator.decorate(first);
  last.next.work();
  expect(calls()).toEqual(["end.work()"]);
});

test("getters are not run, frozen fields stay, and what lies behind them is reached", () => {
  const { calls, decorator } = traced();
  const holder = Object.assign(new Part("held"), { next: new Part("behind") });
  const graph = Object.freeze({
    holder,
    get lazy(): Part {
      throw new Error("read");
    },
  });
  decorator.decorate(graph).holder.next.work();
  expect([graph.holder === holder, calls()]).toEqual([true, ["behind.work()"]]);
});

test("objects that read each other's private fields keep working", () => {
  class Link {
    #value = 1;
    next: Link | undefined;
    total(): number {
      return this.#value + (this.next ? this.next.#value : 0);
    }
  }
  const { decorator } = traced();
  expect(decorator.decorate(Object.assign(new Link(), { next: new Link() })).total()).toBe(2);
});

test("timers, streams, promises, loggers and an emitter's listeners are left alone", () => {
  const timer = setTimeout(() => {}, 60_000);
  onTestFinished(() => clearTimeout(timer));
  const kept = { timer, stream: new PassThrough(), ready: Promise.resolve(), log: Logger.getLogger("kept"), process };
  const listener = () => {};
  const graph = traced().decorator.decorate({ ...kept, events: new EventEmitter().on("x", listener) });
  for (const [key, value] of Object.entries(kept)) expect(Reflect.get(graph, key) === value, key).toBe(true);
  expect(graph.events.off("x", listener).listenerCount("x")).toBe(0);
});

test("filters add up, and make a new decorator", () => {
  const { calls, decorator } = traced();
  const make = () => ({ a: new Part("a"), b: new Part("b"), c: new Part("c") });
  const narrow = decorator.filter(({ name }) => name !== "a").filter(({ name }) => name !== "b");
  for (const part of Object.values(narrow.decorate(make()))) part.work();
  decorator.decorate(make()).a.work();
  expect(calls()).toEqual(["c.work()", "a.work()"]);
  expect(() => decorator.filter("a" as never)).toThrow("must be a function");
});

test("injecting reaches a whole graph, in either order with invocationDecorator", () => {
  const sink = recordingSink();
  const decorators = [invocationDecorator(sink), injecting(sink)];
  for (const both of [compose(...decorators), compose(...decorators.toReversed())]) {
    sink.clear();
    const { part } = traversing(both).decorate({ part: new Part("a") });
    part.work();
    expect(sink.messages()).toEqual(["a.work()", "a works", "returned"]);
  }
});

test("injecting replaces sinks, and nothing else that has a log method", () => {
  const sink = recordingSink();
  const others = { out: console, math: Math, logger: Logger.getLogger("kept") };
  const object = { ...others, first: noSink(), second: { log() {} } };
  expect(injecting(sink).decorate(object)).toBe(object);
  expect(object).toEqual({ ...others, first: sink, second: sink });
});

test("caching gives one result for each object", () => {
  const decorator = caching(invocationDecorator(noSink()));
  const [a, b] = [{}, {}];
  const first = decorator.decorate(a);
  expect(first === decorator.decorate(a)).toBe(true);
  expect(first === decorator.decorate(b)).toBe(false);
});

test("a traversed express application serves as before", async () => {
  const { sink, decorator } = traced();
  const app = express().use(
    "/api",
    express.Router().get("/:id", ({ params }, response) => response.json(params)),
  );
  Object.assign(app, { kept: app._router.stack });
  const server = decorator.decorate(app).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/api/7`);
  expect(await response.json()).toEqual({ id: "7" });
  expect(sink.records.map(({ content }) => (content as { method?: string }).method)).toContain("handle_request");
});

test("the getter of an object's tag is not run", () => {
  const tagged = Object.defineProperty(new Part("a"), Symbol.toStringTag, { get: () => expect.unreachable() });
  expect(traced().decorator.decorate({ tagged }).tagged === tagged).toBe(true);
});
