import { unpatched } from "../process/patch.ts";

const METHODS = ["log", "info", "debug", "warn", "error"] as const;

/** The console's methods as they were at the last call, and the answer for them. */
let known: { readonly methods: unknown[]; readonly hooked: boolean } | undefined;

/**
 * Whether anyone but logweave listens to what is printed, having replaced a method of `console`, its streams, or the
 * `write` of stdout or stderr. While nobody does, a bridge may skip the library's own printing. Otherwise it runs that
 * inside `interceptOutput`, so that the listener hears what it would have heard.
 */
export function isOutputHooked(): boolean {
  const { stdout, stderr } = process;
  const { _stdout = stdout, _stderr = stderr } = console as { _stdout?: unknown; _stderr?: unknown };
  if (_stdout !== stdout || _stderr !== stderr || isWriteHooked(stdout) || isWriteHooked(stderr)) return true;
  if (known === undefined || METHODS.some((name, index) => console[name] !== known?.methods[index])) {
    const hooked = METHODS.some((name) => !isBuiltIn(unpatched(console[name]), name));
    known = { methods: METHODS.map((name) => console[name]), hooked };
  }
  return known.hooked;
}

/** Whether anyone but logweave has replaced the stream's `write`. */
export function isWriteHooked(stream: { readonly write: unknown }): boolean {
  const inherited = Object.getPrototypeOf(stream).write;
  return stream.write !== inherited && (unpatched(stream.write) ?? inherited) !== inherited;
}

/** Node keeps no second reference to the console's methods. They are native functions, which have no source. */
function isBuiltIn(method: unknown, name: string): boolean {
  return (
    typeof method === "function" &&
    method.name === name &&
    /^function \w*\(\) \{ \[native code\] \}$/.test(Function.prototype.toString.call(method))
  );
}
