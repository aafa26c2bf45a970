import { expect, test } from "vitest";
import type { ParsedEvent } from "../event/event.ts";
import { LineParser } from "./line-parser.ts";

const LINES = [
  "[worker] 12:00:01 a=1 a=2 a=3 ERROR [orders] payment declined a=4 order=7",
  "Error: declined",
  "    at pay (pay.js:1:1)",
  "WARN slow query ms=1250",
];

function eventsOf(lines: string[], peeking: boolean) {
  const events: ParsedEvent[] = [];
  const parser = new LineParser((event) => events.push(event), { wait: Infinity });
  for (const line of lines) {
    parser.write(`${line}\n`);
    if (peeking) parser.peek();
  }
  if (peeking) return [...events, ...parser.peek()];
  parser.flush();
  return events;
}

test.each([1, 2, 3, 4])("peek gives what flush would after %i lines, and changes nothing", (count) => {
  const expected = eventsOf(LINES.slice(0, count), false);
  expect(expected).toHaveLength(count < 4 ? 1 + Number(count === 2) : 2);
  expect(eventsOf(LINES.slice(0, count), true)).toEqual(expected);
});
