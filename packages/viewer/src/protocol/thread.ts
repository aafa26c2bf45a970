// What passes between the application's thread and the server's.
import type { End, Hello, LevelChange, Loggers } from "./feed.ts";

export interface ServerSettings {
  readonly port: number;
  readonly token: string;
  readonly hello: Hello;
  /** Shared, and indexed by the constants below, since an exiting thread can no longer receive messages. */
  readonly counters: Int32Array;
}

/** Characters posted to the server and not yet taken in. */
export const QUEUED = 0;
/** Pages that are following the feed. */
export const PAGES = 1;
/** The ticket of the latest `drain` that is done. */
export const DRAINED = 2;

/** Why a level was not switched, with the HTTP status that says so. */
export interface Refusal {
  readonly status: number;
  readonly reason: string;
}

/** A string is a batch of entries, each ended by a line break. */
export type ToServer =
  | string
  | Loggers
  | End
  | { readonly type: "drain"; readonly ticket: number }
  | { readonly type: "switched"; readonly id: number; readonly refusal?: Refusal };

export type FromServer =
  | { readonly type: "listening"; readonly port: number; readonly problem?: string }
  | { readonly type: "opened" }
  | { readonly type: "switch"; readonly id: number; readonly change: LevelChange };
