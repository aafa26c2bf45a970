// Requests, responses, sockets and agents lead to headers, keys and much of the application, so only a summary of one is
// logged. They are recognised by the shape of their class: that needs no import, and works in every realm.

import type { Fields } from "../record/fields.ts";
import { withoutCredentials } from "./credentials.ts";
import { className, ownValue } from "./value-helpers.ts";

// biome-ignore lint/suspicious/noExplicitAny: the objects of several libraries, whose parts may all be missing
type Foreign = any;
type Summarize = (value: Foreign) => Fields;

/** By prototype; null for a class that has nothing to do with the network. */
const summarizers = new WeakMap<object, Summarize | null>();

/**
 * The summary of a request, response, socket, server or agent of Node, fetch, express, fastify or axios: its `type`, and
 * what it has of `method`, `url`, `statusCode` and address. Undefined for any other value. Never throws.
 */
export function summarizeNetworkObject(value: unknown): Fields | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  let summarize: Summarize | null | undefined;
  try {
    const prototype: object | null = Object.getPrototypeOf(value);
    summarize = prototype === Object.prototype || prototype === null ? ofPlainObject(value) : ofClass(prototype);
    return summarize ? primitivesOf(summarize(value)) : undefined;
  } catch {
    return summarize ? { type: "unreadable network object" } : undefined;
  }
}

/** axios keeps a request's settings, and its response, in plain objects. */
function ofPlainObject(value: object): Summarize | null {
  if ("transformRequest" in value) return isAxiosRequest(value) ? axiosRequest : null;
  return "statusText" in value && isAxiosRequest(ownValue(value, "config")) ? axiosResponse : null;
}

function isAxiosRequest(value: unknown): boolean {
  return typeof value === "object" && value !== null && "transformRequest" in value && "headers" in value;
}

function ofClass(prototype: object): Summarize | null {
  let summarize = summarizers.get(prototype);
  if (summarize === undefined) {
    summarize = classify(prototype);
    summarizers.set(prototype, summarize);
  }
  return summarize;
}

function classify(prototype: object): Summarize | null {
  const classes = new Set<string>();
  for (let link = Object.create(prototype); link !== null; link = Object.getPrototypeOf(link)) {
    classes.add(className(link));
  }
  const has = (...members: string[]): boolean => members.every((member) => member in prototype);
  const is = (name: string, ...members: string[]): boolean => classes.has(name) && has(...members);
  if (is("IncomingMessage", "pipe") || is("Http2ServerRequest", "pipe")) return incomingMessage;
  if (is("ServerResponse", "writeHead") || is("Http2ServerResponse", "writeHead")) return serverResponse;
  if (is("ClientRequest", "setHeader")) return clientRequest;
  if (is("Socket", "remoteAddress", "pipe")) return socket;
  if (is("Http2Session", "goaway")) return (session) => ({ type: "Http2Session", ...peerOf(session.socket) });
  if (is("Http2Stream", "pipe")) return (stream) => ({ type: "Http2Stream", ...peerOf(stream.session?.socket) });
  if (is("Server", "address", "getConnections")) return server;
  if (is("Agent", "addRequest") || is("Dispatcher", "dispatch")) return () => ({ type: "Agent" });
  if (has("url", "arrayBuffer", "bodyUsed", "headers")) return has("status") ? fetchResponse : fetchRequest;
  if (has("hijack", "code", "send")) return fastifyReply;
  if (has("hostname", "url", "socket", "is404")) return fastifyRequest;
  // axios sends through follow-redirects, whose request has no class of its own.
  if (has("_performRequest", "_processResponse")) return redirectableRequest;
  return null;
}

const peerOf = (socket: Foreign): Fields => ({ remoteAddress: socket?.remoteAddress, remotePort: socket?.remotePort });

/** express shortens `url` inside a router. */
const received = (request: Foreign): Fields => ({ method: request?.method, url: request?.originalUrl ?? request?.url });

function sent(request: Foreign): Fields {
  if (!request) return {};
  const { method, protocol, path } = request;
  // Through a proxy, the path is the whole URL.
  const origin = path?.startsWith("/") ? `${protocol}//${request.getHeader("host") ?? request.host}` : "";
  return { method, url: origin + path };
}

/** A server's request, or the response that a client got. */
function incomingMessage(message: Foreign): Fields {
  const parts = message.method ? received(message) : { ...sent(message.req), statusCode: message.statusCode };
  return { type: "IncomingMessage", ...parts, ...peerOf(message.socket) };
}

function serverResponse({ req, statusCode }: Foreign): Fields {
  return { type: "ServerResponse", ...received(req), statusCode };
}

function clientRequest(request: Foreign): Fields {
  return { type: "ClientRequest", ...sent(request), statusCode: request.res?.statusCode, ...peerOf(request.socket) };
}

function redirectableRequest({ _options: options, _currentUrl: url }: Foreign): Fields {
  return { type: "ClientRequest", method: options?.method, url };
}

function socket(value: Foreign): Fields {
  return { type: "Socket", ...peerOf(value), localAddress: value.localAddress, localPort: value.localPort };
}

function server(value: Foreign): Fields {
  const address = value.address();
  return { type: "Server", localAddress: address?.address ?? address, localPort: address?.port };
}

const fetchRequest = ({ method, url }: Foreign): Fields => ({ type: "Request", method, url });
const fetchResponse = ({ url, status }: Foreign): Fields => ({ type: "Response", url, statusCode: status });

function fastifyRequest(request: Foreign): Fields {
  return { type: "Request", ...received(request.raw), ...peerOf(request.socket) };
}

function fastifyReply({ request, statusCode }: Foreign): Fields {
  return { type: "Reply", ...received(request?.raw), statusCode };
}

function axiosRequest({ method, baseURL, url = "" }: Foreign): Fields {
  const path = String(url);
  const relative = typeof baseURL === "string" && !/^(?:[a-z][\w+.-]*:)?\/\//i.test(path);
  const whole = relative ? `${baseURL.replace(/\/$/, "")}/${path.replace(/^\//, "")}` : path;
  return { type: "AxiosRequest", method: method?.toUpperCase(), url: whole };
}

function axiosResponse({ config, status }: Foreign): Fields {
  return { ...axiosRequest(config), type: "AxiosResponse", statusCode: status };
}

/** Keeps the strings and numbers, so that nothing leads back to the object. */
function primitivesOf(parts: Fields): Fields {
  const summary: Record<string, unknown> = {};
  for (const [key, part] of Object.entries(parts)) {
    if (typeof part === "number") summary[key] = part;
    else if (typeof part === "string" && part !== "") summary[key] = key === "url" ? withoutCredentials(part) : part;
  }
  return summary;
}
