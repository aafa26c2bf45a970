import type { Sight } from "@logweave/core/internal";

export function jsonForm(value: object): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function" ? toJSON.call(value) : value;
}

/** For a call that has met no format but json() or simple(). */
export const PLAIN: Sight = { formOf: jsonForm, screened: false };
/** For a call that formats of the application's may have redacted. */
export const SCREENED: Sight = { formOf: jsonForm, screened: true };
