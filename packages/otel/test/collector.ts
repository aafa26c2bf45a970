import { EventEmitter, once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { gunzipSync } from "node:zlib";
import { onTestFinished } from "vitest";

export interface Received {
  readonly path: string | undefined;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

/** A log record of OTLP's JSON, with its values unwrapped. */
export interface Exported {
  readonly body: string;
  readonly scope: string;
  readonly attributes: Record<string, unknown>;
  readonly resource: Record<string, unknown>;
  readonly [part: string]: unknown;
}

/** Answers the request of this number, from 0. A request counts as accepted if it has been answered 200. */
export type Reply = (response: ServerResponse, number: number) => unknown;

type Value = Record<string, unknown> & { arrayValue?: { values: Value[] }; kvlistValue?: { values: Pair[] } };
type Pair = { key: string; value: Value };

const object = (pairs: Pair[]) => Object.fromEntries(pairs.map(({ key, value }) => [key, plain(value)]));

function plain(value: Value): unknown {
  if (value.kvlistValue) return object(value.kvlistValue.values);
  return value.arrayValue?.values.map(plain) ?? Object.values(value)[0] ?? null;
}

function recordsIn(body: Buffer): Exported[] {
  const records: Exported[] = [];
  for (const { resource, scopeLogs } of JSON.parse(body.toString()).resourceLogs) {
    for (const { scope, logRecords } of scopeLogs) {
      for (const record of logRecords) {
        const unwrapped = { body: plain(record.body), attributes: object(record.attributes) };
        records.push({ ...record, ...unwrapped, scope: scope.name, resource: object(resource.attributes) });
      }
    }
  }
  return records;
}

/** An OTLP/HTTP receiver on a free loopback port. */
export async function collector(reply: Reply = (response) => response.end()) {
  const requests: Received[] = [];
  const records: Exported[] = [];
  const events = new EventEmitter();
  const server = createServer(async (request, response) => {
    const { url: path, headers } = request;
    const chunks = await request.toArray().catch(() => undefined);
    if (chunks === undefined) return;
    const body = headers["content-encoding"] === "gzip" ? gunzipSync(Buffer.concat(chunks)) : Buffer.concat(chunks);
    reply(response, requests.push({ path, headers, body }) - 1);
    const accepted = response.writableEnded && response.statusCode === 200;
    if (accepted && headers["content-type"] === "application/json") records.push(...recordsIn(body));
    events.emit("request");
  });
  const listen = (port: number) => once(server.listen(port, "127.0.0.1"), "listening");
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  await listen(0);
  onTestFinished(async () => void (await stop()));
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://127.0.0.1:${port}`,
    requests,
    records,
    bodies: () => records.map(({ body }) => body),
    nextRequest: () => once(events, "request"),
    stop,
    restart: () => listen(port),
  };
}
