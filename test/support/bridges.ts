import { type Binder, Logger, type LogRecord, type Sink } from "@logweave/core";
import { type RecordingSink, recordingSink } from "@logweave/core/testing";
import { build } from "esbuild";
import { onTestFinished } from "vitest";
import { jsonLines, run, runModule } from "./process.ts";

/** Ways to bind a bridge until the test ends. */
export interface Bindings<Options> {
  /** Binds to a new recording sink. */
  bound(options?: Options): RecordingSink;
  /** Binds to the tree, and gives the logger of this name one handler and no other. */
  boundToTree(name: string, handler: Sink, options?: Options): Logger;
}

export function bindingsOf<Options>(
  binder: (level?: null, sink?: Sink, options?: Options) => Binder,
): Bindings<Options> {
  const bind = (sink?: Sink, options?: Options): void => {
    const binding = binder(undefined, sink, options).bind();
    onTestFinished(() => binding.unbind());
  };
  return {
    bound(options) {
      const sink = recordingSink();
      bind(sink, options);
      return sink;
    },
    boundToTree(name, handler, options) {
      bind(undefined, options);
      const logger = Logger.getLogger(name);
      logger.addHandler(handler);
      logger.setUseParentHandlers(false);
      onTestFinished(() => {
        logger.removeHandler(handler);
        logger.setLevel(null);
      });
      return logger;
    },
  };
}

export const brief = ({ level, content, fields }: LogRecord): unknown[] => [level?.name, content, fields];

/** The start of a module in which `bind(options)` binds the library's bridge to `sink`, which prints JSON. */
export const preludeOf = (library: string): string => `
  import { consoleSink, JsonRenderer } from "@logweave/core";
  import { ${library}Binder } from "@logweave/bridge-${library}";
  const sink = consoleSink(new JsonRenderer());
  const bind = (options) => ${library}Binder(undefined, sink, options).bind();`;

/** The source and message of each record that a child has printed. */
export const messages = (stdout: string): string[] => jsonLines(stdout).map(({ source, msg }) => `${source} ${msg}`);

/** The files of the library, and of these packages behind it, that binding its bridge loads. */
export async function loadedByBinding(library: string, ...others: string[]): Promise<string[]> {
  const { stdout } = await runModule(`${preludeOf(library)}
    bind();
    const { cache } = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    console.log(JSON.stringify(Object.keys(cache)));`);
  const pattern = new RegExp(`node_modules.(${[library, ...others].join("|")})`);
  return (JSON.parse(stdout) as string[]).filter((file) => pattern.test(file));
}

/** Makes a minified bundle of the folder's app.mjs, runs it, and gives its stdout. */
export async function runBundled(cwd: string): Promise<string> {
  const files = { absWorkingDir: cwd, entryPoints: ["app.mjs"], outfile: "out.cjs" };
  await build({ ...files, bundle: true, minify: true, platform: "node", logLevel: "error" });
  return (await run(["out.cjs"], { cwd })).stdout;
}

/** Destinations that print `line` after the call has returned, each as the body of a function. */
export const LATE_PRINTERS: Readonly<Record<string, string>> = {
  "an immediate": "setImmediate(() => console.log(line))",
  "a promise": 'Promise.resolve().then(() => process.stdout.write(line + "\\n"))',
  "a timer": "setTimeout(() => console.log(line))",
};
