import log4js from "log4js";
import { onTestFinished, vi } from "vitest";
import { bindingsOf } from "../../../test/support/bridges.ts";
import { log4jsBinder } from "../src/index.ts";

export { brief } from "../../../test/support/bridges.ts";

export const { bound, boundToTree } = bindingsOf(log4jsBinder);

/** Configures log4js at INFO. The default category gets the appenders whose names do not start with `_`. */
export function configure(appenders: Record<string, object>, more: object = {}): log4js.Logger {
  const named = Object.keys(appenders).filter((name) => !name.startsWith("_"));
  log4js.configure({ appenders, categories: { default: { appenders: named, level: "info" } }, ...more } as never);
  onTestFinished(shutDown);
  return log4js.getLogger("app");
}

export const shutDown = (): Promise<void> => new Promise((resolve) => log4js.shutdown(() => resolve()));

/** A bridge sees more of a configuration that is made while it is bound, so most tests run both ways. */
export const ORDERS = ["before", "after"] as const;

/** Does the two in the order that has log4js configured before, or after, the binding. */
export function inOrder<B>(order: (typeof ORDERS)[number], setUp: () => log4js.Logger, bind: () => B) {
  const earlier = order === "before" ? setUp() : undefined;
  const binding = bind();
  return [earlier ?? setUp(), binding] as const;
}

/** The lines that reach stdout, stderr or the console from now until the test ends. */
export function printed(): string[] {
  const lines: string[] = [];
  for (const stream of new Set([process.stdout, process.stderr, Reflect.get(console, "_stdout")])) {
    const spy = vi.spyOn(stream as NodeJS.WriteStream, "_write");
    spy.mockImplementation((text, _, done) => [lines.push(String(text).trimEnd()), done()]);
    onTestFinished(() => spy.mockRestore());
  }
  return lines;
}

/** An appender like one for the network: it keeps each event's first argument, and has a `shutdown`. */
export function remote(): { readonly config: object; readonly sent: unknown[] } {
  const sent: unknown[] = [];
  const shutdown = (done: () => void) => done();
  const configure = () => Object.assign((event: log4js.LoggingEvent) => void sent.push(event.data[0]), { shutdown });
  return { config: { type: { configure } }, sent };
}

export const PLAIN = { type: "messagePassThrough" };
