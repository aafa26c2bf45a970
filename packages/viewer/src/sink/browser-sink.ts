import { randomUUID } from "node:crypto";
import type { Renderer, Sink } from "@logweave/core";
import { atExit, reportDropped, warn } from "@logweave/core/bridge";
import { byEndOfTurn, reasonOf, tree } from "@logweave/core/internal";
import type { Hello } from "../protocol/feed.ts";
import type { FromServer } from "../protocol/thread.ts";
import { entryLine, htmlHead } from "./entry.ts";
import { listLoggers, switchLevel } from "./loggers.ts";
import { openBrowser } from "./open-browser.ts";
import { type BrowserOptions, settingsOf } from "./options.ts";
import { ServerLink } from "./server-link.ts";
import { thisProcess } from "./this-process.ts";

/** The tree announces changes of level, but not new loggers: those are looked for while a page is open. */
const LISTING_MILLIS = 1000;
const OPENING_MILLIS = 10_000;

/** The sink behind a live page. */
export interface BrowserSink extends Sink {
  /** The page's address, with its secret token. Rejects if the server cannot start. */
  readonly url: Promise<string>;
  flush(): void;
  /** Sends open pages the last records, then stops the server. */
  close(): Promise<void>;
}

/**
 * Shows records on a live page, which can also switch the loggers' levels. The page is served on loopback,
 * and its address is printed on stderr. A renderer as the argument stands for `{ renderer }`.
 */
export function browserSink(options: BrowserOptions | Renderer<string> = {}): BrowserSink {
  const { port, token, history, lasting, open, keepAlive, title, renderer } = settingsOf(options);
  const head = htmlHead(renderer);
  const hello: Hello = { type: "hello", run: randomUUID(), ...thisProcess(title), history, lasting, head };
  const server = new ServerLink({ port, token, hello }, { message: onMessage, error: onError });
  let address: { resolve(url: string): void; reject(error: Error): void };
  const url = new Promise<string>((resolve, reject) => {
    address = { resolve, reject };
  });
  // A failure is reported on stderr, and must not end an application that never asks for the address.
  url.catch(() => {});
  let listed = "";
  let stopped: string | undefined;
  let closing: Promise<void> | undefined;

  function onMessage(message: FromServer): void {
    if (stopped !== undefined) return;
    if (message.type === "listening") announce(`http://127.0.0.1:${message.port}/${token}/`, message.problem);
    else if (message.type === "opened") {
      sendLoggers();
      release();
    } else {
      const refusal = switchLevel(message.change);
      sendLoggers();
      server.send({ type: "switched", id: message.id, refusal });
    }
  }

  function onError(error: Error): void {
    warn(`the viewer failed: ${reasonOf(error)}`);
    stop(error);
  }

  function announce(location: string, problem: string | undefined): void {
    if (problem !== undefined) warn(`the viewer takes a free port in place of ${port}: ${problem}`);
    warn(`viewer at ${location}`);
    address.resolve(location);
    if (open) {
      openBrowser(location, release);
      setTimeout(release, OPENING_MILLIS).unref();
    } else release();
  }

  function release(): void {
    if (!keepAlive && stopped === undefined) server.unref();
  }

  function sendLoggers(): void {
    if (!server.watched) return;
    try {
      const loggers = listLoggers();
      const text = JSON.stringify(loggers);
      if (text !== listed) server.send(loggers);
      listed = text;
    } catch (error) {
      warn(`the viewer cannot list the loggers: ${reasonOf(error)}`);
    }
  }

  function end(code?: number): void {
    sendLoggers();
    server.send({ type: "end", code });
    server.drain();
  }

  function stop(cause: Error): void {
    stopped = cause.message;
    address.reject(cause);
    clearInterval(listing);
    tree().listeners.delete(onChange);
    forgetExit();
  }

  const onChange = (): void => byEndOfTurn(sendLoggers);
  const listing = setInterval(sendLoggers, LISTING_MILLIS).unref();
  const forgetExit = atExit(() => end(Number(process.exitCode ?? 0)));
  tree().listeners.add(onChange);

  return {
    url,
    log(record) {
      if (stopped !== undefined) return reportDropped("browserSink", stopped);
      try {
        server.add(entryLine(record, renderer, head !== undefined));
      } catch (error) {
        reportDropped("browserSink", error);
      }
    },
    flush: server.flush,
    close() {
      if (stopped === undefined) {
        end();
        stop(new Error("the viewer is closed"));
      }
      closing ??= server.stop();
      return closing;
    },
  };
}
