import { isOutputHooked, isStandardStream } from "@logweave/core/bridge";
import { type Destination, METADATA, type Metadata } from "../library/types.ts";
import { prettyStage } from "./pretty.ts";
import { transportTargets } from "./transports.ts";

/** One of the places that a line ends up in. */
export interface LineTarget {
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
export function targetsOf(stream: Destination, line: string, metadata: Metadata): readonly LineTarget[] {
  const only = targetOf(stream);
  if (only !== undefined) return [only];
  if (stream.streams === undefined) return transportTargets(stream, metadata.lastLevel) ?? [];
  // A multistream keeps its `dedupe` to itself, so it is given the line, with stand-ins for its streams.
  const targets: LineTarget[] = [];
  const streams = stream.streams.map((entry: { stream: Destination }) => {
    const write = (passed: string): void => {
      for (const target of targetsOf(entry.stream, passed, metadata)) targets.push({ line: passed, ...target });
    };
    return { ...entry, stream: { write } };
  });
  writeTo({ ...stream, streams }, line, metadata);
  return targets;
}

/** Where every line goes. Undefined if that depends on its level. */
export function targetOf(stream: Destination): LineTarget | undefined {
  if (stream.worker !== undefined) return transportTargets(stream)?.[0];
  if (stream[METADATA] === true && Array.isArray(stream.streams) && stream.minLevel !== undefined) return undefined;
  // Node's own two streams have this mark, and in a worker thread they have no descriptor.
  if (stream._isStdio || (stream.fd === undefined && stream.constructor?.name === "WritableWorkerStdio")) {
    return { stream, kind: isOutputHooked() ? "custom" : "prints" };
  }
  if (stream.fd === undefined || !("on" in stream)) return pipedTarget(stream);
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
const prints = (stream: Destination): boolean => isStandardStream(stream.fd) || targetOf(stream)?.kind === "prints";

/** A stream that may feed others: pino-pretty, a PassThrough, a compressor, or a transform of the application's. */
function pipedTarget(stream: Destination): LineTarget {
  const next = pipesOf(stream);
  const [first] = next;
  if (first === undefined) return { stream, kind: "custom" };
  const pretty = stream[METADATA] === true ? prettyStage(stream, first) : undefined;
  if (pretty) return { stream, kind: pipesOf(first).every(prints) ? "prints" : "stores", shown: pretty.shown };
  const type = stream.constructor.name;
  if (/^(Gzip|Deflate(Raw)?|\w+Compress|(TLS)?Socket)$/.test(type)) return { stream, kind: "stores" };
  const ends = next.map(targetOf);
  if (type !== "PassThrough" || ends.some((end) => end?.kind === "transforms")) return { stream, kind: "transforms" };
  return { stream, kind: next.every(prints) ? "prints" : "stores", shown: ends[0]?.shown };
}
