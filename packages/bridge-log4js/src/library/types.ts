// The parts of log4js 6 that the bridge relies on.

export interface Log4jsLevel {
  readonly level: number;
  readonly levelStr: string;
}

export interface LoggingEvent {
  readonly categoryName: string;
  readonly level: Log4jsLevel;
  readonly data: unknown[];
  readonly context?: Record<string, unknown>;
  readonly startTime?: Date;
  readonly pid?: number;
  cluster?: Record<string, unknown>;
  readonly fileName?: string;
  readonly lineNumber?: number;
  readonly className?: string;
  readonly functionName?: string;
  serialise?(): string;
}

export interface Appender {
  (event: LoggingEvent): void;
  readonly shutdown?: unknown;
}

export interface Log4jsLogger {
  readonly category: string;
  readonly level: Log4jsLevel;
  readonly useCallStack: boolean;
  context: Record<string, unknown>;
  parseCallStack(error: Error, skip: number): unknown;
  isLevelEnabled(level: Log4jsLevel | string): boolean;
  log(level: string, ...data: unknown[]): void;
  _log(level: Log4jsLevel, data: unknown[]): void;
}

export interface Log4js {
  readonly levels: { readonly levels: Log4jsLevel[]; getLevel(level: unknown): Log4jsLevel | undefined };
  getLogger(category?: string): Log4jsLogger;
  configure(config: unknown): unknown;
  /** From 6.8 on. */
  isConfigured?(): boolean;
  shutdown(callback?: (error?: unknown) => void): void;
}

export interface AppenderConfig {
  readonly type: unknown;
  readonly appender?: string;
  readonly filename?: unknown;
  readonly timezoneOffset?: unknown;
  readonly layout?: { readonly type?: string; readonly pattern?: unknown };
}

export interface Config {
  readonly appenders?: Record<string, AppenderConfig>;
}

export type Layout = (event: LoggingEvent, ...rest: unknown[]) => unknown;

/** The inner modules of one installed copy. They call each other through these objects, so patches are heard. */
export interface Copy {
  readonly logger: Log4jsLogger;
  readonly levels: Log4js["levels"];
  readonly appenders: Map<string, Appender>;
  readonly layouts: { layout(name: string, config?: unknown): Layout | undefined };
  readonly adapters: { modifyConfig(config: AppenderConfig): AppenderConfig };
  /** The modules of log4js's own consoles and filters, by their types. */
  readonly modules: ReadonlyMap<unknown, { configure(...values: unknown[]): Appender } | undefined>;
  readonly configuration: { configure(config: Config): void };
  readonly categories: Map<string, { readonly appenders: Appender[] }> & {
    appendersForCategory(name: string): Appender[];
    getLevelForCategory(name: string): Log4jsLevel;
  };
  readonly clustering: {
    isMaster(): boolean;
    send(event: LoggingEvent): void;
    onlyOnMaster(create: () => Appender, otherwise: Appender): Appender;
  };
}

export function hasMethods(value: unknown, ...names: string[]): boolean {
  return names.every((name) => typeof (value as Record<string, unknown> | undefined)?.[name] === "function");
}

export const isLog4js = (value: unknown): value is Log4js => hasMethods(value, "getLogger", "configure", "shutdown");

/** Whether this is a logger, or the prototype of loggers. */
export const isLogger = (value: unknown): value is Log4jsLogger =>
  hasMethods(value, "log", "_log", "isLevelEnabled", "addContext");
