import { singleLine } from "../text/terminal-text.ts";

/** Where something stands in a configuration. An object has no file or line. */
export interface ConfigurationLocation {
  readonly file?: string;
  readonly line?: number;
  readonly key?: string;
}

const MAX_KEY_SHOWN = 200;

/** A mistake in a configuration. Its message is one line: `file:line: key: reason`. */
export class ConfigurationError extends Error {
  override name = "ConfigurationError";
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly key: string | undefined;
  /** The message without the place. */
  readonly reason: string;

  constructor({ file, line, key }: ConfigurationLocation, reason: string, options?: ErrorOptions) {
    const where = line === undefined ? file : `${file ?? "configuration"}:${line}`;
    super(singleLine([where, key?.slice(0, MAX_KEY_SHOWN), reason].filter(Boolean).join(": ")), options);
    this.file = file;
    this.line = line;
    this.key = key;
    this.reason = reason;
  }
}
