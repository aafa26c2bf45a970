import { onTestFinished, vi } from "vitest";
import winston from "winston";
import { bindingsOf } from "../../../test/support/bridges.ts";
import { winstonBinder } from "../src/index.ts";

export const MESSAGE: unique symbol = Symbol.for("message");

export { brief } from "../../../test/support/bridges.ts";

export const { bound, boundToTree } = bindingsOf(winstonBinder);

export function consoleLogger(options: winston.LoggerOptions = {}): winston.Logger {
  return winston.createLogger({ transports: [new winston.transports.Console()], ...options });
}

/** The lines that reach the console from now until the test ends. */
export function printed(): string[] {
  const lines: string[] = [];
  const spy = vi.spyOn((console as unknown as { _stdout: NodeJS.WriteStream })._stdout, "_write");
  spy.mockImplementation((text, _, done) => [lines.push(String(text).trimEnd()), done()]);
  onTestFinished(() => spy.mockRestore());
  return lines;
}

/** A transport that keeps its lines. A slow one takes a turn of the event loop for each. */
export function keeping(options: winston.transport.TransportStreamOptions & { slow?: boolean } = {}) {
  const lines: string[] = [];
  const { Transport } = winston as unknown as { Transport: new (options: object) => winston.transport };
  const log = (info: Record<symbol, string>, done: () => void): void => {
    lines.push(info[MESSAGE] as string);
    if (options.slow) setImmediate(done);
    else done();
  };
  return Object.assign(new Transport({ ...options, log }), { lines });
}

export function ended(logger: winston.Logger): Promise<void> {
  return new Promise((resolve) => void logger.on("finish", resolve).end());
}
