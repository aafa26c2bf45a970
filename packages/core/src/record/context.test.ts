import { once } from "node:events";
import { createServer, IncomingMessage } from "node:http";
import { type AddressInfo, connect, Socket } from "node:net";
import { context, INVALID_SPAN_CONTEXT, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import express from "express";
import pinoHttp from "pino-http";
import { expect, it, onTestFinished } from "vitest";
import { LogRecord, withContext } from "../index.ts";

const fieldsNow = () => new LogRecord("INFO", "").fields;

it("holds in a request's listeners when the body comes in two parts, and on pino-http's last line", async () => {
  const seen: unknown[] = [];
  const app = express()
    .use(pinoHttp({}, { write: () => void server.emit("logged", seen.push(fieldsNow())) }))
    .use((_request, _response, next) => withContext({ requestId: 1 }, next))
    .use((request, response) => {
      request.once("data", () => socket.write("y")).on("end", () => response.end(void seen.push(fieldsNow())));
    });
  const server = createServer(app).listen(0, "127.0.0.1");
  await once(server, "listening");
  const socket = connect((server.address() as AddressInfo).port, "127.0.0.1");
  onTestFinished(() => void server.close(void socket.destroy()));
  socket.write("POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 2\r\n\r\nx");
  await once(server, "logged");
  expect(seen).toEqual([{ requestId: 1 }, { requestId: 1 }]);
});

it.each(["on", "addListener", "prependListener", "once", "prependOnceListener"])(
  "leaves a listener added by %s as Node would have it",
  (add) => {
    const request = new IncomingMessage(new Socket());
    const calls: unknown[] = [];
    function listener(this: unknown, value: unknown) {
      calls.push([this === request, value, fieldsNow()]);
    }
    expect(withContext({ id: 1 }, () => request[add]("a", listener)[add]("b", listener))).toBe(request);
    expect(request.listeners("a")).toEqual([listener]);
    request.off("b", listener);
    for (const event of ["a", "b", "a"]) request.emit(event, event);
    expect(calls).toEqual(Array(/once/i.test(add) ? 1 : 2).fill([true, "a", { id: 1 }]));
    expect(request.off("a", listener).eventNames()).toEqual([]);
  },
);

it("adds the ids of the active OpenTelemetry span", async () => {
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
  onTestFinished(() => context.disable());
  const ids = { traceId: "a".repeat(32), spanId: "b".repeat(16), traceFlags: 1 };
  const inSpan = <T>(span: typeof ids, action: () => T) =>
    context.with(trace.setSpanContext(context.active(), span), action);
  const later = await inSpan(ids, () => withContext({ id: 1 }, () => Promise.resolve().then(fieldsNow)));
  expect(later).toEqual({ id: 1, trace_id: ids.traceId, span_id: ids.spanId });
  expect(inSpan(ids, () => new LogRecord("INFO", "", { fields: { trace_id: "own" } }).fields.trace_id)).toBe("own");
  expect([fieldsNow(), inSpan(INVALID_SPAN_CONTEXT, fieldsNow)]).toEqual([undefined, undefined]);
});
