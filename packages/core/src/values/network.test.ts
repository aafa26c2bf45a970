import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import https from "node:https";
import type { AddressInfo } from "node:net";
import axios from "axios";
import express from "express";
import fastify from "fastify";
import { expect, onTestFinished, test } from "vitest";
import { withoutCredentials } from "./credentials.ts";
import { summarizeNetworkObject as summarize } from "./network.ts";

const headers = { authorization: "Bearer hunter2" };
const peer = { remoteAddress: "127.0.0.1", remotePort: expect.any(Number) };

async function listening(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

test("express, and Node's client", async () => {
  const seen = [];
  const app = express().use("/shop", (req, res) => {
    seen.push(summarize(req), summarize(res.status(403)), summarize(req.socket));
    res.end();
  });
  const server = http.createServer(app);
  const origin = await listening(server);
  const request = http.get(`${origin}/shop/cart?page=2&access_token=hunter2`, { headers });
  const [response] = await once(request, "response");
  const call = { method: "GET", url: "/shop/cart?page=2&access_token=[redacted]" };
  expect(seen).toEqual([
    { type: "IncomingMessage", ...call, ...peer },
    { type: "ServerResponse", ...call, statusCode: 403 },
    { type: "Socket", ...peer, localAddress: "127.0.0.1", localPort: expect.any(Number) },
  ]);
  const answered = { method: "GET", url: origin + call.url, statusCode: 403, ...peer };
  expect(summarize(request)).toEqual({ type: "ClientRequest", ...answered });
  expect(summarize(response)).toEqual({ type: "IncomingMessage", ...answered });
  expect(summarize(server)).toMatchObject({ type: "Server", localAddress: "127.0.0.1" });
  expect(summarize(new https.Agent({ passphrase: "hunter2" }))).toEqual({ type: "Agent" });
});

test("axios and fetch", async () => {
  const origin = await listening(
    http.createServer((req, res) => (req.url === "/reset" ? req.destroy() : res.writeHead(403).end())),
  );
  const client = axios.create({ baseURL: origin.replace("//", "//ann:hunter2@"), headers, proxy: false });
  const refused = await client.post("/pay", { card: 1 }).catch((error) => error);
  const call = { method: "POST", url: `${origin}/pay` };
  expect(summarize(refused)).toBeUndefined();
  expect(summarize(refused.config)).toEqual({ type: "AxiosRequest", ...call });
  expect(summarize(refused.response)).toEqual({ type: "AxiosResponse", ...call, statusCode: 403 });
  expect(summarize(refused.request)).toMatchObject({ type: "ClientRequest", ...call, statusCode: 403 });
  const reset = await client.get("/reset").catch((error) => error);
  expect(summarize(reset.request)).toEqual({ type: "ClientRequest", method: "GET", url: `${origin}/reset` });
  const request = new Request(call.url, { method: "POST", headers });
  expect(summarize(request)).toEqual({ type: "Request", ...call });
  expect(summarize(await fetch(request))).toEqual({ type: "Response", url: call.url, statusCode: 403 });
});

test("fastify", async () => {
  const app = fastify().get("/a", async (request, reply) => [summarize(request), summarize(reply)]);
  expect((await app.inject({ url: "/a", headers })).json()).toEqual([
    { type: "Request", method: "GET", url: "/a", remoteAddress: "127.0.0.1" },
    { type: "Reply", method: "GET", url: "/a", statusCode: 200 },
  ]);
});

test("HTTP/2", async () => {
  const server = http2.createServer();
  const session = http2.connect(await listening(server));
  const stream = session.request({ ":path": "/a", ...headers });
  const [req, res] = await once(server, "request");
  expect([req, res, stream, session].map(summarize)).toEqual([
    { type: "IncomingMessage", method: "GET", url: "/a", ...peer },
    { type: "ServerResponse", method: "GET", url: "/a", statusCode: 200 },
    { type: "Http2Stream", ...peer },
    { type: "Http2Session", ...peer },
  ]);
  session.destroy();
});

test("other values have no summary, whatever they are called", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const named = [class Socket {}, class Agent {}, class Request {}, class Server {}].map((Type) => new Type());
  const values = [null, "a", [], new Map(), new Error("a"), { method: "GET", url: "/", statusText: "OK" }, proxy];
  for (const value of [...values, ...named]) expect(summarize(value)).toBeUndefined();
});

test.each([
  ["postgres://app:a#b@c@db/shop", "postgres://db/shop"],
  ["https://token@example.test/a", "https://example.test/a"],
  ["http://localhost:3000/@vite/client?to=a@b", "http://localhost:3000/@vite/client?to=a@b"],
  ["/a?author=ann&X-Amz-Signature=1#id_token=2", "/a?author=ann&X-Amz-Signature=[redacted]#id_token=[redacted]"],
])("%s without credentials", (url, expected) => expect(withoutCredentials(url)).toBe(expected));
