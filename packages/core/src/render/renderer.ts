import type { ByteBuffer } from "../output/byte-buffer.ts";
import type { RenderTarget } from "../output/destination.ts";
import type { LogRecord } from "../record/log-record.ts";
import type { PlainCall } from "../record/plain-call.ts";

export type { RenderTarget };

// The shortcuts of logweave's own renderers have symbols for keys, which no method of a subclass can clash with.
export const RENDER_BYTES: unique symbol = Symbol.for("logweave.renderBytes");
export const TAKES_CALLS: unique symbol = Symbol("takesCalls");
export const RENDER_CALL: unique symbol = Symbol("renderCall");

/** Turns a record, or any value, into output. Text renderers give one entry without its final line break. */
export interface Renderer<T> {
  /** The output for one record or value. */
  render(model: unknown, target?: RenderTarget): T;
  /**
   * A shortcut of logweave's own renderers: appends what `render` would return, as UTF-8, and returns true.
   * It returns false, having written nothing, when `render` must be asked instead, as when a subclass overrides it.
   * @internal
   */
  [RENDER_BYTES]?(record: LogRecord, out: ByteBuffer): boolean;
  /**
   * Whether `RENDER_CALL` gives the line that `render` would give for the call's record.
   * @internal
   */
  [TAKES_CALLS]?(): boolean;
  /** @internal */
  [RENDER_CALL]?(call: PlainCall, out: ByteBuffer): void;
  /** Text that a destination writes before the first record. */
  getHead?(): string;
  /** What the console and writers begin with instead, if the head belongs in files alone. */
  getStreamHead?(): string;
  /** Text that a file sink writes first when its file ends in the middle of a record, as after a crash. */
  getRepair?(): string;
  /** Text that a destination writes when it closes. */
  getTail?(): string;
}

/** Checks an argument at set-up. */
export function requireRenderer<T>(renderer: Renderer<T>, caller: string): Renderer<T> {
  if (typeof renderer?.render === "function") return renderer;
  const hint = typeof renderer === "function" ? "; it was given a class or function, perhaps without `new`" : "";
  throw new TypeError(`${caller} needs a renderer, such as new JsonRenderer()${hint}`);
}

const NEWLINE = 10;

/**
 * Appends a record's line to `out`, with its line break, if the renderer can write bytes. If it cannot, or if it throws,
 * `out` keeps its length and the result is false: the caller then renders text, and deals with any failure there.
 * The application's getters run meanwhile, and may log; such a record must not be written into the same buffer.
 */
export function renderLineInto(renderer: Renderer<string>, record: LogRecord, out: ByteBuffer): boolean {
  // A Formatter decides on its own text and line ends.
  if (renderer[RENDER_BYTES] === undefined || (renderer as { format?: unknown }).format !== undefined) return false;
  const start = out.length;
  try {
    if (!renderer[RENDER_BYTES](record, out)) return false;
    out.writeByte(NEWLINE);
    return true;
  } catch {
    out.length = start;
    return false;
  }
}
