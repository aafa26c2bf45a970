import type { ResourceBundle } from "../record/log-record.ts";

/** Finds a resource bundle by name. Throws if there is none. */
export function loadBundle(name: string): ResourceBundle {
  throw new Error(`Can't find resource bundle ${name}`);
}
