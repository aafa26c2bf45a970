import { unpatched } from "../process/patch.ts";

/**
 * Whether anyone but logweave listens to stdout or stderr, having replaced their `write` or the console's streams.
 * While nobody does, a bridge may skip a library's own write to them. Otherwise it runs that inside `interceptOutput`,
 * so that the listener hears what it would have heard. A library that prints by a method of `console` must always run:
 * it may hold anyone's replacement of that method.
 */
export function isOutputHooked(): boolean {
  const { stdout, stderr } = process;
  const { _stdout, _stderr } = console as { _stdout?: unknown; _stderr?: unknown };
  return _stdout !== stdout || _stderr !== stderr || isWriteHooked(stdout) || isWriteHooked(stderr);
}

/** Whether anyone but logweave has replaced the stream's `write`. */
export function isWriteHooked(stream: { readonly write: unknown }): boolean {
  const inherited = Object.getPrototypeOf(stream).write;
  return stream.write !== inherited && (unpatched(stream.write) ?? inherited) !== inherited;
}
