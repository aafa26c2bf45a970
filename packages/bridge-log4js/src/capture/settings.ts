import type { LevelMap } from "@logweave/core/bridge";
import type { Log4jsLogger, LoggingEvent } from "../library/shapes.ts";

/** A binder's options, checked. */
export interface Settings {
  readonly exclusive: boolean;
  readonly levels: LevelMap;
  readonly include: readonly unknown[];
}

/** What log4js has already done with a captured event, so that `log4jsSink` does only the rest. */
export interface Served {
  /** The prototype of the loggers of the copy that it came from. */
  readonly logger: Log4jsLogger;
  readonly event: LoggingEvent;
  /** Whether its files and network appenders have had it. */
  readonly written: boolean;
  /** Writes an event of that copy to its consoles alone. */
  print(event: LoggingEvent): void;
}
