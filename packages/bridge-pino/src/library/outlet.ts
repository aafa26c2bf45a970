import { type Destination, METADATA } from "./insides.ts";

/** One of the places that a line ends up in. */
export interface Outlet {
  readonly stream: Destination;
  /**
   * "prints": it leads to stdout or stderr. "keeps": a file, a socket or a transport. "custom": the application's own
   * code, which may do either. "rewrites": it changes lines out of our sight, perhaps to mask them.
   */
  readonly kind: "prints" | "keeps" | "custom" | "rewrites";
  /** The text that pino-pretty would make of a line, if it may leave something out. */
  readonly prettify?: (line: string) => string | undefined;
}

/** What pino tells a destination that asks for metadata. */
export interface Metadata {
  readonly lastLevel: number;
  readonly lastObj?: unknown;
  readonly lastMsg?: unknown;
  readonly lastTime?: string;
  readonly lastLogger?: unknown;
}

/** Writes a line once to each stream: the targets of a transport share theirs. */
export function writeAll(outlets: readonly Outlet[], line: string, metadata: Metadata): void {
  for (const stream of new Set(outlets.map((outlet) => outlet.stream))) writeTo(stream, line, metadata);
}

/** Writes as pino would. */
export function writeTo(stream: Destination, line: string, metadata: Metadata): void {
  if ((stream as { [METADATA]?: unknown })[METADATA]) {
    const { lastLevel, lastObj, lastMsg, lastTime, lastLogger } = metadata;
    Object.assign(stream, { lastLevel, lastObj, lastMsg, lastTime, lastLogger });
  }
  stream.write(line);
}

const STANDARD = new Set<unknown>([1, 2, "1", "2", "/dev/stdout", "/dev/stderr"]);

/** Whether a descriptor or path is stdout or stderr. */
export function isStandard(destination: unknown): boolean {
  return STANDARD.has(destination);
}
