import { warn } from "../process/faults.ts";
import { host } from "../process/host.ts";
import { mainEntry } from "../record/main-entry.ts";

const VARIABLES = ["LOGWEAVE_CONFIG", "LOGWEAVE_CONFIG_MODULE", "LOGWEAVE_MANAGER"];

let tried = false;

/**
 * A loggified program may import nothing of logweave but this runtime, which cannot read a configuration. If the
 * environment names one, this loads core's main entry, in a way that bundlers do not follow.
 */
export function loadMainEntryIfAsked(): void {
  const node = host();
  if (tried || node === undefined || mainEntry().startUp !== undefined) return;
  tried = true;
  let variable: string | undefined;
  try {
    variable = VARIABLES.find((name) => node.env[name]);
    if (variable === undefined) return;
    node.getBuiltinModule("node:module").createRequire(import.meta.url ?? node.argv[1])("@logweave/core");
  } catch {
    // A bundle may still hold the main entry, and load it after this file.
    setTimeout(() => {
      if (variable === undefined || mainEntry().startUp !== undefined) return;
      warn(`${variable} is not read: import "@logweave/core" in the application, or install it beside the bundle`);
    });
  }
}
