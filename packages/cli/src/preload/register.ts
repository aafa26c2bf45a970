import { restoreVariables } from "./descendants.ts";
import { preload } from "./preload.ts";
import { roleOfThread } from "./role.ts";

/** The work of the preload. `url` is the address that it was imported by, which may carry the options. */
export function register(url: string): void {
  restoreVariables(url);
  preload(roleOfThread());
}
