import { originalPosition } from "./source-map.ts";

/** Where a record was logged. */
export interface Caller {
  readonly sourceClass?: string;
  readonly sourceMethod?: string;
  readonly sourceFile?: string;
  readonly sourceLine?: number;
}

/** The logging call in progress. Only its own record can learn its caller from the stack. */
export const activeCall: { sequence: number; entry: ((...args: never[]) => void) | undefined } = {
  sequence: -1,
  entry: undefined,
};

const FRAME = /^\s+at (?:async )?(?:new )?(?:(.+?)(?: \[as .+\])? \((?=.+\)$))?(.+):(\d+):(\d+)\)?$/;
/** An override of a logging method, on its way to `super`, or a facade. */
const OVERRIDE = /Logger\.(?:log|logp|logrb)$/;

/**
 * The caller of the public method that called `activeCall.entry`. It is read from the stack's text, which
 * Node's --enable-source-maps and TypeScript loaders have already mapped.
 */
export function inferCaller(): Caller {
  const limit = Error.stackTraceLimit;
  try {
    const holder: { stack?: unknown } = {};
    Error.stackTraceLimit = 5;
    Error.captureStackTrace(holder, activeCall.entry);
    const [, called = "", ...frames] = String(holder.stack).split("\n");
    // A frame is named for its receiver, so an override and the method that it overrides have one name.
    const method = FRAME.exec(called)?.[1];
    for (const frame of frames) {
      const [, name = "", file, line, column] = FRAME.exec(frame) ?? [];
      if (file === undefined || name === method || OVERRIDE.test(name)) continue;
      return describe(name, originalPosition(file, Number(line), Number(column)));
    }
  } catch {
    // An engine without this API, or an application's prepareStackTrace that throws: the caller stays unknown.
  } finally {
    Reflect.set(Error, "stackTraceLimit", limit);
  }
  return {};
}

function describe(name: string, { file, line }: { file: string; line: number }): Caller {
  const dot = name.indexOf(".");
  const owner = name.slice(0, Math.max(dot, 0));
  const method = name.slice(dot + 1);
  return {
    // A function outside any class is credited to its module.
    sourceClass: /^(Object|Function|Module|)$/.test(owner) ? file.replace(/^.*[\\/]|\.[^.\\/]*$/g, "") : owner,
    sourceMethod: method === "" || method === "<anonymous>" ? undefined : method,
    sourceFile: file,
    sourceLine: line,
  };
}
