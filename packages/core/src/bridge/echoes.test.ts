import { expect, it } from "vitest";
import { LogRecord } from "../record/log-record.ts";
import { echoDetector } from "./echoes.ts";

function cut(lines: string[], source = "stdout"): boolean[] {
  const isEcho = echoDetector();
  return lines.map((line) => isEcho(new LogRecord("INFO", line, { source })));
}

function rounds(layout: (text: string, round: number) => string): string[] {
  let text = "paid";
  return [1, 2, 3, 4].map((round) => {
    text = layout(text, round);
    return text;
  });
}

it.each<[string, Parameters<typeof rounds>[0]]>([
  ["JSON", (message) => JSON.stringify({ level: "info", message })],
  ["a coloured line with the time", (text, round) => `\x1b[32m[03:04:0${round}] INFO\x1b[39m - ${text}`],
])("knows the fourth round of %s", (_, layout) => {
  expect(cut(rounds(layout))).toEqual([false, false, false, true]);
  expect(cut(rounds(layout), "pino")).not.toContain(true);
});

it("takes no repeated line, repetitive line or progress bar for a loop", () => {
  const bar = Array.from({ length: 30 }, (_, index) => "x".repeat(index));
  expect(cut([...Array(10).fill("tick"), "null ".repeat(9), "null ".repeat(9), ...bar])).not.toContain(true);
});
