// The module hooks for a Node without a sound `registerHooks`. They run on the loader's thread.
import type { LoadHook } from "node:module";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { warn } from "@logweave/core/bridge";
import type { Ports, Request, Update } from "./loader/thread.ts";
import { policyFor, scriptOf, transform } from "./loader/transform.ts";
import { RUNTIME_GLOBAL } from "./rewrite/module.ts";
import { compile, type Policy } from "./rules/settings.ts";

/** The main thread cannot answer while it is itself waiting for this one, as in some cases of `require`. */
const REPLY_MILLIS = 30_000;

let ports: Ports;
let policies: (Policy & { hasCalculator: boolean })[] = [];

export function initialize(given: Ports): void {
  ports = given;
  // An application's own hooks are loaded on this thread, where nothing is logged.
  const stayOff = (_table: unknown, set: (log: 0) => void): void => set(0);
  Object.defineProperty(globalThis, RUNTIME_GLOBAL, { value: stayOff, configurable: true });
}

function readUpdates(): void {
  for (let next = receiveMessageOnPort(ports.updates); next; next = receiveMessageOnPort(ports.updates)) {
    policies = (next.message as Update).map(({ settings, hasCalculator }) => ({ ...compile(settings), hasCalculator }));
  }
}

function askMainThread(file: string, source: string): Promise<string | undefined> {
  const { port1, port2 } = new MessageChannel();
  ports.requests.postMessage({ file, source, reply: port2 } satisfies Request, [port2]);
  return new Promise<string | undefined>((resolve) => {
    const timer = setTimeout(() => {
      warn(`${file} is loggified without the level calculator: the main thread did not answer`);
      resolve(transform(policies, file, source));
    }, REPLY_MILLIS);
    port1.once("message", (text) => {
      clearTimeout(timer);
      resolve(text);
    });
  }).finally(() => port1.close());
}

/** CommonJS comes here without a source, and must leave so: with one, it would have no `require.cache`. */
export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  readUpdates();
  const script = scriptOf(url, loaded);
  if (script === undefined) return loaded;
  const { file, source } = script;
  const remote = policyFor(policies, file)?.hasCalculator;
  const text = remote ? await askMainThread(file, source) : transform(policies, file, source);
  return text === undefined ? loaded : { ...loaded, source: text };
};
