// The parts of winston that the bridge relies on. They are the same from 3.2 to 3.19.

export const LEVEL: unique symbol = Symbol.for("level");
/** The finished line. */
export const MESSAGE: unique symbol = Symbol.for("message");
/** The arguments that followed the message. */
export const SPLAT: unique symbol = Symbol.for("splat");

/** One call, on its way through formats to transports. */
export interface Info {
  [key: string]: unknown;
  [LEVEL]?: string;
  [MESSAGE]?: unknown;
  [SPLAT]?: unknown[];
}

/** A format gives something falsy to filter the call out. */
export type Formatted = Info | false | undefined;

export interface Format {
  readonly options?: Record<string, unknown>;
  transform(info: Info, options: unknown): Formatted;
}

export type Callback = (error?: unknown) => void;

/** Whatever a logger is piped to: a transport, the wrapper of an exception handler, or any object stream. */
export interface Transport {
  format?: Format;
  readonly level?: string;
  readonly levels?: Record<string, number>;
  readonly parent?: WinstonLogger | null;
  readonly silent?: boolean;
  readonly handleExceptions?: boolean;
  readonly handleRejections?: boolean;
  /** What a wrapper wraps. */
  readonly transport?: Transport;
  readonly _writableState?: { readonly length: number };
  log?(info: Info, callback: Callback): void;
  readonly logv?: unknown;
  readonly eol?: string;
  readonly forceConsole?: boolean;
  _write(info: Info, encoding: unknown, callback: Callback): void;
  _writev?(writes: { readonly chunk: Info }[], callback: Callback): void;
  _accept?(write: unknown): boolean;
  emit(event: string, ...values: unknown[]): boolean;
}

export interface WinstonLogger {
  format: Format;
  readonly level: string;
  readonly levels: Record<string, number>;
  readonly silent?: boolean;
  readonly defaultMeta?: Record<string, unknown> | null;
  readonly transports: Transport[];
  readonly _readableState: { readonly length: number; readonly flowing: boolean | null };
  readonly _writableState: { readonly length: number; readonly corked: number; readonly ended: boolean };
  isLevelEnabled(level: string): boolean;
  write(info: Info, ...rest: unknown[]): boolean;
  push(info: Info): boolean;
  listenerCount(event: string): number;
  _transform(info: Info, encoding: unknown, callback: Callback): void;
  _final(callback: Callback): void;
  emit(event: string, ...values: unknown[]): boolean;
}

/** Holds loggers by category, as `winston.loggers` does. */
export interface Container {
  readonly loggers: Map<unknown, WinstonLogger>;
  add(id: unknown, ...rest: unknown[]): WinstonLogger;
}

/** The module's exports. */
export interface Winston {
  readonly loggers: Container;
  readonly format: Readonly<Record<string, unknown>>;
  createLogger(): WinstonLogger;
}

export function hasMethods(value: unknown, ...names: string[]): boolean {
  return names.every((name) => typeof (value as Record<string, unknown> | undefined)?.[name] === "function");
}

export const isWinston = (value: unknown): value is Winston => hasMethods(value, "createLogger", "format");

export const isContainer = (value: unknown): value is Container =>
  hasMethods(value, "add", "get", "has") && (value as Container).loggers instanceof Map;

/** Whether this is a logger, or the prototype of loggers. */
export function isLogger(value: unknown): value is WinstonLogger {
  return hasMethods(value, "log", "write", "pipe", "push", "_transform", "_final", "isLevelEnabled");
}

/** The nearest object in the chain of prototypes that has this property as its own. */
export function ownerOf<T extends object>(object: T, key: string): T {
  let owner = object;
  while (owner !== null && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  return owner ?? object;
}

/** A child logger is an object whose prototype is its parent; only the first of the line is a stream. */
export const rootOf = (logger: WinstonLogger): WinstonLogger => ownerOf(logger, "_writableState");
