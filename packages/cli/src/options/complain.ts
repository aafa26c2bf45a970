import { reasonOf, singleLine } from "@logweave/core/internal";

/** The exit status for a wrong command line or configuration. */
export const USAGE = 2;

/** Prints one line on stderr, below any bridge, and before the process can exit. */
export function complain(problem: unknown): void {
  process
    .getBuiltinModule("node:fs")
    .writeSync(2, `logweave: ${singleLine(reasonOf(problem).replace(/\s*\n\s*/g, " "))}\n`);
}

/** Complains of a command's arguments, without the advice on `--` that `parseArgs` adds. Gives the exit status. */
export function misused(command: string, problem: unknown): number {
  complain(`${reasonOf(problem).replace(/\. To specify .*/s, "")} (see logweave ${command} --help)`);
  return USAGE;
}
