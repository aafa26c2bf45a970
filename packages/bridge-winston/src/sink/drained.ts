import { isFile } from "../library/transports.ts";
import type { WinstonLogger } from "../library/types.ts";

const POLL_MILLIS = 2;
/** How long to wait for a transport that makes no progress. */
const PATIENCE_MILLIS = 2000;

interface Buffered {
  readonly _writableState?: { readonly length: number };
  readonly _readableState?: { readonly length: number };
}

const lengthOf = (stream: Buffered | undefined): number =>
  (stream?._writableState?.length ?? 0) + (stream?._readableState?.length ?? 0);

/** What waits in the logger, in its transports, and in the two streams behind a File. */
function backlogOf(logger: WinstonLogger): number {
  let backlog = logger.transports.length === 0 ? 0 : lengthOf(logger);
  for (const transport of logger.transports) {
    const { _stream, _dest } = transport as { _stream?: Buffered; _dest?: Buffered };
    backlog += transport._writableState?.length ?? 0;
    if (isFile(transport)) backlog += lengthOf(_stream) + lengthOf(_dest);
  }
  return backlog;
}

/** Waits until the transports have written what they were given. winston has no flush, and no event for this. */
export function drained(logger: WinstonLogger): void | Promise<void> {
  let backlog = backlogOf(logger);
  if (backlog === 0) return;
  let deadline = Date.now() + PATIENCE_MILLIS;
  return new Promise((resolve) => {
    const timer = setInterval(() => {
      const left = backlogOf(logger);
      if (left !== backlog) deadline = Date.now() + PATIENCE_MILLIS;
      backlog = left;
      if (left > 0 && Date.now() < deadline) return;
      clearInterval(timer);
      resolve();
    }, POLL_MILLIS);
  });
}
