import type { IncomingMessage, ServerResponse } from "node:http";
import type { Http2ServerResponse } from "node:http2";
import type { Socket } from "node:net";
import { patch } from "@logweave/core/bridge";

/** For each connection, the pipelined responses that wait for their turn on it. */
const queued = new WeakMap<Socket, Set<() => void>>();

/** Calls back once, when the response has been sent or its connection is gone. */
export function onResponseClosed(
  request: IncomingMessage,
  response: ServerResponse,
  callback: (aborted: boolean) => void,
): void {
  const { socket } = request;
  const { stream } = response as unknown as Partial<Http2ServerResponse>;
  // Node does not close a response that never got its turn, so that one has to watch the connection.
  const waiting = response.socket === null ? queueOf(socket) : undefined;
  let sent = false;
  let closed = false;
  const close = (): void => {
    if (closed) return;
    closed = true;
    waiting?.delete(close);
    callback(!sent);
  };
  waiting?.add(close);
  // "finish" also comes when the connection broke in the middle of the last write.
  response.prependListener("finish", () => {
    sent = stream === undefined ? !socket.destroyed && !socket.errored : !stream.aborted && !stream.rstCode;
  });
  response.on("close", close);
}

function queueOf(socket: Socket): Set<() => void> {
  const known = queued.get(socket);
  if (known !== undefined) return known;
  const waiting = new Set<() => void>();
  queued.set(socket, waiting);
  socket.once("close", () => {
    for (const close of waiting) close();
  });
  return waiting;
}

let immediate: typeof setImmediate | undefined;

/**
 * For a response that has closed, calls back when the application is done with the request too: its handler has ended
 * the response, and the body has arrived. It waits one more turn of the event loop, in which express logs an error.
 */
export function onRequestDone(request: IncomingMessage, response: ServerResponse, callback: () => void): void {
  // From the module, so that an application's fake timers do not hold it back.
  immediate ??= process.getBuiltinModule("node:timers").setImmediate;
  const later = immediate;
  const wait = (): void => {
    if (request.complete || request.destroyed) later(callback);
    else request.once("close", () => later(callback));
  };
  if (response.writableEnded) wait();
  else {
    // The client has left, and the handler is still at work.
    const undo = patch(
      response,
      "end",
      (end) =>
        function (this: unknown, ...args: unknown[]): unknown {
          undo();
          wait();
          return end.apply(this, args);
        },
    );
  }
}
