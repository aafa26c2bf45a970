import { Logger, type LogRecord, type Sink } from "@logweave/core";
import { type RecordingSink, recordingSink } from "@logweave/core/testing";
import { onTestFinished, vi } from "vitest";
import winston from "winston";
import { type WinstonOptions, winstonBinder } from "../src/index.ts";

export const MESSAGE: unique symbol = Symbol.for("message");

/** Binds to a new recording sink until the test ends. */
export function bound(options?: WinstonOptions): RecordingSink {
  const sink = recordingSink();
  const binding = winstonBinder(undefined, sink, options).bind();
  onTestFinished(() => binding.unbind());
  return sink;
}

/** Binds to the tree, and gives the logger of this name one handler and no other, until the test ends. */
export function boundToTree(name: string, handler: Sink, options?: WinstonOptions): Logger {
  const binding = winstonBinder(undefined, undefined, options).bind();
  const logger = Logger.getLogger(name);
  logger.addHandler(handler);
  logger.setUseParentHandlers(false);
  onTestFinished(() => {
    binding.unbind();
    logger.removeHandler(handler);
    logger.setLevel(null);
  });
  return logger;
}

export function consoleLogger(options: winston.LoggerOptions = {}): winston.Logger {
  return winston.createLogger({ transports: [new winston.transports.Console()], ...options });
}

/** The lines that reach the console from now until the test ends. */
export function printed(): string[] {
  const lines: string[] = [];
  const spy = vi.spyOn((console as unknown as { _stdout: NodeJS.WriteStream })._stdout, "write");
  spy.mockImplementation((text) => lines.push(String(text).trimEnd()) > 0);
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

export const brief = ({ level, content, fields }: LogRecord): unknown[] => [level?.name, content, fields];
