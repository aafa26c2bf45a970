import type { LogRecord } from "../record/log-record.ts";
import { formatPattern } from "./message-format.ts";
import { fillPrintf, isPrintf } from "./printf.ts";

type Show = (value: unknown) => string;

/** A record's pattern with its parameters filled in, in the record's style. `show` prints whatever is not a string. */
export function fillPattern(pattern: string, { parameters = [], patternStyle }: LogRecord, show: Show): string {
  const isJavaScript = patternStyle === "javascript" && parameters.length > 0;
  if (isJavaScript && isPrintf(pattern)) return fillPrintf(pattern, parameters, show);
  return formatPattern(pattern, parameters, show, isJavaScript);
}

/** Like {@link fillPattern}, and the parameters that the pattern does not mention follow it, as in console.log. */
export function fillMessage(pattern: string, record: LogRecord, show: Show): string {
  const { parameters = [], patternStyle } = record;
  const text = fillPattern(pattern, record, show);
  if (patternStyle === "javascript" && isPrintf(pattern)) return text;
  const used = new Set(text === pattern ? [] : Array.from(pattern.matchAll(/\{(\d+)/g), (match) => Number(match[1])));
  const unused = parameters.filter((_, index) => !used.has(index)).map((value) => show(value));
  return (text === "" ? unused : [text, ...unused]).join(" ");
}
