import { randomBytes } from "node:crypto";
import type { Renderer } from "@logweave/core";
import { requireInteger, requireOptions, requireRenderer } from "@logweave/core/internal";

/** A list of more rows would pass the greatest height that browsers give an element. */
const MAX_HISTORY = 500_000;

/** The settings of {@link browserSink}. */
export interface BrowserOptions {
  /** The port on 127.0.0.1. By default LOGWEAVE_VIEW_PORT, or a free one, as when this one is taken. */
  readonly port?: number;
  /**
   * The secret in the address: 16 to 128 letters, digits, `-` or `_`. By default LOGWEAVE_VIEW_TOKEN, or a random one.
   * With a fixed port and token, an open page follows the program through restarts.
   */
  readonly token?: string;
  /** How many of the latest records are kept: 100,000 by default, and 500,000 at most. */
  readonly history?: number;
  /** Opens the page in the default browser. A finished process then waits up to ten seconds for it to load. */
  readonly open?: boolean;
  /** Keeps the process alive until the sink is closed. */
  readonly keepAlive?: boolean;
  /** What the page is called, and a download from it. By default the name of the main script. */
  readonly title?: string;
  /** Its output is shown in each record's details: as text, or for an HTML renderer as a sandboxed document. */
  readonly renderer?: Renderer<string>;
}

export interface Settings extends BrowserOptions {
  readonly port: number;
  readonly token: string;
  readonly history: number;
  /** Whether the next run will have the same address. */
  readonly lasting: boolean;
}

/** Checks the argument of `browserSink`, and fills in the defaults. */
export function settingsOf(argument: BrowserOptions | Renderer<string>): Settings {
  if (argument === null || (typeof argument !== "object" && typeof argument !== "function")) {
    throw new TypeError("browserSink needs an object of options, or a renderer");
  }
  const options = typeof argument === "function" || "render" in argument ? { renderer: argument } : argument;
  requireOptions<BrowserOptions>(options, "browserSink", [
    "port",
    "token",
    "history",
    "open",
    "keepAlive",
    "title",
    "renderer",
  ]);
  const { LOGWEAVE_VIEW_PORT, LOGWEAVE_VIEW_TOKEN } = process.env;
  const {
    port = Number(LOGWEAVE_VIEW_PORT ?? 0),
    token = LOGWEAVE_VIEW_TOKEN || undefined,
    history = 100_000,
    title,
    renderer,
  }: BrowserOptions = options;
  requireInteger(port, "browserSink's port (or LOGWEAVE_VIEW_PORT)", 0, 65_535);
  requireInteger(history, "browserSink's history", 1, MAX_HISTORY);
  if (token !== undefined && !(typeof token === "string" && /^[\w-]{16,128}$/.test(token))) {
    throw new RangeError("browserSink's token (or LOGWEAVE_VIEW_TOKEN) must be 16 to 128 letters, digits, - or _");
  }
  if (title !== undefined && typeof title !== "string") throw new TypeError("browserSink's title must be a string");
  if (renderer !== undefined) requireRenderer(renderer, "browserSink");
  const lasting = port !== 0 && token !== undefined;
  return { ...options, port, token: token ?? randomBytes(18).toString("base64url"), history, lasting };
}
