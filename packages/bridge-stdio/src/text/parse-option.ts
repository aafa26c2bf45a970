import { type ParseOptions, parseLine } from "@logweave/parse";

const DEFAULTS: ParseOptions = {};

/** Checks a binder's `parse` option at set-up. Gives undefined if text is not to be parsed. */
export function parseOptionsOf(caller: string, parse: boolean | ParseOptions = false): ParseOptions | undefined {
  if (typeof parse === "boolean") return parse ? DEFAULTS : undefined;
  try {
    parseLine("", parse);
  } catch (cause) {
    throw new TypeError((cause as Error).message.replace(/^parseLine/, `${caller}'s parse`), { cause });
  }
  return parse;
}
