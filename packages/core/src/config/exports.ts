export type { ConfigurationKey } from "../manager/lock.ts";
export { LogManager } from "../manager/log-manager.ts";
export type { LoggingMXBean } from "../manager/logging-mx-bean.ts";
export { registerClass } from "./classes.ts";
export type {
  Configuration,
  ConfigurationLayers,
  ConfigurationSource,
  HandlerConfiguration,
  LoggerConfiguration,
} from "./configuration.ts";
export { ConfigurationError } from "./configuration-error.ts";
export { configure } from "./configure.ts";
export { watchConfiguration } from "./watch.ts";
