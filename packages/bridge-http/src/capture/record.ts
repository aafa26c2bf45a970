import { Level } from "@logweave/core";
import type { Inlet } from "@logweave/core/bridge";

/** How a request went. */
export interface Outcome {
  readonly method: string;
  readonly path: string;
  /** Undefined if the connection closed before the response began. */
  readonly status: number | undefined;
  readonly millis: number;
  readonly aborted: boolean;
}

/** A request to a proxy names a whole URL, which may hold a user and a password. */
const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/]*/i;

/** The path of a request's target, without the query, where secrets travel. */
export function pathOf(url: string): string {
  const end = url.search(/[?#]/);
  const target = end < 0 ? url : url.slice(0, end);
  return target.startsWith("/") ? target : target.replace(ORIGIN, "") || "/";
}

/** Makes the record that ends a request. */
export function logRequest(inlet: Inlet | undefined, outcome: Outcome): void {
  const { method, path, status, aborted } = outcome;
  const durationMs = Math.round(outcome.millis * 10) / 10;
  const fields = aborted
    ? { method, path, ...(status !== undefined && { status }), durationMs, aborted }
    : { method, path, status, durationMs };
  inlet?.emit(levelOf(outcome), `${method} ${path} ${aborted ? "aborted" : status}`, { fields });
}

function levelOf({ status = 0, aborted }: Outcome): Level {
  if (status >= 500) return Level.SEVERE;
  return status >= 400 || aborted ? Level.WARNING : Level.INFO;
}
