import type { Hello } from "../../protocol/feed.ts";

export type Folders = Hello["folders"];

/** Frames in a row: the application's own, or those of the packages named in `owners`. */
export interface Run {
  readonly lines: string[];
  readonly owners: string[];
}

const FRAME = /^\s+at /;
const PACKAGE = /^.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** The frames of a stack trace, with paths relative to the working directory. Text without frames is kept whole. */
export function stackRuns(stack: string, folders: Folders): Run[] {
  const lines = stack.split("\n");
  const start = lines.findIndex((line) => FRAME.test(line));
  const runs: Run[] = [];
  for (const line of lines.slice(Math.max(start, 0))) {
    const owner = FRAME.test(line) ? (PACKAGE.exec(line)?.[1] ?? /[( ](node):/.exec(line)?.[1]) : undefined;
    let run = runs.at(-1);
    if (run === undefined || (run.owners.length === 0) !== (owner === undefined)) {
      run = { lines: [], owners: [] };
      runs.push(run);
    }
    if (owner !== undefined && !run.owners.includes(owner)) run.owners.push(owner);
    const relative = (text: string, folder: string) => text.replace(`(${folder}`, "(").replace(` ${folder}`, " ");
    run.lines.push(folders.reduce(relative, line).trim());
  }
  return runs;
}
