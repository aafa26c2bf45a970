import type { Destination } from "../output/destination.ts";
import { LogweaveError } from "../record/errors.ts";
import { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { RENDER_BYTES, type Renderer, type RenderTarget, renderLineInto } from "../render/renderer.ts";
import { showValue } from "../render/text-renderer.ts";
import { singleLine } from "../text/terminal-text.ts";

/** Whether a record must be written before its logging call returns. */
export function isUrgent({ level }: Pick<LogRecord, "level">): boolean {
  return level !== undefined && level.value >= Level.SEVERE.value;
}

/** Renders a record into a destination: as bytes if both can do that, and otherwise as text. */
export function writeEntry(
  destination: Destination,
  renderer: Renderer<string>,
  record: LogRecord,
  onFailure?: (error: unknown) => void,
): void {
  const urgent = isUrgent(record);
  const line = renderer[RENDER_BYTES] === undefined ? undefined : destination.beginLine?.();
  if (line !== undefined) {
    try {
      if (renderLineInto(renderer, record, line)) return;
    } finally {
      destination.endLine?.(urgent, record.millis ?? 0);
    }
  }
  destination.write(entryText(renderer, record, destination, onFailure), urgent, record.millis);
}

/** A record as a destination writes it. If it cannot be rendered, the failure is written in its content's place. */
export function entryText(
  renderer: Renderer<string>,
  record: LogRecord,
  target?: RenderTarget,
  onFailure?: (error: unknown) => void,
): string {
  try {
    return terminated(renderer, record, target);
  } catch (error) {
    onFailure?.(error);
    const failure = failureOf(error);
    try {
      return terminated(renderer, record.with({ content: failure, parameters: undefined }), target);
    } catch {
      return `${singleLine(`${failure.name}: ${failure.message} (while logging: ${showValue(record)})`)}\n`;
    }
  }
}

/** The error that is logged when logging fails. */
export function failureOf(cause: unknown): LogweaveError {
  return new LogweaveError(showValue(cause).split("\n", 1)[0], { cause });
}

/** A Formatter decides on its own line ends. */
function terminated(renderer: Renderer<string>, record: LogRecord, target: RenderTarget | undefined): string {
  const { format } = renderer as { format?: unknown };
  return typeof format === "function"
    ? `${format.call(renderer, record, target)}`
    : `${renderer.render(record, target)}\n`;
}
