import { loggerNameOf } from "@logweave/core/internal";

/** Splits `[NAME=]LEVEL`; the root's name is "". A `:` in the name is read as `.`, as in the names that bridges meet. */
export function splitLevelSetting(setting: string): [name: string, level: string] {
  const at = setting.lastIndexOf("=");
  return [loggerNameOf(setting.slice(0, Math.max(at, 0)).trim()), setting.slice(at + 1)];
}
