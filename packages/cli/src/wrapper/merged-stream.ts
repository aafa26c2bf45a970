import { configure, Logger, LogRecord, type Renderer, type Sink } from "@logweave/core";
import { offScreen, reportDropped } from "@logweave/core/bridge";
import { identityOf, standardOutput, tree } from "@logweave/core/internal";
import { Kind } from "../channel/frames.ts";
import { publish, recordIn, releaseHeld, rememberLevel, rememberLogger } from "../channel/receive.ts";
import type { Settings } from "../options/settings.ts";
import { layersOf, type Setup } from "../options/setup.ts";
import { bindStreams } from "../preload/bridges.ts";
import { stderrAfterPipeCloses } from "../preload/closed-pipe.ts";
import { extraOutputs } from "../preload/optional-features.ts";
import { formatOf, outputOf, rendererOf, streamOf, writesToStdio } from "../preload/stream.ts";

/** The `source` of a record whose content is a descendant's finished JSON line. */
const RENDERED = "\0rendered";

/** The wrapper's outputs. It is their one writer. */
export class MergedStream {
  readonly #settings: Settings;
  readonly #output: Sink;
  /** Whether a descendant's JSON line is just what the output would write. */
  readonly #sameFormat: boolean;
  /** Whether no other writer is known to share the output's pipe, not even this process's other stream. */
  readonly #hasOwnPipe: boolean;
  #epoch = -1;
  #onlyOutput = false;

  /** Throws if an output or the configuration is wrong. `shared` says that other processes may write beside this one. */
  constructor({ settings, configuration }: Setup, shared = true) {
    this.#hasOwnPipe = !shared && identityOf(1) !== identityOf(2);
    this.#settings = settings;
    this.#sameFormat = formatOf(settings) === "json" && settings.hide.length === 0 && settings.rename === undefined;
    const renderer = rendererOf(settings);
    const output = outputOf(settings, this.#sameFormat ? passingRendered(renderer) : renderer);
    this.#output = settings.out === undefined && !settings.stderr ? stderrAfterPipeCloses(output, renderer) : output;
    configuration.start(layersOf(settings, this.#output));
    for (const start of extraOutputs(settings)) start();
    if (settings.stdio) bindStreams(settings, { relayed: true });
  }

  /** Whether the records reach the user's stdout or stderr. */
  get writesToStdio(): boolean {
    return writesToStdio(this.#settings, this.#output);
  }

  /** A pipe does not tell who wrote to it, so the records of raw output get this process id, the command's. */
  attributeRawTo(pid: number): void {
    configure(undefined, layersOf(this.#settings, this.#output, pid));
  }

  /** Whether the reader of the wrapper's own stdout or stderr has left. */
  isClosed(stream: "stdout" | "stderr"): boolean {
    return stream === streamOf(this.#settings) && standardOutput(stream).readerGone === true;
  }

  /** Whether a line without its end is shown as a prompt. */
  showsPrompts(stream: "stdout" | "stderr"): boolean {
    return this.#settings.stdio && process[stream].isTTY;
  }

  /** Takes what a program wrote without passing a bridge. */
  raw(stream: "stdout" | "stderr", bytes: Buffer): void {
    // The wrapper's own streams are captured, so text is treated exactly as a script's would be.
    if (this.#settings.stdio) process[stream].write(bytes);
    else standardOutput(stream).writeBytes?.(bytes);
  }

  /** Copies lines of JSON to stdout or stderr as they are, if nothing more is to be done with them. */
  passOn(lines: Buffer): boolean {
    const output = standardOutput(streamOf(this.#settings));
    // A file may be due for rotation between any two lines.
    if (this.#settings.out !== undefined || output.writeLines === undefined || !this.#canPassOn()) return false;
    releaseHeld();
    output.writeLines(lines, this.#hasOwnPipe);
    return true;
  }

  frame(kind: string, json: string): void {
    try {
      if (kind === Kind.names) JSON.parse(json).forEach(rememberLogger);
      else if (kind === Kind.level) rememberLevel(json);
      else if (kind === Kind.report) standardOutput("stderr").write(JSON.parse(json), true);
      else if (kind === Kind.drawing) {
        const [stream, text] = JSON.parse(json);
        releaseHeld();
        standardOutput(stream).write(text, true);
      } else if (kind === Kind.drawn) {
        releaseHeld();
        offScreen(() => publish(recordIn(json), true));
      } else if (kind === Kind.record && this.#canPassOn()) {
        releaseHeld();
        this.#output.log(new LogRecord(undefined, json, { source: RENDERED }));
      } else publish(recordIn(json), kind === Kind.record);
    } catch (error) {
      reportDropped("the command's output", error);
    }
  }

  /** A promise while a slow reader has yet to take something. */
  flush(): void | Promise<void> {
    return Logger.getLogger("").flush();
  }

  /** Whether no one needs the record itself, so that its line can go out unread. That is several times cheaper. */
  #canPassOn(): boolean {
    const loggers = tree();
    if (this.#epoch !== loggers.epoch) {
      this.#epoch = loggers.epoch;
      const configured = loggers.kept().map(({ name }) => Logger.getLogger(name ?? ""));
      const handlers = configured.flatMap((logger) => logger.getHandlers() as Sink[]);
      this.#onlyOutput =
        loggers.taps.length === 0 &&
        loggers.throttle === undefined &&
        handlers.length === 1 &&
        handlers[0] === this.#output &&
        configured.every((logger) => logger.getUseParentHandlers());
    }
    return this.#sameFormat && this.#onlyOutput && !this.isClosed("stdout");
  }
}

function passingRendered(renderer: Renderer<string>): Renderer<string> {
  return {
    render: (record: LogRecord, target) =>
      record.source === RENDERED ? (record.content as string) : renderer.render(record, target),
  };
}
