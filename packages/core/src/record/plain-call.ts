import type { Fields } from "./fields.ts";
import type { Level } from "./level.ts";

/** A child logger's fields, which never change, with a place for a renderer to keep what it has made of them. */
export interface ChildBindings {
  readonly fields: Fields;
  rendered?: unknown;
}

/** A logging call with a finished message, on its way to a renderer without a record. See logger/fast-path.ts. */
export interface PlainCall {
  readonly level: Level;
  readonly millis: number;
  readonly loggerName: string | undefined;
  readonly message: string;
  readonly bound: ChildBindings | undefined;
  /** The caller's own object, not a copy. These win over the bound fields. */
  readonly fields: Fields | undefined;
  readonly thrown: Error | undefined;
}

/** Logs a call of a level method, or returns false, having done nothing, if the call needs a record. */
export interface FastPath {
  take(
    child: (ChildBindings & { serializers: unknown }) | undefined,
    level: Level,
    first: unknown,
    details: unknown[],
  ): boolean;
}
