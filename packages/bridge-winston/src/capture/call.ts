import { type Inlet, reportDropped, withheldOutput } from "@logweave/core/bridge";
import { type Before, noteBefore } from "../content/before.ts";
import { partsOf } from "../content/parts.ts";
import { levelOf } from "../library/levels.ts";
import { type Route, relay } from "../library/relay.ts";
import { type Info, LEVEL, MESSAGE, type Transport, type WinstonLogger } from "../library/shapes.ts";
import { isStock, isStockLine } from "../library/stock-formats.ts";
import { accepts, isConsole, isCustomConsole, isExceptionHandler, isWithin, listens } from "../library/transports.ts";
import { labelOf, nameOf, rememberLabel } from "./names.ts";
import type { Served, Settings } from "./settings.ts";

/** Calls that a logger with no transports keeps for one added later. winston itself keeps all, without limit. */
const MAX_WAITING = 1000;

/** The call as one transport would have written it. The record is made from that. */
interface View {
  readonly transport: Transport | undefined;
  readonly info: Info | undefined;
  /** Transports whose formats were asked first, and dropped the call. */
  readonly filtered?: readonly Transport[];
  /** Its line, unless that is a plain print of `info`. */
  line: string | undefined;
}

/** Captures one call, and passes it on to the transports that go on. It throws only what winston would have thrown. */
export function captureCall(
  inlet: Inlet<Settings>,
  logger: WinstonLogger,
  info: Info,
  write: WinstonLogger["write"],
): void {
  const { exclusive } = inlet.options;
  const { transports, format } = logger;
  info[LEVEL] ||= info.level as string;
  const given = info[LEVEL];
  const before = noteBefore(info, logger.defaultMeta);
  const relayed = !exclusive && hasOtherReaders(logger, transports);
  const stock = isStock(format);
  // The line costs more than all else here, and the record has no use for it.
  const unformatted = stock && !relayed && transports.every(needsNoLine);
  const formatted = unformatted ? info : format.transform(info, format.options);
  if (!formatted) return;

  const level = formatted[LEVEL];
  const wanted = level !== undefined && isWanted(inlet, logger, transports, formatted, level);
  const view = wanted ? viewOf(transports, formatted, unformatted) : undefined;
  const served = relayed ? transports.filter((transport) => !isConsole(transport)) : [];
  try {
    if (relayed) relay(logger, formatted, routeOf(view, served), write);
  } finally {
    if (view?.info) {
      const trusted = stock && (view.transport?.format === undefined || isStock(view.transport.format));
      const origin = { logger, formatted: unformatted ? undefined : formatted, transports: served };
      emit(inlet, view, before, level ?? given, trusted, origin);
    }
  }
  for (const transport of transports) announce(transport, formatted, level);
}

/** Whether anything but a console reads the logger, or may do so later. */
function hasOtherReaders(logger: WinstonLogger, transports: Transport[]): boolean {
  if (logger.listenerCount("data") > transports.length) return true;
  if (transports.length > 0) return !transports.every(isConsole);
  return logger._readableState.length + logger._writableState.length < MAX_WAITING;
}

function needsNoLine(transport: Transport): boolean {
  const { format } = transport;
  return (format === undefined || isStock(format)) && !isCustomConsole(transport) && !transport.listenerCount("logged");
}

/** Whether winston's own thresholds let the call through. */
function passes(logger: WinstonLogger, transports: Transport[], info: Info, level: string): boolean {
  if (transports.length === 0) return isWithin(logger.levels, logger.level, level);
  return transports.some((transport) => listens(transport, info) && accepts(transport, level));
}

function isWanted(inlet: Inlet<Settings>, logger: WinstonLogger, transports: Transport[], info: Info, level: string) {
  if (passes(logger, transports, info, level)) return true;
  const label = labelOf(info);
  rememberLabel(logger, label);
  const { value } = levelOf(inlet.options.levels, logger.levels, level);
  const override = inlet.override(nameOf(logger, label));
  if (override !== undefined && value >= override.value) return true;
  // A transport's format may yet give it a label.
  return label === undefined && transports.some(({ format }) => format) && value >= inlet.lowestOverride();
}

/**
 * The record takes the place of the console's line, so it is the console's formats that must be obeyed, even where
 * only a file's level lets the call through. Without a console, the first transport to write the call stands in.
 */
function viewOf(transports: Transport[], info: Info, unformatted: boolean): View | undefined {
  if (transports.length === 0) return { transport: undefined, info, line: unformatted ? undefined : lineOf(info) };
  const level = info[LEVEL];
  const listening = transports.filter((transport) => listens(transport, info));
  const consoles = listening.filter(isConsole);
  const group = consoles.length > 0 ? consoles : listening;
  const accepting = group.filter((transport) => accepts(transport, level));
  const filtered: Transport[] = [];
  for (const transport of accepting.length > 0 ? accepting : group.slice(0, 1)) {
    const format = unformatted || isExceptionHandler(transport) ? undefined : transport.format;
    const shaped = format === undefined ? info : format.transform({ ...info }, format.options);
    if (!shaped) filtered.push(transport);
    else if (isCustomConsole(transport)) return printedBy(transport, shaped);
    else return { transport, info: shaped, line: unformatted ? undefined : lineOf(shaped), filtered };
  }
  return { transport: undefined, info: undefined, line: undefined, filtered };
}

function lineOf(info: Info): string | undefined {
  const line = info[MESSAGE];
  return line === undefined || isStockLine(String(line)) ? undefined : String(line);
}

function printedBy(transport: Transport, info: Info): View | undefined {
  const text = withheldOutput(() => transport.log?.(info, () => {}));
  return text === undefined ? undefined : { transport, info, line: lineAsPrinted(info, text) };
}

const lineAsPrinted = (info: Info, text: string) => (text.trimEnd() === info[MESSAGE] ? lineOf(info) : text);

function routeOf(view: View | undefined, served: Transport[]): Route {
  return {
    skips: (transport) => isConsole(transport) || view?.filtered?.includes(transport) === true,
    shaped: view?.transport && view.info && { transport: view.transport, info: view.info },
    // A transport of the application's that prints is a console after all.
    withheld(transport, text) {
      if (served.includes(transport)) served.splice(served.indexOf(transport), 1);
      if (view?.info && view.transport === transport) view.line = lineAsPrinted(view.info, text);
    },
  };
}

function emit(inlet: Inlet<Settings>, view: View, before: Before, level: string, trusted: boolean, origin: Served) {
  try {
    const { logger } = origin;
    const info = view.info as Info;
    const label = labelOf(info);
    rememberLabel(logger, label);
    const name = nameOf(logger, label);
    const mapped = levelOf(inlet.options.levels, logger.levels, level);
    const override = inlet.override(name);
    if (override === undefined && !passes(logger, logger.transports, info, level)) return;
    const finished = { info, line: view.line, trusted, level, label, named: name === label };
    const { content, fields, thrown } = partsOf(finished, before);
    inlet.emit(mapped, content, { name, fields, thrown, origin });
  } catch (error) {
    reportDropped("the winston bridge", error);
  }
}

/** Applications wait for a console's "logged" event before they exit. */
function announce(transport: Transport, info: Info, level: string | undefined): void {
  if (transport.listenerCount("logged") === 0 || !isConsole(transport) || isCustomConsole(transport)) return;
  if (listens(transport, info) && accepts(transport, level)) setImmediate(() => transport.emit("logged", info));
}
