import type { IncomingMessage, ServerResponse } from "node:http";
import { type Hooks, type OpenContext, openContext } from "@logweave/core/bridge";
import { onRequestDone, onResponseClosed } from "./lifetime.ts";
import { logRequest, pathOf } from "./record.ts";

/** An id from outside is taken only if it is short, and harmless in any format. */
const SANE_ID = /^\w[\w.:@=+/|-]{0,127}$/;

interface Tracked {
  readonly id: string;
  readonly context: OpenContext;
}

/** On the request, so that every copy of this package finds it. */
const TRACKED = Symbol.for("logweave.request");

type Request = IncomingMessage & { [TRACKED]?: Tracked };

/**
 * The `requestId` of a request that `httpBinder` follows; otherwise undefined. It takes Node's own request: `req` in
 * express, `request.raw` in fastify, `ctx.req` in koa.
 */
export function requestIdOf(request: object): string | undefined {
  return (request as Request | undefined)?.[TRACKED]?.id;
}

/**
 * The context of a request. The first call for a request starts to follow it. Undefined for the arguments of an event
 * that only shares the name, as on a TCP server of the application's own. Never throws.
 */
export function contextOf(request: unknown, response: unknown, hooks: Hooks<undefined>): OpenContext | undefined {
  if (hooks.current() === undefined) return undefined;
  try {
    return ((request as Request)[TRACKED] ?? track(request as Request, response as ServerResponse, hooks))?.context;
  } catch {
    return undefined;
  }
}

function track(request: Request, response: ServerResponse, hooks: Hooks<undefined>): Tracked | undefined {
  if (typeof request.httpVersion !== "string" || typeof response.writeHead !== "function") return undefined;
  const start = now();
  const given = request.headers["x-request-id"];
  const id = typeof given === "string" && SANE_ID.test(given) ? given : newId();
  const context = openContext({ requestId: id });
  // Read at once, since routers rewrite both.
  const [method, path] = [String(request.method), pathOf(request.url ?? "")];
  onResponseClosed(request, response, (aborted) => {
    const status = aborted && !response.headersSent ? undefined : response.statusCode;
    context.run(() => logRequest(hooks.inlet(), { method, path, status, millis: now() - start, aborted }));
    onRequestDone(request, response, context.close);
  });
  // The listeners of HTTP/1 streams keep their context through core. HTTP/2 has classes of its own.
  if (request.httpVersionMajor === 2) for (const stream of [request, response]) emitInside(stream, context);
  request[TRACKED] = { id, context };
  return request[TRACKED];
}

function emitInside(stream: NodeJS.EventEmitter, context: OpenContext): void {
  const { emit } = stream;
  stream.emit = (...args) => context.run(() => emit.apply(stream, args));
}

let clock: { now(): number } | undefined;
let randomUUID: (() => string) | undefined;

function now(): number {
  clock ??= process.getBuiltinModule("node:perf_hooks").performance;
  return clock.now();
}

function newId(): string {
  randomUUID ??= process.getBuiltinModule("node:crypto").randomUUID;
  return randomUUID();
}
