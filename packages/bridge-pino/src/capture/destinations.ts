import { isOutputHooked, isStandardStream } from "@logweave/core/bridge";
import { type Destination, METADATA, type Metadata } from "../library/types.ts";
import { prettyStage } from "./pretty.ts";
import { transportOutlets } from "./transports.ts";

/** One of the places that a line ends up in. */
export interface Outlet {
  readonly stream: Destination;
  /**
   * - "prints": stdout or stderr, which the record replaces.
   * - "stores": a file, a socket or a transport.
   * - "custom": the application's own code, which may do either.
   * - "transforms": a pipeline or Transform, which changes lines where the bridge cannot see it.
   * - "printsUnseen": a transport module that prints from its own thread.
   */
  readonly kind: "prints" | "stores" | "custom" | "transforms" | "printsUnseen";
  /** For a printer that may leave things out: what it shows of a line, or undefined if it drops the line. */
  readonly shown?: (line: string) => string | undefined;
  /** For a transport that does or may print for itself: what to tell the user. */
  readonly warning?: string;
  /** The line as a multistream has passed it on. */
  readonly line?: string;
}

/** Where a line goes, given its level. Destinations change, so nothing is remembered. */
export function outletsOf(stream: Destination, line: string, metadata: Metadata): readonly Outlet[] {
  const only = outletOf(stream);
  if (only !== undefined) return [only];
  if (stream.streams === undefined) return transportOutlets(stream, metadata.lastLevel) ?? [];
  // A multistream keeps its `dedupe` to itself, so it is given the line, with stand-ins for its streams.
  const outlets: Outlet[] = [];
  const streams = stream.streams.map((entry: { stream: Destination }) => {
    const write = (passed: string): void => {
      for (const outlet of outletsOf(entry.stream, passed, metadata)) outlets.push({ line: passed, ...outlet });
    };
    return { ...entry, stream: { write } };
  });
  writeTo({ ...stream, streams }, line, metadata);
  return outlets;
}

/** Where every line goes. Undefined if that depends on its level. */
export function outletOf(stream: Destination): Outlet | undefined {
  if (stream.worker !== undefined) return transportOutlets(stream)?.[0];
  if (stream[METADATA] === true && Array.isArray(stream.streams) && stream.minLevel !== undefined) return undefined;
  // Node's own two streams have this mark, and in a worker thread they have no descriptor.
  if (stream._isStdio || (stream.fd === undefined && stream.constructor?.name === "WritableWorkerStdio")) {
    return { stream, kind: isOutputHooked() ? "custom" : "prints" };
  }
  if (stream.fd === undefined || !("on" in stream)) return pipedOutlet(stream);
  if (!isStandardStream(stream.fd) && !isStandardStream(stream.file ?? stream.path)) return { stream, kind: "stores" };
  // A `write` that the application has assigned has no name, and may be masking lines.
  return { stream, kind: Object.hasOwn(stream, "write") && !stream.write.name ? "transforms" : "prints" };
}

/** Writes as pino would. */
export function writeTo(stream: Destination, line: string, metadata: Metadata): void {
  if (stream[METADATA]) {
    const { lastLevel, lastObj, lastMsg, lastTime, lastLogger } = metadata;
    Object.assign(stream, { lastLevel, lastObj, lastMsg, lastTime, lastLogger });
  }
  stream.write(line);
}

const recordedEarly = new WeakMap<Destination, string>();

/** pino's own destination shows its path only once it is open. If that is stdout, its recorded lines are taken back. */
export function noteWhileOpening(stream: Destination, line: string): void {
  const takeBack = (): void => {
    const allRecorded = isStandardStream(stream.file) && stream._bufs?.join("") === recordedEarly.get(stream);
    if (allRecorded) Object.assign(stream, { _bufs: [], _lens: [], _len: 0 });
    recordedEarly.delete(stream);
  };
  if (!recordedEarly.has(stream)) stream.prependOnceListener("ready", takeBack);
  recordedEarly.set(stream, (recordedEarly.get(stream) ?? "") + line);
}

const pipesOf = (stream: Destination): readonly Destination[] => stream._readableState?.pipes ?? [];
const prints = (stream: Destination): boolean => isStandardStream(stream.fd) || outletOf(stream)?.kind === "prints";

/** A stream that may feed others: pino-pretty, a PassThrough, a compressor, or a transform of the application's. */
function pipedOutlet(stream: Destination): Outlet {
  const next = pipesOf(stream);
  const [first] = next;
  if (first === undefined) return { stream, kind: "custom" };
  const pretty = stream[METADATA] === true ? prettyStage(stream, first) : undefined;
  if (pretty) return { stream, kind: pipesOf(first).every(prints) ? "prints" : "stores", shown: pretty.shown };
  const type = stream.constructor.name;
  if (/^(Gzip|Deflate(Raw)?|\w+Compress|(TLS)?Socket)$/.test(type)) return { stream, kind: "stores" };
  const ends = next.map(outletOf);
  if (type !== "PassThrough" || ends.some((end) => end?.kind === "transforms")) return { stream, kind: "transforms" };
  return { stream, kind: next.every(prints) ? "prints" : "stores", shown: ends[0]?.shown };
}
