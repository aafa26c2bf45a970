import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { MessagePort } from "node:worker_threads";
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

/** Keeps the history that the application's thread sends, and serves it to pages. */
export function serve(application: MessagePort, { port, token, hello, counters }: ServerSettings): void {
  const state: FeedState = { hello, history: new History(hello.history) };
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
      response.writeHead(200, { "content-type": "application/x-ndjson; charset=utf-8" });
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

  const server = createServer(routes(token, actions));
  server.maxConnections = MAX_CONNECTIONS;
  listen(server, port, (problem) => tell({ type: "listening", port: (server.address() as AddressInfo).port, problem }));
}

/** Listens on loopback: on the port that was asked for, or failing that on a free one. */
function listen(server: Server, port: number, listening: (problem?: string) => void): void {
  let problem: string | undefined;
  server.on("error", (error) => {
    // Once listening, an error concerns one connection, such as when descriptors run out.
    if (server.listening) return;
    if (port === 0 || problem !== undefined) throw error;
    problem = error.message;
    server.listen(0, "127.0.0.1");
  });
  server.listen(port, "127.0.0.1", () => listening(problem));
}
