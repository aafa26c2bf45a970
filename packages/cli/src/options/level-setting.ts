import { loggerNameOf } from "@logweave/core/internal";

/** Splits `[NAME=]LEVEL`; the root's name is "". A `:` in the name is read as `.`, as in the names that bridges meet. */
export function splitLevelSetting(setting: string): [name: string, level: string] {
  const at = setting.lastIndexOf("=");
  const name = loggerNameOf(setting.slice(0, Math.max(at, 0)).trim());
  // DEBUG's habit of a final wildcard says what the tree does anyway.
  return [name.replace(/(^|\.)\*$/, ""), setting.slice(at + 1)];
}
