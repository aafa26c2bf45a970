// The small entry: all that a library needs in order to log, and none of the configuration or output.
export type { Sink } from "./delivery/sink.ts";
export type { ChildOptions, Serializers } from "./logger/child.ts";
export { Logger } from "./logger/logger.ts";
export { withContext } from "./record/context.ts";
export type { Fields } from "./record/fields.ts";
export { Level, type LevelLike } from "./record/level.ts";
export type { LogRecord } from "./record/log-record.ts";
