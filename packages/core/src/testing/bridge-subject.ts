import type { Sink } from "../delivery/sink.ts";
import type { Binder } from "../process/binding.ts";
import type { Fields } from "../record/fields.ts";
import type { Level } from "../record/level.ts";

/** One call that the kit wants made on the library's logger. */
export interface LibraryCall {
  readonly level: Level;
  /** To be logged as it is, not as a pattern. */
  readonly message: string;
  readonly fields?: Fields;
  readonly error?: Error;
}

/** How the kit wants a logger of the library set up. It must print to stdout or stderr. */
export interface LibrarySetup {
  /** Its name, with `:` between the parts. */
  readonly name: string;
  /** The least level that the library lets through: one of the subject's levels, or OFF. */
  readonly threshold: Level;
  /** If set, the library's own redaction, masking or filter must keep the field of this name from the output. */
  readonly redact?: string;
  /**
   * If set, the logger does not print, but hands each line to this function through a destination of the application's
   * own, such as a stream or a transport. The function masks the line and prints it. A subject may ignore this.
   */
  readonly destination?: (line: string) => void;
}

/** A bridge under test, and a way to use its library. */
export interface BridgeSubject {
  /** The `source` of its records. */
  readonly source: string;
  /** Makes the binder that is to be checked. */
  binder(level?: Level, sink?: Sink): Binder;
  /** Makes a logger of the library, and returns a function that logs through it. */
  createLogger(setup: LibrarySetup): (call: LibraryCall) => void;
  /** The levels that the library can log at, least severe first. FINE, INFO and SEVERE by default. */
  readonly levels?: readonly Level[];
  /** What the library has no notion of; those checks are left out. */
  readonly lacks?: readonly ("names" | "fields" | "errors" | "threshold" | "redaction")[];
  /** Switching a logger on in the library counts as setting its level, as DEBUG does, so the root's is no floor. */
  readonly ignoresRootLevel?: boolean;
}
