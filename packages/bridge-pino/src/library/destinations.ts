import { type Destination, METADATA } from "./insides.ts";
import { isStandard, type Outlet } from "./outlet.ts";
import { transportOutlets } from "./transports.ts";

/** All that is looked at to tell one kind of destination from another. */
interface Stream extends Destination {
  readonly [METADATA]?: unknown;
  readonly fd?: unknown;
  readonly file?: unknown;
  readonly path?: unknown;
  readonly worker?: unknown;
  readonly streams?: readonly { level: number; stream: Destination }[];
  readonly streamLevels?: unknown;
  readonly _readableState?: { readonly pipes?: readonly Stream[] };
  _transform?(line: string, encoding: string, done: (error: unknown, text?: string) => void): void;
}

/** Where a line of this level would go. Destinations change, so nothing is remembered. */
export function outletsOf(destination: Destination, level: number): readonly Outlet[] {
  const stream: Stream = destination;
  if (prints(stream)) return [{ stream, kind: "prints" }];
  if (stream.fd !== undefined) return [{ stream, kind: "keeps" }];
  if (stream.worker !== undefined) return transportOutlets(stream, level) ?? [{ stream, kind: "keeps" }];
  if (stream[METADATA] === true && Array.isArray(stream.streams)) return multistreamOutlets(stream, level);
  const next = pipesOf(stream);
  return [next.length === 0 ? { stream, kind: "custom" } : pipedOutlet(stream, next)];
}

function prints(stream: Stream): boolean {
  if (stream.fd === 1 || stream.fd === 2) return true;
  // In a worker thread the standard streams have no descriptor.
  if (stream.fd === undefined) return stream === process.stdout || stream === process.stderr;
  return isStandard(stream.file ?? stream.path);
}

const pipesOf = (stream: Stream): readonly Stream[] => stream._readableState?.pipes ?? [];

/** A multistream keeps its `dedupe` to itself, so it is asked: it writes an empty line to stand-ins. */
function multistreamOutlets(multi: Stream, lastLevel: number): Outlet[] {
  const outlets: Outlet[] = [];
  const streams = multi.streams?.map(({ level, stream }) => ({
    level,
    stream: { write: () => outlets.push(...outletsOf(stream, lastLevel)) },
  }));
  multi.write.call({ streams, lastLevel, streamLevels: multi.streamLevels }, "");
  return outlets;
}

/** A stream that feeds others: pino-pretty, a PassThrough, a compressor, or a transform of the application's. */
function pipedOutlet(stream: Stream, next: readonly Stream[]): Outlet {
  const first = next[0] as Stream;
  if (stream[METADATA] === true && /\bpretty\(/.test(String(first._transform))) {
    return pipesOf(first).every(prints)
      ? { stream, kind: "prints", prettify: prettifier(first) }
      : { stream, kind: "keeps" };
  }
  const type = stream.constructor.name;
  if (/^(Gzip|Deflate|DeflateRaw|BrotliCompress|ZstdCompress|Socket|TLSSocket)$/.test(type))
    return { stream, kind: "keeps" };
  if (type !== "PassThrough") return { stream, kind: "rewrites" };
  const ends = next.flatMap((end) => outletsOf(end, Number.POSITIVE_INFINITY));
  if (ends.some(({ kind }) => kind === "rewrites")) return { stream, kind: "rewrites" };
  return ends.every(({ kind }) => kind === "prints")
    ? { ...ends[0], stream, kind: "prints" }
    : { stream, kind: "keeps" };
}

function prettifier(stage: Stream): (line: string) => string | undefined {
  return (line) => {
    let shown: string | undefined;
    stage._transform?.(line, "utf8", (_, text) => {
      shown = text;
    });
    return shown;
  };
}
