import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import { connect as connectHttp2, createServer as createHttp2Server } from "node:http2";
import { Server as HttpsServer } from "node:https";
import { type AddressInfo, connect, createServer as createTcpServer } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { connect as connectTls } from "node:tls";
import { Logger, type LogRecord, withContext } from "@logweave/core";
import { patch } from "@logweave/core/bridge";
import express from "express";
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { httpBinder, requestIdOf } from "../index.ts";

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const log = Logger.getLogger("app");
let records: LogRecord[];
let binding: { unbind(): void };

Logger.getLogger("").addHandler({ log: (record) => void records.push(record) });
beforeEach(() => {
  records = [];
  binding = httpBinder().bind();
});
afterEach(() => binding.unbind());

/** Each record as "message id". */
const seen = () => records.map(({ content, fields }) => `${content} ${fields?.requestId}`);
const logged = (message: string) =>
  vi.waitFor(() => expect(records.map(({ content }) => content)).toContain(message), { timeout: 60_000, interval: 5 });
const head = (target: string, id: string, more = "") =>
  `${target} HTTP/1.1\r\nHost: a\r\nx-request-id: ${id}\r\n${more}\r\n`;

async function listening(server: Pick<Server, "listen" | "close" | "address">) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

async function connected(handler: RequestListener | Server) {
  const socket = connect(await listening(typeof handler === "function" ? createServer(handler) : handler), "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  return socket;
}

it("ends each request with one record, at the level of its status, without headers or query", async () => {
  const socket = await connected((request, response) => {
    response.statusCode = Number(/\d{3}/.exec(request.url));
    request.url = "/rewritten";
    response.end();
  });
  const targets = ["GET /200?token=s3cret", "PUT /302#s3cret", "GET /404", "GET http://ada:s3cret@a/503?b"];
  socket.write(targets.map((target, id) => head(target, `r${id}`, "Cookie: s3cret\r\n")).join(""));
  await logged("GET /503 503");
  const durationMs = expect.any(Number);
  expect(records.map(({ level, loggerName, fields }) => [level.name, loggerName, fields])).toEqual([
    ["INFO", "http", { requestId: "r0", method: "GET", path: "/200", status: 200, durationMs }],
    ["INFO", "http", { requestId: "r1", method: "PUT", path: "/302", status: 302, durationMs }],
    ["WARNING", "http", { requestId: "r2", method: "GET", path: "/404", status: 404, durationMs }],
    ["SEVERE", "http", { requestId: "r3", method: "GET", path: "/503", status: 503, durationMs }],
  ]);
});

it("makes a new id in place of one that is missing, long, repeated or strange", async () => {
  const socket = await connected((request, response) => response.end(log.info(requestIdOf(request))));
  const ids = ["", "a".repeat(129), "a\r\nx-request-id: b", "a b", '"><b', "=1+1", "é"];
  socket.write(ids.map((id) => head("GET /", id)).join("") + head("GET /last", "Root=1-5f/a+b"));
  await logged("GET /last 200");
  const own = records.filter(({ loggerName }) => loggerName === "app");
  expect(own.map(({ fields }) => fields.requestId)).toEqual([
    ...ids.map(() => expect.stringMatching(UUID)),
    "Root=1-5f/a+b",
  ]);
  expect(own.map(({ content }) => content)).toEqual(own.map(({ fields }) => fields.requestId));
  expect(new Set(own.map(({ content }) => content)).size).toBe(own.length);
});

it("holds in the listeners of its streams, and not in the connection or the next request", async () => {
  const server = createServer((request, response) => {
    withContext(request.url === "/a" ? { user: "ada" } : {}, () => {
      request.on("data", (data) => log.info(`data ${data}`)).once("end", () => response.end(log.info("end")));
      response.on("close", () => log.info("close"));
    });
  }).on("connection", (socket) => socket.on("close", () => log.info("disconnected")));
  const socket = await connected(server);
  socket.write(`${head("POST /a", "one", "Content-Length: 2\r\n")}x`);
  await logged("data x");
  socket.write("y");
  await logged("close");
  socket.write(head("GET /b", "two", "Connection: close\r\n"));
  await logged("disconnected");
  expect(seen()).toEqual([
    ...["data x", "data y", "end", "POST /a 200", "close"].map((message) => `${message} one`),
    ...["end", "GET /b 200", "close"].map((message) => `${message} two`),
    "disconnected undefined",
  ]);
  expect(records.slice(5).filter(({ fields }) => fields?.user)).toEqual([]);
});

it("is gone from work that outlives the request, unless that asks to keep it", async () => {
  let release: () => void;
  const later = new Promise<void>((resolve) => {
    release = resolve;
  });
  const socket = await connected((request, response) => {
    later.then(() => log.info("plain"));
    withContext({ user: "ada" }, () => later.then(() => log.info("nested")));
    withContext({ requestId: requestIdOf(request) }, () => later.then(() => log.info("kept")));
    response.end();
  });
  socket.write(head("GET /", "one"));
  await logged("GET / 200");
  await nextTurn();
  release();
  await logged("kept");
  expect(records.slice(1).map(({ fields }) => fields)).toEqual([undefined, { user: "ada" }, { requestId: "one" }]);
});

it("logs aborted requests, queued ones too, and their handlers keep the id", async () => {
  const socket = await connected(async (request, response) => {
    if (request.url === "/begun") response.write("a");
    request.resume();
    log.info(`got ${request.url}`);
    await logged("GET /queued aborted");
    await nextTurn();
    response.end(log.info(`done ${request.url}`));
  });
  socket.write(head("GET /begun", "one") + head("GET /queued", "two"));
  await logged("got /queued");
  socket.destroy();
  await Promise.all([logged("done /begun"), logged("done /queued")]);
  expect(seen().slice(2).sort()).toEqual([
    "GET /begun aborted one",
    "GET /queued aborted two",
    "done /begun one",
    "done /queued two",
  ]);
  const ends = records.filter(({ fields }) => fields.aborted).map(({ level, fields }) => `${level} ${fields.status}`);
  expect(ends.sort()).toEqual(["WARNING 200", "WARNING undefined"]);
});

it("counts a response as aborted if the client leaves during its last write", async () => {
  const socket = await connected((_, response) => response.end(Buffer.alloc(32 << 20)));
  socket.write(head("GET /", "one"));
  await once(socket, "readable");
  socket.destroy();
  await logged("GET / aborted");
  expect(records).toHaveLength(1);
});

it("follows a request once through checkContinue, and through two bindings", async () => {
  onTestFinished(httpBinder().bind().unbind);
  const server = createServer((_, response) => response.end(log.info("handled")));
  server.on("checkContinue", (request, response) => server.emit("request", request, response));
  (await connected(server)).write(head("GET /", "one", "Expect: 100-continue\r\n"));
  await logged("GET / 200");
  expect(seen()).toEqual(["handled one", "GET / 200 one"]);
});

it("is on the stack that express prints after its response", async () => {
  vi.spyOn(console, "error").mockImplementation(() => log.info("stack"));
  onTestFinished(() => void vi.restoreAllMocks());
  const app = express().set("env", "development");
  (await connected(createServer(app.use(() => JSON.parse(""))))).write(head("GET /", "one"));
  await Promise.all([logged("stack"), logged("GET / 500")]);
  expect(seen().sort()).toEqual(["GET / 500 one", "stack one"]);
});

it("follows HTTPS, also where a tracer has wrapped its servers first", async () => {
  binding.unbind();
  const { emit } = HttpsServer.prototype;
  onTestFinished(patch(HttpsServer.prototype, "emit", () => emit));
  binding = httpBinder().bind();
  // With a shared key, the test needs no certificate.
  const psk = Buffer.alloc(32, 1);
  const tls = { ciphers: "PSK+HIGH", maxVersion: "TLSv1.2" } as const;
  const port = await listening(
    new HttpsServer({ ...tls, pskCallback: () => psk }, (_, response) => response.end(log.info("handled"))),
  );
  const socket = connectTls({
    ...tls,
    port,
    host: "127.0.0.1",
    pskCallback: () => ({ psk, identity: "a" }),
    checkServerIdentity: () => undefined,
  });
  onTestFinished(() => void socket.destroy());
  socket.write(head("GET /", "one"));
  await logged("GET / 200");
  expect(seen()).toEqual(["handled one", "GET / 200 one"]);
});

it("follows HTTP/2", async () => {
  const server = createHttp2Server((request, response) => {
    request.on("data", (data) => log.info(`data ${data}`)).on("end", () => request.url === "/left" || response.end());
  });
  const session = connectHttp2(`http://127.0.0.1:${await listening(server)}`);
  onTestFinished(() => session.destroy());
  const post = (path: string, id: string) => session.request({ ":method": "POST", ":path": path, "x-request-id": id });
  post("/a?b", "one").resume().end("x");
  await logged("POST /a 200");
  const left = post("/left", "two").on("error", () => {});
  left.write("y");
  await logged("data y");
  left.destroy();
  await logged("POST /left aborted");
  expect(seen()).toEqual(["data x one", "POST /a 200 one", "data y two", "POST /left aborted two"]);
});

it("leaves other events of that name alone, and stops when unbound", async () => {
  expect(createTcpServer().on("request", log.info).emit("request", "own")).toBe(true);
  binding.unbind();
  const socket = await connected((_, response) => response.end(log.info("handled")));
  socket.write(head("GET /", "one"));
  await once(socket, "data");
  expect(seen()).toEqual(["own undefined", "handled undefined"]);
});
