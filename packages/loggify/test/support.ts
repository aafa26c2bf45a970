import { type LevelLike, Logger, type LogRecord } from "@logweave/core";
import * as runtime from "@logweave/core/runtime";
import { transformSync } from "esbuild";
import { onTestFinished } from "vitest";
import { loggify, type SourceOptions } from "../src/index.ts";

/** The records of a logger and those below it, from now to the end of the test. */
export function listen(name: string, level: LevelLike = "ALL"): LogRecord[] {
  const records: LogRecord[] = [];
  const logger = Logger.getLogger(name);
  const handler = { log: (record: LogRecord) => void records.push(record) };
  for (const earlier of logger.getHandlers()) logger.removeHandler(earlier);
  logger.setLevel(level);
  logger.setUseParentHandlers(false);
  logger.addHandler(handler);
  onTestFinished(() => {
    logger.removeHandler(handler);
    logger.setLevel(null);
  });
  return records;
}

/** Runs CommonJS in this realm, and gives what it returns. */
export function execute(code: string, path = "app.js"): unknown {
  const loader = /\.([jt]sx|ts)$/.exec(path)?.[1] as "ts" | undefined;
  const script = loader ? transformSync(code, { loader, jsxFactory: "h", target: "es2022" }).code : code;
  const module = { exports: {}, require: () => runtime };
  return new Function("require", "module", "exports", script)(module.require, module, module.exports);
}

export interface Trace {
  result: unknown;
  records: LogRecord[];
  /** Each record's text after the place. */
  messages: string[];
}

/** Loggifies a script as `app.js`, or under another extension, and runs it with its points on. */
export function trace(source: string, options: Partial<SourceOptions> & { level?: LevelLike } = {}): Trace {
  const { path = "app.js", level, ...others } = options;
  const records = listen("app", level);
  const result = execute(loggify(source, { ...others, path })?.code ?? source, path);
  return { result, records, messages: records.map(({ content }) => String(content).replace(/^\(.*?\) /, "")) };
}

/** The messages of these actions alone. */
export function only(actions: string, source: string, path = "app.js"): string[] {
  return trace(source, { rules: ["ALL=OFF", `${actions}=FINE`], path }).messages;
}
