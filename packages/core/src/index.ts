import { makeNamed } from "./config/make.ts";
import { onClassLookup } from "./handlers/configured.ts";
import { startedTree } from "./logger/logger.ts";
import { addMainEntryFeatures } from "./logger/main-entry-features.ts";
import { startUp } from "./manager/start-up.ts";
import { beforeFirstProperty } from "./tree/properties.ts";

export * from "./browser.ts";
export { registerClass } from "./config/classes.ts";
export type {
  Configuration,
  ConfigurationLayers,
  ConfigurationSource,
  HandlerConfiguration,
  LoggerConfiguration,
} from "./config/configuration.ts";
export { configure } from "./config/configure.ts";
export { watchConfiguration } from "./config/watch.ts";
export { ConfigurationError } from "./files/configuration-error.ts";
export { FileHandler, type FileHandlerOptions } from "./handlers/file-handler.ts";
export { SocketHandler, type SocketHandlerOptions } from "./handlers/socket-handler.ts";
export { LogManager } from "./manager/log-manager.ts";
export type { LoggingMXBean } from "./manager/logging-mx-bean.ts";
export type { FileOptions } from "./output/file-output.ts";
export { fileSink } from "./sinks/file-sink.ts";
export { synchronize } from "./sinks/synchronize.ts";
export type { ConfigurationKey } from "./tree/lock.ts";

// Nothing happens until the first use of the tree. Only this entry names these, so a browser's bundle has none of them.
addMainEntryFeatures(startUp);
beforeFirstProperty(startedTree);
onClassLookup(makeNamed);
