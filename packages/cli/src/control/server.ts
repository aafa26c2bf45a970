import { chmodSync, rmSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import type { Binding } from "@logweave/core";
import { atExit, warn } from "@logweave/core/bridge";
import { binding, reasonOf } from "@logweave/core/internal";
import { hasFollowers, POLL_MILLIS } from "../channel/shared-folder.ts";
import { ownAddress } from "./address.ts";
import { answer } from "./answer.ts";
import { MAX_REQUEST_LENGTH, TIMEOUT_MILLIS } from "./protocol.ts";

const MAX_CONNECTIONS = 16;

/**
 * Lets `logweave level` reach this process, over a socket that only its owner can open and that never keeps it alive.
 * If the socket cannot be opened, that is reported and the application runs without.
 */
export function startControl(): Binding {
  const report = (error: unknown): void => warn(`the control socket is not available: ${reasonOf(error)}`);
  const connections = new Set<Socket>();
  const server = createServer((socket) => {
    connections.add(socket.on("close", () => connections.delete(socket)));
    serve(socket);
  });
  server.maxConnections = MAX_CONNECTIONS;
  let remove = (): void => {};
  try {
    const path = ownAddress();
    const isFile = process.platform !== "win32";
    if (isFile) remove = () => rmSync(path, { force: true });
    // A killed process may have had the same id.
    remove();
    // Without `exclusive`, a cluster's worker would have its primary listen for it.
    server.on("error", report).listen({ path, exclusive: true }).unref();
    if (isFile && server.listening) chmodSync(path, 0o600);
  } catch (error) {
    report(error);
  }
  const forget = atExit(remove);
  return binding(() => {
    forget();
    server.close();
    for (const socket of connections) socket.destroy();
  });
}

function serve(socket: Socket): void {
  let request = "";
  const receive = (text: string): void => {
    request += text;
    const end = request.indexOf("\n");
    if (end < 0 && request.length <= MAX_REQUEST_LENGTH) return;
    socket.off("data", receive);
    const fits = end >= 0 && end <= MAX_REQUEST_LENGTH;
    const reply = fits ? answer(request.slice(0, end)) : { error: "the request is longer than 64 KiB", usage: true };
    const send = (): unknown => socket.end(`${JSON.stringify(reply)}\n`);
    // Other processes look for changes at intervals. When `logweave level` returns, they should have seen this one.
    if (hasFollowers()) setTimeout(send, 2 * POLL_MILLIS).unref();
    else send();
  };
  socket.unref().setEncoding("utf8").on("data", receive);
  socket.setTimeout(TIMEOUT_MILLIS, () => socket.destroy()).on("error", () => socket.destroy());
}
