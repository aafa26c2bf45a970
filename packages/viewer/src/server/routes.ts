import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { LevelChange } from "../protocol/feed.ts";
import type { Refusal } from "../protocol/thread.ts";
import { refusalOf, SAFETY_HEADERS } from "./guard.ts";

const MAX_BODY_BYTES = 4096;
const FILES = new Map([
  ["", { name: "index.html", type: "text/html; charset=utf-8" }],
  ["page.js", { name: "page.js", type: "text/javascript; charset=utf-8" }],
  ["page.css", { name: "page.css", type: "text/css; charset=utf-8" }],
  ["icon.svg", { name: "icon.svg", type: "image/svg+xml" }],
]);

export interface Actions {
  /** Starts a feed on the response. */
  follow(response: ServerResponse, query: URLSearchParams): Refusal | undefined;
  switchLevel(change: LevelChange): Promise<Refusal | undefined>;
}

/** The server's request listener. Every path starts with the token. */
export function routes(token: string, actions: Actions): (request: IncomingMessage, response: ServerResponse) => void {
  async function route(request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    const [, given = "", path, query] = /^\/([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/.exec(request.url ?? "") ?? [];
    const refusal = refusalOf(request, given, token);
    if (refusal) return refusal;
    const file = FILES.get(path ?? "");
    if (request.method === "POST" && path === "level") {
      const outcome = await switchLevel(request, actions);
      if (outcome) return outcome;
      response.writeHead(204).end();
    } else if (request.method !== "GET") return { status: 405, reason: "Method not allowed" };
    else if (path === "feed") return actions.follow(response, new URLSearchParams(query));
    else if (path === undefined) response.writeHead(307, { location: `/${token}/` }).end();
    else if (file === undefined) return { status: 404, reason: "Not found" };
    else {
      // Relative to the bundle, which is in dist/.
      const content = await readFile(new URL(`page/${file.name}`, import.meta.url));
      response.writeHead(200, { "content-type": file.type }).end(content);
    }
    return undefined;
  }

  return async (request, response) => {
    for (const [name, value] of Object.entries(SAFETY_HEADERS)) response.setHeader(name, value);
    const refusal = await route(request, response).catch((error) => ({ status: 500, reason: String(error) }));
    if (refusal === undefined) return;
    const headers = { "content-type": "text/plain; charset=utf-8", connection: "close" };
    response.writeHead(refusal.status, headers).end(refusal.reason);
  };
}

async function switchLevel(request: IncomingMessage, actions: Actions): Promise<Refusal | undefined> {
  if (!(Number(request.headers["content-length"]) <= MAX_BODY_BYTES)) {
    return { status: 413, reason: `The body must state its length, of ${MAX_BODY_BYTES} bytes at most` };
  }
  const change = changeIn(Buffer.concat(await request.toArray()).toString());
  return change ? actions.switchLevel(change) : { status: 400, reason: 'Expected JSON with "name" and "level"' };
}

function changeIn(body: string): LevelChange | undefined {
  try {
    const { name, level } = JSON.parse(body);
    return typeof name === "string" && (typeof level === "string" || level === null) ? { name, level } : undefined;
  } catch {
    return undefined;
  }
}
