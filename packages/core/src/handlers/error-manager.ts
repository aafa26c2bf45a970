import { reasonOf, warn } from "../process/faults.ts";

/** Receives a Handler's faults, which are never thrown at the code that logs. This one prints each once, on stderr. */
export class ErrorManager {
  static readonly GENERIC_FAILURE = 0;
  static readonly WRITE_FAILURE = 1;
  static readonly FLUSH_FAILURE = 2;
  static readonly CLOSE_FAILURE = 3;
  static readonly OPEN_FAILURE = 4;
  static readonly FORMAT_FAILURE = 5;

  /** Called with what failed, the error if there is one, and one of this class's codes. */
  error(message: string | null, error: unknown, _code: number): void {
    warn([message, error === null || error === undefined ? null : reasonOf(error)].filter(Boolean).join(": "));
  }
}
