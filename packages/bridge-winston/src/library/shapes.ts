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

export interface Format {
  readonly options?: Record<string, unknown>;
  /** Gives something falsy to filter the call out. */
  transform(info: Info, options: unknown): Info | false | undefined;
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
  write(info: Info, ...rest: unknown[]): boolean;
  _write(info: Info, encoding: unknown, callback: Callback): void;
  _writev?(writes: { readonly chunk: Info }[], callback: Callback): void;
  _accept?(write: unknown): boolean;
  listenerCount(event: string): number;
  emit(event: string, ...values: unknown[]): boolean;
}

export interface WinstonLogger {
  readonly format: Format;
  readonly level: string;
  readonly levels: Record<string, number>;
  readonly silent?: boolean;
  readonly defaultMeta?: Record<string, unknown> | null;
  readonly transports: Transport[];
  readonly _readableState: { readonly length: number };
  readonly _writableState: {
    readonly length: number;
    readonly ended: boolean;
    readonly needDrain: boolean;
    sync: boolean;
  };
  isLevelEnabled(level: string): boolean;
  write(info: Info, ...rest: unknown[]): boolean;
  push(info: Info): boolean;
  pipe(transport: Transport, ...rest: unknown[]): unknown;
  _transform(info: Info, encoding: unknown, callback: Callback): void;
  _final(callback: Callback): void;
  emit(event: string, ...values: unknown[]): boolean;
  listenerCount(event: string): number;
}

/** Holds loggers by category, as `winston.loggers` does. */
export interface Container {
  readonly loggers: Map<unknown, WinstonLogger>;
  add(id: unknown, ...rest: unknown[]): WinstonLogger;
}

export function hasMethods(value: unknown, ...names: string[]): boolean {
  return names.every((name) => typeof (value as Record<string, unknown> | undefined)?.[name] === "function");
}

/** Whether this is a logger, or the prototype of loggers. */
export function isLogger(value: unknown): value is WinstonLogger {
  return hasMethods(value, "log", "write", "pipe", "push", "_transform", "_final", "isLevelEnabled");
}

/** The nearest object in the chain of prototypes that has this property as its own. */
export function ownerOf(logger: WinstonLogger, key: string): WinstonLogger {
  let owner = logger;
  while (owner !== null && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  return owner ?? logger;
}

/** A child logger is an object whose prototype is its parent; only the first of the line is a stream. */
export const rootOf = (logger: WinstonLogger): WinstonLogger => ownerOf(logger, "_writableState");
