// Python prints an exception's message last, so no frame shows where a message of several lines ends.
import { isPythonFrame } from "../stacks/shapes.ts";

/** Only this many last lines of a traceback are looked at. */
const MAX_LINES = 60;
const MAX_LENGTH = 2000;
/** The lines of a list or of a failed comparison, and what `assert`, numpy and pydantic add. */
const MARKED =
  /^(?:[-+?*] |\d{1,2}\. |assert |(?:Expected|Actual|Got|Received): |Mismatched |Max (?:abs|rel)|For further info)/;

const countOf = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** Whether something shows that a plain line goes on with the message of the exception that these lines end with. */
export function continuesException(all: readonly string[], line: string, gap: number): boolean {
  const lines = all.slice(-MAX_LINES).map((each) => each.slice(0, MAX_LENGTH));
  const frame = lines.findLastIndex(isPythonFrame);
  const start = lines.findIndex((each, index) => index > frame && /^\S/.test(each));
  if (frame < 0 || start < 0 || gap > 1) return false;
  const message = lines.slice(start);
  // The last frame quotes the `raise`, whose text may have its line breaks written out.
  const source = lines.slice(frame + 1, start).join("");
  if (/\braise /.test(source) && message.length + gap <= countOf(source, /\\n/g)) return true;
  if (gap > 0) return false;
  const text = message.join("\n");
  const isOpen = /[{[(,]$/.test(text.slice(-1)) && countOf(text, /[{[(]/g) > countOf(text, /[}\])]/g);
  return isOpen || MARKED.test(line) || (text.endsWith(":") && text.includes(" "));
}
