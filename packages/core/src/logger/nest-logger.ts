import { Logger } from "./logger.ts";

type Method = (message: unknown, ...details: unknown[]) => void;

/** What NestJS calls a `LoggerService`. */
export type NestLogger = Record<"fatal" | "error" | "warn" | "log" | "debug" | "verbose", Method>;

const FRAME = /\n\s+at .+:\d+:\d+/;

/**
 * A logger for NestJS: `NestFactory.create(AppModule, { logger: nestLogger() })`. A call's context names the logger,
 * below `name`: the records of `new Logger("Cats")` go to "nest.Cats".
 */
export function nestLogger(name = "nest"): NestLogger {
  const base = Logger.getLogger(name);
  const method =
    (level: "fatal" | "error" | "warn" | "info" | "debug" | "trace"): Method =>
    (message, ...details) => {
      // Nest puts the context last, and before it an error's stack as text, or undefined in place of the stack.
      const last = details.at(-1);
      const context = typeof last === "string" && !FRAME.test(last) ? details.pop() : "";
      const logger = context === "" ? base : Logger.getLogger(name === "" ? `${context}` : `${name}.${context}`);
      const given = details.filter((detail) => detail !== undefined);
      logger[level](message, ...given.map((detail) => (isStack(detail) ? errorOf(detail) : detail)));
    };
  return {
    fatal: method("fatal"),
    error: method("error"),
    warn: method("warn"),
    log: method("info"),
    debug: method("debug"),
    verbose: method("trace"),
  };
}

function isStack(value: unknown): value is string {
  return typeof value === "string" && FRAME.test(value);
}

function errorOf(stack: string): Error {
  const title = stack.slice(0, stack.search(/\n\s+at /));
  const [, name = "Error", message = title] = /^([\w$]+)(?:: |$)(.*)/s.exec(title) ?? [];
  return Object.defineProperties(new Error(message), {
    name: { value: name, configurable: true, writable: true },
    stack: { value: stack },
  });
}
