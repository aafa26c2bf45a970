import { shared } from "../process/shared.ts";
import type { Caller } from "./caller.ts";
import type { Fields } from "./fields.ts";
import type { LogRecord, ResourceBundle } from "./log-record.ts";
import type { FastPath } from "./plain-call.ts";

/**
 * What core's main entry adds to the loggers when it is loaded. The small entry reaches these parts only from here,
 * so a library's bundle leaves them out. They are shared, so the loggers of such a bundle gain them too.
 */
export interface MainEntry {
  /** Reads the configuration that the environment names. */
  startUp?: () => void;
  /** Prints a record that no handler is configured for. */
  printUnconfigured?: (record: LogRecord) => void;
  /** Takes a logger's node, and gives a faster way for its usual calls, if there is one. */
  fastPathFor?: (node: never) => FastPath | undefined;
  getBundle?: (name: string) => ResourceBundle;
  /** Lets a level's number be written in the digits of any script. */
  asciiDigits?: (text: string) => string;
  /** Takes a logger, and a value that is assigned to its `level`. True if it has dealt with that. */
  keepAsOwnLevel?: (logger: never, value: unknown) => boolean;
  inferCaller?: (entry: ((...args: never[]) => void) | undefined) => Caller;
  /** Adds the fields of the context and the active span. `withContext` sets it too, so it works in the small entry. */
  inContext?: (fields: Fields | undefined) => Fields | undefined;
}

let cached: MainEntry | undefined;

export function mainEntry(): MainEntry {
  cached ??= shared<MainEntry>("mainEntry", () => ({}));
  return cached;
}
