import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import {
  DRAINED,
  type FromServer,
  PAGES,
  QUEUED,
  type Refusal,
  type ServerSettings,
  type ToServer,
} from "../protocol/thread.ts";
import { Feed, type FeedState } from "./feed.ts";
import { History } from "./history.ts";
import { type Actions, routes } from "./routes.ts";

const MAX_PAGES = 16;
const MAX_CONNECTIONS = 128;
const RECHECK_MILLIS = 100;

/** The server's end of its link to the application. */
export interface ApplicationPort {
  on(event: "message", listener: (message: ToServer) => void): unknown;
  postMessage(message: FromServer): void;
}

/** Keeps the history that the application sends, and serves it to pages. `failed` is called if it cannot listen. */
export function serve(
  application: ApplicationPort,
  { port, token, hello, counters }: ServerSettings,
  failed: (error: Error) => void,
  historyBytes?: number,
): Server {
  const state: FeedState = { hello, history: new History(hello.history, historyBytes) };
  const feeds = new Set<Feed>();
  const switches = new Map<number, (refusal?: Refusal) => void>();
  const tell = (message: FromServer): void => application.postMessage(message);
  let switchCount = 0;
  let ticket = 0;
  let recheck: NodeJS.Timeout | undefined;

  function reportDrained(): void {
    clearTimeout(recheck);
    if (ticket === Atomics.load(counters, DRAINED)) return;
    if ([...feeds].some((feed) => feed.busy)) {
      // No event tells that a page has stalled.
      recheck = setTimeout(reportDrained, RECHECK_MILLIS);
      return;
    }
    Atomics.store(counters, DRAINED, ticket);
    Atomics.notify(counters, DRAINED);
  }

  const actions: Actions = {
    follow(response, query) {
      if (feeds.size >= MAX_PAGES) return { status: 503, reason: `${MAX_PAGES} pages are open already` };
      const from = query.get("run") === hello.run ? Number(query.get("from")) : 0;
      if (!Number.isSafeInteger(from) || from < 0) return { status: 400, reason: '"from" must be a whole number' };
      // A chunked body that stops with the process is an error to a browser, which then discards what the page has not
      // read yet. This body ends properly whenever its connection closes.
      response.removeHeader("transfer-encoding");
      response.writeHead(200, { "content-type": "application/x-ndjson; charset=utf-8", connection: "close" });
      Atomics.add(counters, PAGES, 1);
      const feed = new Feed(state, response, from, reportDrained);
      feeds.add(feed);
      response.on("close", () => {
        feeds.delete(feed);
        Atomics.sub(counters, PAGES, 1);
        reportDrained();
      });
      tell({ type: "opened" });
      return undefined;
    },
    switchLevel: (change) =>
      new Promise((resolve) => {
        switches.set(++switchCount, resolve);
        tell({ type: "switch", id: switchCount, change });
      }),
  };

  application.on("message", (message: ToServer) => {
    if (typeof message === "string") {
      for (const line of message.slice(0, -1).split("\n")) state.history.add(line);
      Atomics.sub(counters, QUEUED, message.length);
    } else if (message.type === "loggers") state.loggers = message;
    else if (message.type === "end") state.end = message;
    else if (message.type === "drain") ticket = message.ticket;
    else {
      switches.get(message.id)?.(message.refusal);
      switches.delete(message.id);
    }
    for (const feed of feeds) feed.advance();
    reportDrained();
  });

  // Not imported, since the application's thread loads this file too, and seldom runs it.
  const server = process.getBuiltinModule("node:http").createServer(routes(token, actions));
  server.maxConnections = MAX_CONNECTIONS;
  listen(server, port, failed, (problem) =>
    tell({ type: "listening", port: (server.address() as AddressInfo).port, problem }),
  );
  return server;
}

/** Listens on loopback: on the port that was asked for, or failing that on a free one. */
function listen(
  server: Server,
  port: number,
  failed: (error: Error) => void,
  listening: (problem?: string) => void,
): void {
  // Exclusive, so that a cluster's worker does not share the port with the others.
  const address = { port, host: "127.0.0.1", exclusive: true };
  let problem: string | undefined;
  server.on("error", (error) => {
    // Once listening, an error concerns one connection, such as when descriptors run out.
    if (server.listening) return;
    if (port === 0 || problem !== undefined) return failed(error);
    problem = error.message;
    server.listen({ ...address, port: 0 });
  });
  server.listen(address, () => listening(problem));
}
