import { levelWord } from "../event/levels.ts";

/** What a program that relays another's output has put in front of a line. */
export interface LauncherTag {
  /** The name of the relayed program, or "" if there is only a time. */
  readonly name: string;
  readonly time: string | undefined;
  /** The line as that program printed it. */
  readonly rest: string;
  /** No logger and no sentence starts like this. */
  readonly certain: boolean;
  /** A logger may write its own name in this way, so it is the name of a line that has no other. */
  readonly mayBeLogger: boolean;
}

const TAG = new RegExp(
  `^(?:${[
    // pm2 and Docker Compose
    String.raw`(\d{1,4}\|[\w.@/-]{1,60}|[\w.-]{1,80}[-_]\d{1,3}(?= ))\s{0,60}\|`,
    // foreman and its like
    String.raw`([A-Za-z][\w.-]{0,80}) {1,60}\|`,
    // concurrently and kubectl --prefix
    String.raw`\[(\d{1,2}|[A-Za-z@][\w@./:-]{0,120})\]`,
    // turbo and lerna
    String.raw`([a-z@][\w@./-]{0,80}:[a-z][\w:-]{0,40}):`,
    // kubectl --timestamps, pm2 --time and the files of container runtimes
    String.raw`(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:\d\d)?)(?::| (stdout|stderr) [FP])?`,
  ].join("|")})(?: |$)`,
);

/** Splits such a tag from a line, if it seems to have one. */
export function launcherTag(line: string): LauncherTag | undefined {
  const match = TAG.exec(line);
  if (match === null) return undefined;
  const [, certain, bar, bracket, task, time, stream] = match;
  const name = certain ?? bar ?? bracket ?? task ?? stream ?? "";
  if (levelWord(name)?.ambiguous === false) return undefined;
  const mayBeLogger = /^\D/.test(bar ?? bracket ?? "");
  return { name, time, mayBeLogger, rest: line.slice(match[0].length), certain: (certain ?? stream) !== undefined };
}
