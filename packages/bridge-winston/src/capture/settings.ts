import type { LevelMap } from "@logweave/core/bridge";
import type { Route } from "../library/relay.ts";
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
  readonly info: Info;
  /** Whether `info` has been through the logger's format. */
  readonly formatted: boolean;
  readonly shaped: Route["shaped"];
  /** Those that it was passed on to. */
  readonly transports: readonly Transport[];
  /** Its way to those transports, which it may still be on. */
  readonly route: Route | undefined;
}
