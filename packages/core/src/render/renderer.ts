import type { RenderTarget } from "../output/destination.ts";

export type { RenderTarget };

/** Turns a record, or any value, into output. Text renderers give one entry without its final line break. */
export interface Renderer<T> {
  render(model: unknown, target?: RenderTarget): T;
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
