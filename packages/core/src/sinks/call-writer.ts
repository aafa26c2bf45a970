import type { Sink } from "../delivery/sink.ts";
import type { Destination } from "../output/destination.ts";
import { mergeFields } from "../record/fields.ts";
import { LogRecord } from "../record/log-record.ts";
import type { PlainCall } from "../record/plain-call.ts";
import { RENDER_CALL, type Renderer, TAKES_CALLS } from "../render/renderer.ts";
import { isUrgent } from "./entry-text.ts";

const NEWLINE = 10;

const writers = new WeakMap<Sink, CallWriter>();

/** Lets loggers write past this sink, if its renderer and its destination can do without records. */
export function registerCallWriter(sink: Sink, destination: Destination, renderer: Renderer<string>): void {
  if (renderer[TAKES_CALLS]?.() && destination.beginLine)
    writers.set(sink, new CallWriter(sink, destination, renderer));
}

export const callWriterOf = (sink: Sink): CallWriter | undefined => writers.get(sink);

/** Writes for a logging call the line that a destination's sink would write for its record. */
export class CallWriter {
  readonly #sink: Sink;
  readonly #ownLog: Sink["log"];
  readonly #destination: Required<Destination>;
  readonly #renderer: Required<Renderer<string>>;

  constructor(sink: Sink, destination: Destination, renderer: Renderer<string>) {
    this.#sink = sink;
    this.#ownLog = sink.log;
    this.#destination = destination as Required<Destination>;
    this.#renderer = renderer as Required<Renderer<string>>;
  }

  /** False while the application has replaced the sink's `log` or the renderer's `render`, as a spy does. */
  get usable(): boolean {
    return this.#sink.log === this.#ownLog && this.#renderer[TAKES_CALLS]();
  }

  log(call: PlainCall): void {
    const destination = this.#destination;
    const line = destination.beginLine();
    if (line !== undefined) {
      const start = line.length;
      try {
        this.#renderer[RENDER_CALL](call, line);
        line.writeByte(NEWLINE);
        return;
      } catch {
        line.length = start;
      } finally {
        destination.endLine(isUrgent(call), call.millis);
      }
    }
    this.#logRecord(call);
  }

  /** The sink deals with all that is unusual: a full backlog, a closed file, a failure to render. */
  #logRecord({ level, millis, loggerName, message, bound, fields, thrown }: PlainCall): void {
    const all = fields === undefined ? bound?.fields : mergeFields(bound?.fields, fields);
    this.#sink.log(new LogRecord(level, message, { millis, loggerName, fields: all, thrown }));
  }
}
