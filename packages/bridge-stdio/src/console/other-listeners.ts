import type { Writable } from "node:stream";
import { patch } from "@logweave/core/bridge";
import { hasForeignHook } from "../streams/divert.ts";
import type { StreamName } from "../text/pending-text.ts";

/**
 * Knows whether anyone else would hear a call of one console method: a hook on the method or on its stream, a debugger,
 * or a subscriber to its diagnostics channel. If nobody would, the call need not be formatted and passed through them.
 */
export class OtherListeners {
  readonly #stream: StreamName;
  readonly #channel: { readonly hasSubscribers: boolean };
  /** Whether the method that we replaced is Node's own. Undefined until a call has shown it. */
  #isNodes: boolean | undefined;

  constructor(method: string, stream: StreamName) {
    this.#stream = stream;
    this.#channel = process.getBuiltinModule("node:diagnostics_channel").channel(`console.${method}`);
  }

  /** Whether a hook lies between us and the bottom of the stream, where it can change what is printed. */
  get hooked(): boolean {
    const stream = this.#consoleStream();
    return this.#isNodes !== true || stream !== process[this.#stream] || hasForeignHook(stream);
  }

  get present(): boolean {
    return this.hooked || this.#channel.hasSubscribers || isDebugged();
  }

  /** Calls the method that we replaced. The first call shows whether any code but Node's lies on its way to the stream. */
  call(method: (...args: unknown[]) => void, args: unknown[]): void {
    const stream = this.#consoleStream();
    if (this.#isNodes !== undefined || stream === undefined) {
      method.apply(console, args);
      return;
    }
    const ownDepth = callers().length;
    const undo = patch(stream, "write", (write) => (...written: unknown[]) => {
      const frames = callers();
      const between = frames.slice(1, frames.length - ownDepth);
      this.#isNodes ??= between.length > 0 && between.every((frame) => /\bnode:|\(<anonymous>\)$/.test(frame));
      return write.apply(stream, written as never);
    });
    try {
      method.apply(console, args);
    } finally {
      undo();
    }
    // A call that throws, for a value that cannot be formatted, shows nothing about the method.
    this.#isNodes ??= false;
  }

  #consoleStream(): Writable | undefined {
    const streams = console as { _stdout?: Writable; _stderr?: Writable };
    return this.#stream === "stdout" ? streams._stdout : streams._stderr;
  }
}

/** The frames of the call stack, from the caller down. None where stack traces cannot be set up, as on a frozen `Error`. */
function callers(): string[] {
  const { stackTraceLimit, prepareStackTrace } = Error;
  if (!Reflect.set(Error, "stackTraceLimit", Number.POSITIVE_INFINITY)) return [];
  try {
    Reflect.set(Error, "prepareStackTrace", (_: unknown, sites: unknown[]) => sites.map(String));
    const holder: { stack?: unknown } = {};
    Error.captureStackTrace(holder, callers);
    return Array.isArray(holder.stack) ? holder.stack : [];
  } finally {
    Reflect.set(Error, "prepareStackTrace", prepareStackTrace);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

let debuggerAddress: (() => string | undefined) | undefined;

function isDebugged(): boolean {
  debuggerAddress ??= process.features.inspector ? process.getBuiltinModule("node:inspector").url : () => undefined;
  try {
    return debuggerAddress() !== undefined;
  } catch {
    // Node's permission model forbids the question, and debuggers with it.
    debuggerAddress = () => undefined;
    return false;
  }
}
