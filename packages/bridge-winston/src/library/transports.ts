import type { Info, Transport, WinstonLogger } from "./shapes.ts";

interface Destination {
  readonly stderrLevels?: unknown;
  readonly _stream?: { readonly fd?: unknown };
  readonly dirname?: unknown;
  readonly filename?: unknown;
}

/** Whether the transport writes to stdout or stderr: a Console, or a Stream or File that leads there. */
export function isConsole(transport: Transport): boolean {
  const { stderrLevels, _stream: stream, dirname, filename } = unwrapped(transport) as Destination;
  if (stderrLevels !== undefined) return true;
  if (dirname !== undefined) return dirname === "/dev" && (filename === "stdout" || filename === "stderr");
  return stream !== undefined && (stream === process.stdout || stream === process.stderr);
}

export const isFile = (transport: Transport): boolean => (transport as Destination).dirname !== undefined;

/** Whether this is a Console whose `log` the application has replaced, so that it may print anything. */
export function isCustomConsole(transport: Transport): boolean {
  if ((transport as Destination).stderrLevels === undefined) return false;
  if (Object.hasOwn(transport, "log")) return true;
  let owner = Object.getPrototypeOf(transport);
  while (owner !== null && !Object.hasOwn(owner, "log")) owner = Object.getPrototypeOf(owner);
  return owner !== null && !Object.hasOwn(owner, "_stringArrayToSet");
}

/** Whether this is a file or a plain console, neither of which prints after the call. */
export const isStockTransport = (transport: Transport): boolean =>
  isFile(transport) || (isConsole(transport) && !isCustomConsole(transport));

/** Whether the transport takes this kind of call at all, whatever its level. */
export function listens(transport: Transport, info: Info): boolean {
  if (isExceptionHandler(transport)) return Boolean(transport.handleRejections ? info.rejection : info.exception);
  return !transport.silent && (info.exception !== true || transport.handleExceptions === true);
}

/** Whether the level is within the transport's threshold. */
export function accepts(transport: Transport, level: string | undefined): boolean {
  const threshold = transport.level || transport.parent?.level;
  return !threshold || transport.levels === undefined || isWithin(transport.levels, threshold, level);
}

/** Lower numbers are more severe. A name that the logger lacks is within nothing. */
export function isWithin(levels: WinstonLogger["levels"], threshold: string, level: string | undefined): boolean {
  return (levels[threshold] as number) >= (levels[level as string] as number);
}

/** Whether this is winston's wrapper of one of `exceptionHandlers` or `rejectionHandlers`. It applies no format. */
export function isExceptionHandler(transport: Transport): boolean {
  return transport.transport !== undefined && transport._accept === undefined;
}

const unwrapped = (transport: Transport): Transport => transport.transport ?? transport;
