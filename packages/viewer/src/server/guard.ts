import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Refusal } from "../protocol/thread.ts";

/** Any port, so that the page can be reached through a forwarded one. Any other name may be a rebound domain. */
const LOOPBACK = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?$/i;

/** Why the request may not be served, if it may not. `given` is the first segment of its path. */
export function refusalOf({ headers, method }: IncomingMessage, given: string, token: string): Refusal | undefined {
  const { host = "", origin } = headers;
  if (!LOOPBACK.test(host)) return { status: 403, reason: "The Host must be 127.0.0.1 or localhost" };
  // Browsers leave Origin out only when a page reads from its own origin, or is opened.
  if (origin === undefined ? method !== "GET" : origin !== `http://${host}`) {
    return { status: 403, reason: "The Origin must be the viewer's own page" };
  }
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  if (a.length === b.length && timingSafeEqual(a, b)) return undefined;
  return { status: 403, reason: "Use the whole address that the process printed, with its token" };
}

/** Sent with every reply. The page may load nothing from elsewhere, and its address is passed on to no one. */
export const SAFETY_HEADERS: Readonly<Record<string, string>> = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "connect-src 'self'",
    // The output of an HTML renderer is styled inline, and its sandboxed frame inherits this policy.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "cache-control": "no-store",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};
