import { type BinderOptions, type Inlet, interceptOutput, type LevelMap, reportDropped } from "@logweave/core/bridge";
import { levelOf } from "../library/levels.ts";
import { hasFormat, isConsole, isCustomConsole, isEnabled, isFile, listens, writes } from "../library/transports.ts";
import type { Callback, Format, Formatted, Info, Transport, WinstonLogger } from "../library/types.ts";
import { isLogger, LEVEL, MESSAGE } from "../library/types.ts";
import { contentOf, type Output } from "./content.ts";
import { noteOriginal, type OriginalCall } from "./errors.ts";
import { nameOf } from "./names.ts";
import { emitLogged, isQuietConsole } from "./quiet-console.ts";
import { runWatched } from "./stock-formats.ts";
import { TrackedCall } from "./tracked-call.ts";

/** A binder's options, checked. */
export interface Settings extends Omit<BinderOptions, "levels"> {
  readonly levels: LevelMap;
}

/** Transports that last printed something other than their format's line. Only running them shows what they mask. */
const printOwnText = new WeakSet<Transport>();

/** Loggers that a `winstonSink` writes to. What their transports print would come back to them if it were captured. */
export const sinkTargets: WeakSet<WinstonLogger> = new WeakSet();

/** A call that has its record from a logger with a console, while that passes it on to other loggers. */
let passedOn: Formatted;

/** A call of the application's. winston handles it as usual, but a record takes the place of the printed line. */
export class ApplicationCall extends TrackedCall {
  readonly #inlet: Inlet<Settings>;
  readonly #isWanted: boolean;
  readonly #original: OriginalCall;
  /** What each intercepted transport has printed; "" for nothing. */
  readonly #printed = new Map<Transport, string>();
  /** The transport that the record waits for. */
  #awaited: Transport | undefined;
  /** The logging call has returned, so a transport that gets to it now is too late for the record. */
  #returned = false;

  constructor(logger: WinstonLogger, info: Info, inlet: Inlet<Settings>) {
    super(logger, info);
    this.#inlet = inlet;
    this.#isWanted = isEnabled(logger, info) || this.#mayBeForTree(info);
    this.#original = noteOriginal(info, logger.defaultMeta, this.#isWanted);
  }

  override runFormat(format: Format, info: Info): Formatted {
    return this.#isWanted ? runWatched(format, info, this.#original) : super.runFormat(format, info);
  }

  override skips(transport: Transport): boolean {
    // A File that leads to stdout writes by descriptor, which cannot be intercepted.
    return isConsole(transport) ? isFile(transport) : this.#inlet.options.exclusive === true;
  }

  override runListeners(run: () => boolean): boolean {
    const outer = passedOn;
    passedOn = this.logger.transports.some(isConsole) ? this.format(this.logger, this.info) : undefined;
    try {
      return run();
    } finally {
      passedOn = outer;
    }
  }

  override runTransport(transport: Transport, info: Info, run: () => void, done: Callback): void {
    if (isQuietConsole(transport)) {
      // The callback is passed on only after this method, whether or not a format throws.
      done();
      this.#writeQuietly(transport, info);
    } else if (this.#intercepts(transport, info)) this.#intercept(transport, info, run);
    else if (sinkTargets.has(this.logger)) super.runTransport(transport, info, run, done);
    else run();
  }

  #intercept(transport: Transport, info: Info, run: () => void): void {
    // First, since what a format prints is no part of the line.
    const formatted = this.#tryFormat(transport, info);
    let text = "";
    try {
      text = interceptOutput(run)?.text ?? "";
    } finally {
      this.#printed.set(transport, text);
      if (text !== "" && formatted && text !== lineOf(transport, formatted)) printOwnText.add(transport);
      else if (text !== "") printOwnText.delete(transport);
      if (this.#awaited === transport) this.record();
    }
  }

  /** If only quiet consoles read the logger, does their work without winston's streams, and returns true. */
  bypassStreams(): boolean {
    const { logger } = this;
    const { transports, _writableState: writable, _readableState: readable } = logger;
    const isIdle = writable.length + writable.corked + readable.length === 0 && readable.flowing;
    if (!isIdle || transports.length === 0 || logger.listenerCount("data") !== transports.length) return false;
    if (!transports.every(isQuietConsole) || !((this.info[LEVEL] as string) in logger.levels)) return false;
    const info = this.format(logger, this.info);
    if (info) for (const transport of transports) this.#writeQuietly(transport, info);
    return true;
  }

  #writeQuietly(transport: Transport, info: Info): void {
    const formatted = writes(transport, info) && (hasFormat(transport) ? this.format(transport, { ...info }) : info);
    if (formatted) emitLogged(transport, formatted);
  }

  /** Whether the transport has written the call, or will. `winstonSink` writes it only to the others. */
  isWrittenBy(transport: Transport): boolean {
    return !isConsole(transport) && !this.skips(transport) && !this.#printed.get(transport);
  }

  /** Makes the record. If the call still waits in winston's streams, its formats run now. Never throws. */
  record(): void {
    const inlet = this.#inlet;
    const { logger } = this;
    this.#returned = true;
    try {
      const info = this.#tryFormat(logger, this.info);
      if (!info || this.info === passedOn) return;
      const { transports, levels: scale } = logger;
      if (transports.some(isLogger) && !transports.some(isConsole)) return;
      const word = info[LEVEL] as string;
      const enabled = isEnabled(logger, info);
      if (!enabled && !this.#mayBeForTree(info)) return;
      const output = transports.length === 0 ? { info, line: info[MESSAGE] } : this.#output(transports, info);
      if (output === undefined) return;
      const name = nameOf(logger, output.info, inlet.options.loggerField);
      if (!enabled && inlet.override(name) === undefined) return;
      const { content, fields: all, thrown } = contentOf(output, word, name, this.#original, inlet);
      const fields = Object.keys(all).length > 0 ? all : undefined;
      inlet.emit(levelOf(inlet.options.levels, scale, word), content, { name, fields, thrown, origin: this });
    } catch (error) {
      reportDropped("the winston bridge", error);
    }
  }

  /** Whether a level in the tree may ask for the call. A transport's format may yet name its logger. */
  #mayBeForTree(info: Info): boolean {
    const word = info[LEVEL] as string;
    const least = this.#inlet.lowestOverride();
    const { levels } = this.logger;
    return least < Infinity && word in levels && levelOf(this.#inlet.options.levels, levels, word).value >= least;
  }

  /** Consoles are intercepted. Without one, so is any other transport until one of them has printed. */
  #intercepts(transport: Transport, info: Info): boolean {
    if (!writes(transport, info) || isFile(transport)) return false;
    if (isConsole(transport)) return true;
    if (this.logger.transports.some((one) => isConsole(one) && listens(one, info))) return false;
    return this.#returned ? this.#awaited === transport : ![...this.#printed.values()].some(Boolean);
  }

  /**
   * The output that the record is made from: what was printed, or else the line of the first console or other transport
   * that writes the call. For a call that only the tree asks for, it is the line that the console would have had.
   */
  #output(transports: Transport[], info: Info): Output | undefined {
    for (const [transport, text] of this.#printed) if (text !== "") return this.#outputOf(transport, info, text);
    const listening = transports.filter((transport) => listens(transport, info));
    const consoles = listening.filter(isConsole);
    const taken = consoles.length === 0 || consoles.some((one) => writes(one, info));
    // A transport with a line of the application's making may mask what the console would not.
    const isStock = this.#original.stockLines.some(({ line }) => line === info[MESSAGE]);
    const others = taken ? [] : listening.filter((one) => writes(one, info) && (hasFormat(one) || !isStock));
    const group = others.length > 0 ? others : consoles.length > 0 ? consoles : listening;
    const accepting = group.filter((transport) => writes(transport, info));
    this.#awaited = accepting.find(
      (one) => (printOwnText.has(one) || isCustomConsole(one)) && !this.#printed.has(one) && !this.skips(one),
    );
    if (this.#awaited !== undefined) return undefined;
    for (const transport of accepting.length > 0 ? accepting : group.slice(0, 1)) {
      const formatted = this.#tryFormat(transport, info);
      if (!formatted) continue;
      if (!isCustomConsole(transport)) return outputOf(formatted, info);
      const printed = accepting.length === 0 && interceptOutput(() => transport.log?.(formatted, () => {}));
      if (printed) return this.#outputOf(transport, info, printed.text);
    }
    return undefined;
  }

  #outputOf(transport: Transport, info: Info, text: string): Output {
    const formatted = this.#tryFormat(transport, info) || info;
    if (text === lineOf(transport, formatted)) return outputOf(formatted, info);
    this.#original.mayBeMasked = true;
    return { info: formatted, line: text.trimEnd() };
  }

  /** A format that throws gives no line. winston throws the error to the application, when it gets to the call. */
  #tryFormat(owner: WinstonLogger | Transport, info: Info): Formatted {
    try {
      if (owner === this.logger) return this.format(owner, info);
      if (!hasFormat(owner as Transport)) return info;
      return this.format(owner, this.results.has(owner) ? info : { ...info });
    } catch {
      return undefined;
    }
  }
}

function outputOf(info: Info, loggers: Info): Output {
  return { info, line: info[MESSAGE], isLineOlder: info !== loggers && info[MESSAGE] === loggers[MESSAGE] };
}

const lineOf = (transport: Transport, info: Info): string => `${String(info[MESSAGE])}${transport.eol ?? "\n"}`;
