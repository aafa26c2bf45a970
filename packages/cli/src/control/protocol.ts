// A connection carries one line of JSON each way.

export const MAX_REQUEST_LENGTH: number = 64 * 1024;
export const MAX_LISTED = 10_000;
/** How long either side waits for the other. */
export const TIMEOUT_MILLIS = 10_000;

/** Levels to set, all or none; null to inherit. With none, every logger is listed. */
export interface Request {
  readonly set: readonly (readonly [name: string, level: string | null])[];
}

export interface Row {
  readonly name: string;
  readonly level: string;
  readonly inherited: boolean;
}

export type Reply =
  | { readonly loggers: readonly Row[]; readonly omitted: number }
  /** `usage` is for a request that was wrong in itself. */
  | { readonly error: string; readonly usage: boolean };
