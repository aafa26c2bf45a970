import { addField, type Draft, draftOf } from "../event/event.ts";
import { matchAt } from "../event/sticky.ts";
import { objectAt, scalarOf, stringEnd, unquote } from "./literal.ts";
import { objectEvent } from "./object-event.ts";
import { ownLogfmtEvent } from "./own-logfmt.ts";

const KEY = /([^\s="'`(){}[\],;?&<>!+*-][^\s="'`(){}[\],;?&<>!]{0,199})=(?!=)/y;
const WORD = /\S*/y;
const SPACE = /\s*/y;
/** Values that open a quote or brace and never close it. Each costs a scan of the line, so only a few are tried. */
const MAX_UNCLOSED = 8;

/** The `key=value` pairs that a line ends with, and the index of the first. */
export function trailingPairs(line: string): { start: number; pairs: Record<string, unknown> } | undefined {
  if (!line.includes("=")) return undefined;
  let run: Draft | undefined;
  let start = 0;
  let unclosed = 0;
  for (let index = skip(SPACE, line, 0); index < line.length; index = skip(SPACE, line, index)) {
    const key = matchAt(KEY, line, index);
    const found = key === null ? undefined : valueAt(line, KEY.lastIndex);
    if (key === null || found === undefined) {
      if (key !== null && ++unclosed > MAX_UNCLOSED) return undefined;
      run = undefined;
      index = skip(WORD, line, index);
      continue;
    }
    if (run === undefined) [run, start] = [draftOf(""), index];
    addField(run, key[1] as string, found.value);
    index = found.end;
  }
  return run?.fields === undefined ? undefined : { start, pairs: run.fields };
}

function skip(pattern: RegExp, line: string, index: number): number {
  pattern.lastIndex = index;
  pattern.test(line);
  return pattern.lastIndex;
}

function valueAt(line: string, start: number): { value: unknown; end: number } | undefined {
  const first = line.charAt(start);
  const endsWord = (end: number): boolean => end >= 0 && skip(WORD, line, end) === end;
  if (first === '"' || first === "'") {
    const end = stringEnd(line, start);
    return endsWord(end) ? { value: unquote(line, start, end), end } : undefined;
  }
  if (first === "{") {
    const object = objectAt(line, start);
    return object !== undefined && endsWord(object.end) ? object : undefined;
  }
  const end = skip(WORD, line, start);
  return { value: scalarOf(line.slice(start, end)), end };
}

/** The event of a line that has nothing but pairs, if one of them is a level, or a message beside other pairs. */
export function logfmtEvent(line: string, knownName?: string): Draft | undefined {
  if (matchAt(KEY, line, 0) === null) return undefined;
  const own = knownName === undefined ? ownLogfmtEvent(line) : undefined;
  if (own !== undefined) return own;
  const found = trailingPairs(line);
  if (found === undefined || found.start > 0 || Object.keys(found.pairs).length < 2) return undefined;
  const { pairs } = found;
  // A message is text even if it looks like a number. Heroku calls the level `at`.
  for (const key of ["msg", "message", "logger"])
    if (key in pairs && typeof pairs[key] !== "object") pairs[key] = String(pairs[key]);
  const { at, ...others } = pairs;
  const isHeroku = !("level" in pairs) && typeof at === "string" && /^(?:info|warn(?:ing)?|error)$/.test(at);
  const event = objectEvent(isHeroku ? { level: at, ...others } : pairs, knownName);
  return event.level === undefined && event.message === "" ? undefined : event;
}
