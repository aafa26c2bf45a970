import { warn } from "../process/faults.ts";

/**
 * The marker for a value that a record leaves out because its library would not have printed it: `[withheld]`, or
 * `[withheld: what]`. The first call prints one line that names `--whole`.
 */
export function withheld(what?: string): string {
  warn("[withheld] marks what a logging library would not have printed; --whole, or a binder's option whole, shows it");
  return what ? `[withheld: ${what}]` : "[withheld]";
}
