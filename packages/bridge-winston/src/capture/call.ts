import type { Inlet } from "@logweave/core/bridge";
import { reportDropped, warn } from "@logweave/core/internal";
import { type Before, hidesFromJson, noteBefore } from "../content/before.ts";
import { partsOf } from "../content/parts.ts";
import { levelOf } from "../library/levels.ts";
import { type Reading, runFormat } from "../library/reading.ts";
import { type Route, relay } from "../library/relay.ts";
import { type Info, LEVEL, type Transport, type WinstonLogger } from "../library/shapes.ts";
import { isStock } from "../library/stock-formats.ts";
import { accepts, isConsole, isCustomConsole, isWithin, listens } from "../library/transports.ts";
import { labelOf, nameOf, rememberLabel } from "./names.ts";
import type { Served, Settings } from "./settings.ts";
import { lineAsPrinted, type View, viewOf } from "./view.ts";

/** Calls that a logger with no transports keeps for one added later. winston itself keeps all, without limit. */
const MAX_WAITING = 1000;

const UNREAD: Reading = { read: false };
const UNWATCHED: Reading = { read: true };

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
  const before = noteBefore(info, logger.defaultMeta);
  const relayed = !exclusive && hasOtherReaders(logger, transports);
  const stock = isStock(format);
  // The line costs more than all else here, and the record has no use for it.
  const unformatted = stock && !relayed && transports.every(needsNoLine);
  const plain = unformatted || (stock && transports.every(hasPlainFormat));
  // Watching formats costs time, and matters only if the record could say more than the line.
  const reading = !plain && (before.error !== undefined || hidesFromJson(info)) ? { read: false } : undefined;
  const formatted = unformatted ? info : runFormat(format, info, reading);
  if (!formatted) return;

  const level = formatted[LEVEL];
  const known = level !== undefined && level in logger.levels;
  if (!known && level !== undefined) warn(`winston drops calls at "${String(level)}": their logger has no such level`);
  const wanted = known && isWanted(inlet, logger, transports, formatted, level);
  const view = wanted ? viewOf(transports, formatted, unformatted, reading) : undefined;
  const served = relayed ? transports.filter((transport) => !isConsole(transport)) : [];
  const route = relayed ? routeOf(view, served) : undefined;
  try {
    if (route !== undefined) relay(logger, formatted, route, write);
  } finally {
    if (view?.info) {
      const trusted = stock && (view.transport === undefined || hasPlainFormat(view.transport));
      const shaped = unformatted ? undefined : shapedOf(view);
      const origin = { logger, info: formatted, formatted: !unformatted, shaped, transports: served, route };
      emit(inlet, view, before, level as string, trusted ? UNREAD : (reading ?? UNWATCHED), origin);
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

const hasPlainFormat = ({ format }: Transport): boolean => format === undefined || isStock(format);

function needsNoLine(transport: Transport): boolean {
  return hasPlainFormat(transport) && !isCustomConsole(transport) && !transport.listenerCount("logged");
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

const shapedOf = (view: View | undefined): Route["shaped"] =>
  view?.transport && view.info && { transport: view.transport, info: view.info };

function routeOf(view: View | undefined, served: Transport[]): Route {
  return {
    skips: (transport) => isConsole(transport) || view?.filtered?.includes(transport) === true,
    shaped: shapedOf(view),
    // A transport of the application's that prints is a console after all.
    withheld(transport, text) {
      if (served.includes(transport)) served.splice(served.indexOf(transport), 1);
      if (view?.info && view.transport === transport) view.line = lineAsPrinted(view.info, text);
    },
  };
}

function emit(inlet: Inlet<Settings>, view: View, before: Before, level: string, reading: Reading, origin: Served) {
  try {
    const { logger } = origin;
    const info = view.info as Info;
    const label = labelOf(info);
    rememberLabel(logger, label);
    const name = nameOf(logger, label);
    const mapped = levelOf(inlet.options.levels, logger.levels, level);
    const override = inlet.override(name);
    if (override === undefined && !passes(logger, logger.transports, info, level)) return;
    const finished = { info, line: view.line, reading, level, label, named: name === label };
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
