import { isStandardStream } from "@logweave/core/bridge";
import { type Info, isLogger, LEVEL, ownerOf, type Transport, type WinstonLogger } from "./types.ts";

/** The properties by which winston's own transports are told apart. */
interface Marks {
  readonly stderrLevels?: unknown;
  readonly _stream?: unknown;
  readonly dirname?: unknown;
  readonly filename?: unknown;
}

const marksOf = (transport: Transport): Marks => (transport.transport ?? transport) as Marks;

/** Whether the transport writes to stdout or stderr: a Console, or a Stream or File that leads there. */
export function isConsole(transport: Transport): boolean {
  const { stderrLevels, _stream: stream, dirname, filename } = marksOf(transport);
  if (stderrLevels !== undefined) return true;
  if (dirname !== undefined) return isStandardStream(`${dirname}/${filename}`);
  return stream !== undefined && (stream === process.stdout || stream === process.stderr);
}

export const isFile = (transport: Transport): boolean => marksOf(transport).dirname !== undefined;

/** Whether this is a Console whose `log` the application has replaced, so that it may print anything. */
export function isCustomConsole(transport: Transport): boolean {
  if ((transport as Marks).stderrLevels === undefined) return false;
  return !Object.hasOwn(ownerOf(transport, "log"), "_stringArrayToSet");
}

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

/** Whether winston would have the transport write this call. */
export const writes = (transport: Transport, info: Info): boolean =>
  listens(transport, info) && accepts(transport, info[LEVEL]);

/** Whether winston's own thresholds let the call through. */
export function isEnabled({ transports, levels, level }: WinstonLogger, info: Info): boolean {
  return transports.length === 0 ? isWithin(levels, level, info[LEVEL]) : transports.some((one) => writes(one, info));
}

/** Lower numbers are more severe. A name that the logger lacks is within nothing. */
function isWithin(levels: WinstonLogger["levels"], threshold: string, level: string | undefined): boolean {
  return (levels[threshold] as number) >= (levels[level as string] as number);
}

/** Whether winston runs a format for the transport before its `log`. Another logger runs its format by itself. */
export const hasFormat = (transport: Transport): boolean => Boolean(transport.format) && !isLogger(transport);

/** Whether this is winston's wrapper of one of `exceptionHandlers` or `rejectionHandlers`. */
const isExceptionHandler = (transport: Transport): boolean =>
  transport.transport !== undefined && transport._accept === undefined;
