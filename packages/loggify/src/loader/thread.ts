// Where Node has no sound `registerHooks`, ES modules are loaded on a thread of their own. These are the messages between it and the main one.
import type { MessagePort } from "node:worker_threads";
import type { Settings } from "../rules/settings.ts";

export interface Ports {
  /** Carries the list of registrations to the hooks, after each change. */
  readonly updates: MessagePort;
  /** Carries requests from the hooks. */
  readonly requests: MessagePort;
}

export type Update = readonly { readonly settings: Settings; readonly hasCalculator: boolean }[];

/** A level calculator cannot leave the main thread, so a file that needs one is sent there. */
export interface Request {
  readonly file: string;
  readonly source: string;
  /** Is sent the new source, or undefined. */
  readonly reply: MessagePort;
}
