import type { Caller } from "./caller.ts";
import { originalPosition } from "./source-map.ts";

const FRAME = /^\s+at (?:async )?(?:new )?(?:(.+?)(?: \[as .+\])? \((?=.+\)$))?(.+):(\d+):(\d+)\)?$/;
const LEVEL_METHOD = /\b(?:fatal|severe|error|warn(?:ing)?|info|config|fine(?:r|st)?|debug|trace)$/;
/** An override of a logging method, on its way to `super`, or a facade. */
const OVERRIDE = /Logger\.(?:log|logp|logrb)$/;

/**
 * The caller of the public method that called `entry`. It is read from the stack's text, which
 * Node's --enable-source-maps and TypeScript loaders have already mapped.
 */
export function inferCaller(entry: ((...args: never[]) => void) | undefined): Caller {
  const limit = Error.stackTraceLimit;
  try {
    const holder: { stack?: unknown } = {};
    Error.stackTraceLimit = 6;
    Error.captureStackTrace(holder, entry);
    const [, called = "", ...frames] = String(holder.stack).split("\n");
    // A frame is named for its receiver, so an override and the method that it overrides have one name.
    const method = FRAME.exec(called)?.[1];
    // A level method is called by its bound form, whose frame ends in the same name.
    let bound = LEVEL_METHOD.exec(method ?? "")?.[0];
    for (const frame of frames) {
      const [, name = "", file, line, column] = FRAME.exec(frame) ?? [];
      if (file === undefined || name === method || OVERRIDE.test(name)) continue;
      if (bound !== undefined && name.endsWith(bound)) bound = undefined;
      else return describe(name, originalPosition(file, Number(line), Number(column)));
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
