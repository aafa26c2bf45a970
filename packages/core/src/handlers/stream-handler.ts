import type { Formatter } from "../formatters/formatter.ts";
import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import type { Destination } from "../output/destination.ts";
import type { FileOutput } from "../output/file-output.ts";
import type { Writer } from "../output/writer-output.ts";
import { byEndOfTurn } from "../process/exit.ts";
import { reasonOf, reportDropped } from "../process/faults.ts";
import { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { type Renderer, requireRenderer } from "../render/renderer.ts";
import { writeEntry } from "../sinks/entry-text.ts";
import { openingText } from "../sinks/opening-text.ts";
import { tree } from "../tree/tree.ts";
import { ErrorManager } from "./error-manager.ts";
import type { Framing } from "./framing.ts";
import { charsetOfHandler, Handler, type HandlerOptions } from "./handler.ts";
import { refuseUnknown, withDefaults } from "./options.ts";
import { streamOutput } from "./stream-output.ts";

/** A fault that lasts is reported this often. An ErrorManager that logs to the failing handler thus comes to rest. */
const REPEAT_MILLIS = 10_000;

/** Gives a handler of this package its output, in place of a stream. */
export let connect: (handler: StreamHandler, open: (framing: Framing) => Destination) => void;

/** Writes formatted records to a stream, between the formatter's head and tail. INFO and a SimpleFormatter by default. */
export class StreamHandler extends Handler {
  #output: Destination | undefined;
  #closing: void | Promise<void> = undefined;
  #closed = false;
  readonly #faults: [where: string, error: unknown, code: number][] = [];
  #lastFault = { text: "", millis: 0 };

  static {
    connect = (handler, open) => {
      handler.#output = open(handler.#framing());
    };
  }

  /** The stream is a Node stream, or anything with `write(text)`. Without one, nothing is loggable. */
  constructor(stream?: Writer | null, formatterOrOptions: Renderer<string> | HandlerOptions = {}) {
    const isFormatter = typeof formatterOrOptions === "function" || "render" in Object(formatterOrOptions);
    const options = isFormatter
      ? { formatter: requireRenderer(formatterOrOptions as Renderer<string>, "StreamHandler") }
      : (formatterOrOptions as HandlerOptions);
    super(withDefaults("StreamHandler", options, Level.INFO, SimpleFormatter));
    if (new.target === StreamHandler) refuseUnknown("StreamHandler", options);
    if (stream !== undefined && stream !== null) this.#output = streamOutput(stream, this.#framing());
  }

  override log(record: LogRecord): void {
    if (this.#closed) this.#refuse(record);
    // biome-ignore lint/correctness/noVoidTypeReturn: the promise of a subclass's async `publish` is passed on
    else return super.log(record);
  }

  /** Formats and writes the record, if it is loggable. One that comes after `close` is counted as dropped. */
  publish(record: LogRecord): void {
    if (this.#closed) this.#refuse(record);
    if (!this.isLoggable(record) || this.#output === undefined) return;
    writeEntry(this.#output, this.getFormatter() as Renderer<string>, record, this.#formatFailed);
  }

  override isLoggable(record: LogRecord): boolean {
    return this.#output !== undefined && super.isLoggable(record);
  }

  override flush(): void | Promise<void> {
    return this.#withFaults(this.#output?.flush());
  }

  /** Writes the tail and ends the stream, unless that is the process's stdout or stderr. */
  override close(): void | Promise<void> {
    const output = this.#output;
    if (output === undefined) return this.#closing;
    this.#output = undefined;
    this.#closed = true;
    this.#closing = this.#withFaults(output.close());
    return this.#closing;
  }

  /** Closes the present stream, and goes on in this one. */
  protected setOutputStream(stream: Writer): void {
    tree().checkAccess();
    const output = streamOutput(stream, this.#framing());
    void this.#output?.close();
    this.#output = output;
    this.#closed = false;
  }

  #refuse(record: LogRecord): void {
    if (super.isLoggable(record)) reportDropped(`a ${this.constructor.name}`, "logged to after it was closed");
  }

  readonly #formatFailed = (error: unknown): void => {
    this.reportError("a formatter failed", error, ErrorManager.FORMAT_FAILURE);
  };

  #framing(): Framing {
    const ask = (part: (renderer: Renderer<string>) => string | undefined): string => {
      try {
        return `${part(this.getFormatter() as Renderer<string>) ?? ""}`;
      } catch (error) {
        this.#fault("a formatter failed", error, ErrorManager.FORMAT_FAILURE);
        return "";
      }
    };
    return {
      head: (place) => {
        const resumed = typeof place === "object" && place.size() > 0;
        const mark = (!resumed && charsetOfHandler(this)?.mark) || "";
        return mark + ask((renderer) => headOf(renderer, this, place));
      },
      tail: () => ask((renderer) => (renderer as Partial<Formatter>).getTail?.(this)),
      encode: (text) => charsetOfHandler(this)?.encode?.(text),
      fault: (where, error, code) => this.#fault(where, error, code),
    };
  }

  /** The ErrorManager may log, so it is not called from the middle of a write. */
  #fault(where: string, error: unknown, code: number): void {
    const fault = { text: `${where}: ${reasonOf(error)}`, millis: Date.now() };
    if (fault.text === this.#lastFault.text && fault.millis - this.#lastFault.millis < REPEAT_MILLIS) return;
    this.#lastFault = fault;
    this.#faults.push([where, error, code]);
    byEndOfTurn(this.#reportFaults);
  }

  readonly #reportFaults = (): void => {
    for (const fault of this.#faults.splice(0)) this.reportError(...fault);
  };

  #withFaults(result: void | Promise<void>): void | Promise<void> {
    this.#reportFaults();
    return result?.then(this.#reportFaults);
  }
}

/** As in Java, a Formatter's head is written at each opening. Other renderers are treated as the sinks treat them. */
function headOf(renderer: Renderer<string>, handler: Handler, place?: "stream" | FileOutput): string | undefined {
  if ("format" in renderer) return (renderer as Partial<Formatter>).getHead?.(handler);
  if (typeof place === "object") return openingText(renderer, place);
  return (place === "stream" ? renderer.getStreamHead?.() : undefined) ?? renderer.getHead?.();
}
