// What logweave's own packages need of core beyond its public entries.
// They pin core's exact version; nothing here is promised to others.

export { type LoggifySection, readLoggifySection } from "./config/loggify-section.ts";
export { exportConfiguration, loadConfiguration, onConfigurationApplied } from "./config/startup-file.ts";
export { requireSink } from "./delivery/sink.ts";
export { readText } from "./files/text-file.ts";
export { SocketOutput } from "./handlers/socket-output.ts";
export { restoreRecord } from "./json/restore-record.ts";
export { loggerNameOf } from "./logger/names.ts";
export { MAX_TIMER_MILLIS, quoted, requireChoice, requireInteger, requireOptions } from "./options/options.ts";
export type { Destination } from "./output/destination.ts";
export { makeFolder } from "./output/file-output.ts";
export { isOffScreen } from "./output/off-screen.ts";
export { standardOutput } from "./output/standard-output.ts";
export { identityOf, statOf } from "./output/stat.ts";
export { watchUnflushed } from "./output/unflushed.ts";
export { isRedacting, redactText, redactValue } from "./process/active-redaction.ts";
export { addressSpaceLimit } from "./process/address-space.ts";
export { binding } from "./process/binding.ts";
export { byEndOfTurn, flushPending, isExiting } from "./process/exit.ts";
export { reasonOf } from "./process/faults.ts";
export { isLoaderThread } from "./process/host.ts";
export { isRunning, threadIdentity } from "./process/liveness.ts";
export { resolverOptions } from "./process/pnp.ts";
export { read } from "./record/fields.ts";
export { asRecord } from "./record/log-record.ts";
export { hiding } from "./render/hide.ts";
export { messageText } from "./render/message-text.ts";
export { RENDER_BYTES, requireRenderer } from "./render/renderer.ts";
export { showValue } from "./render/text-renderer.ts";
export { type FunctionEntry, type LogPointEntry, type PointTable, ValueStyle } from "./runtime/table.ts";
export { destinationSink } from "./sinks/destination-sink.ts";
export { entryText } from "./sinks/entry-text.ts";
export { withStandbyOf } from "./sinks/standby-slots.ts";
export { counted } from "./text/counted.ts";
export { singleLine } from "./text/terminal-text.ts";
export { tree } from "./tree/tree.ts";
