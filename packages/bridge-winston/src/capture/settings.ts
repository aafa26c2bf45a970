import type { LevelMap } from "@logweave/core/bridge";
import type { Info, Transport, WinstonLogger } from "../library/shapes.ts";

/** A binder's options, checked. */
export interface Settings {
  readonly exclusive: boolean;
  readonly levels: LevelMap;
  readonly include: readonly unknown[];
}

/** What winston has already done with a captured call, so that `winstonSink` does only the rest. */
export interface Served {
  readonly logger: WinstonLogger;
  /** The call after the logger's format, unless that was left out. */
  readonly formatted: Info | undefined;
  readonly transports: readonly Transport[];
}
