import { host } from "../process/host.ts";

/** A failure inside logging, logged in place of what could not be rendered. */
export class LogweaveError extends Error {
  override name = "LogweaveError";
}

let isNativeError: ((value: unknown) => boolean) | undefined;

/** Whether the value is an error, of any realm. Never throws. */
export function isError(value: unknown): value is Error {
  if (typeof value !== "object" || value === null) return false;
  try {
    if (value instanceof Error) return true;
    isNativeError ??=
      (Error as { isError?: (value: unknown) => boolean }).isError ??
      host()?.getBuiltinModule("node:util").types.isNativeError ??
      (() => false);
    return isNativeError(value);
  } catch {
    return false;
  }
}

const STANDARD_KEYS = new Set(["name", "message", "stack", "cause", "errors"]);

/** An error's own enumerable keys, beside name, message, stack, cause and errors. */
export function extraKeys(error: Error): string[] {
  return Object.keys(error).filter((key) => !STANDARD_KEYS.has(key));
}
