// What logweave's own packages use of core's insides. They pin core's exact version; nothing here is promised to others.

export { type LoggifySection, readLoggifySection } from "./config/loggify-section.ts";
export { exportConfiguration, loadConfiguration, onConfigurationApplied } from "./config/operator.ts";
export { requireSink, uncaptured } from "./delivery/sink.ts";
export { readText } from "./files/text-file.ts";
export { SocketOutput } from "./handlers/socket-output.ts";
export { restoreRecord, type Unwritten } from "./json/restore-record.ts";
export { loggerNameOf } from "./logger/names.ts";
export {
  MAX_TIMER_MILLIS,
  quoted,
  requireBoolean,
  requireChoice,
  requireInteger,
  requireOptions,
} from "./options/options.ts";
export { parseSize } from "./options/size.ts";
export type { Destination } from "./output/destination.ts";
export { makeFolder } from "./output/file-output.ts";
export { watchHolding } from "./output/holding.ts";
export { standardOutput } from "./output/standard-output.ts";
export { identityOf, statOf } from "./output/stat.ts";
export { isRedacting, redactArguments, redactText, redactValue } from "./process/active-redaction.ts";
export { addressSpaceLimit } from "./process/address-space.ts";
export { binding } from "./process/binding.ts";
export { atExit, byEndOfTurn, flushPending, isExiting } from "./process/exit.ts";
export { reasonOf, reportDropped, warn } from "./process/faults.ts";
export { isLoaderThread } from "./process/host.ts";
export { isRunning, threadIdentity } from "./process/liveness.ts";
export { resolverOptions } from "./process/pnp.ts";
export { shared } from "./process/shared.ts";
export { isError } from "./record/errors.ts";
export { isPlainObject, read } from "./record/fields.ts";
export { asRecord } from "./record/log-record.ts";
export { hiding } from "./render/hide.ts";
export { messageText } from "./render/message-text.ts";
export { RENDER_BYTES, requireRenderer } from "./render/renderer.ts";
export { showValue } from "./render/text-renderer.ts";
export { type PointRow, type PointTable, type SiteRow, Slot } from "./runtime/table.ts";
export { destinationSink } from "./sinks/destination-sink.ts";
export { entryText } from "./sinks/entry-text.ts";
export { counted } from "./text/counted.ts";
export { continued, singleLine, withoutColour } from "./text/terminal-text.ts";
export { unicodePattern } from "./text/unicode-pattern.ts";
export { tree } from "./tree/tree.ts";
