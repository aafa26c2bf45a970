import { withheldOutput } from "@logweave/core/internal";
import { type Reading, runFormat } from "../library/reading.ts";
import { type Info, LEVEL, MESSAGE, type Transport } from "../library/shapes.ts";
import { isStockLine } from "../library/stock-formats.ts";
import { accepts, isConsole, isCustomConsole, isExceptionHandler, listens } from "../library/transports.ts";

/** The call as one transport would have written it. The record is made from that. */
export interface View {
  readonly transport: Transport | undefined;
  readonly info: Info | undefined;
  /** Transports whose formats were asked first, and dropped the call. */
  readonly filtered?: readonly Transport[];
  /** Its line, unless that is a plain print of `info`. */
  line: string | undefined;
}

/**
 * The record takes the place of the console's line, so it is the console's formats that must be obeyed, even where
 * only a file's level lets the call through. Without a console, the first transport to write the call stands in.
 */
export function viewOf(transports: Transport[], info: Info, unformatted: boolean, reading?: Reading): View | undefined {
  if (transports.length === 0) return { transport: undefined, info, line: unformatted ? undefined : lineOf(info) };
  const level = info[LEVEL];
  const listening = transports.filter((transport) => listens(transport, info));
  const consoles = listening.filter(isConsole);
  const group = consoles.length > 0 ? consoles : listening;
  const accepting = group.filter((transport) => accepts(transport, level));
  const filtered: Transport[] = [];
  for (const transport of accepting.length > 0 ? accepting : group.slice(0, 1)) {
    const format = unformatted || isExceptionHandler(transport) ? undefined : transport.format;
    const shaped = format === undefined ? info : runFormat(format, { ...info }, reading);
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

/** The line of a transport that printed this text by itself. */
export const lineAsPrinted = (info: Info, text: string): string | undefined =>
  text.trimEnd() === info[MESSAGE] ? lineOf(info) : text;
