import { LogRecord } from "@logweave/core";
import { expect, test } from "vitest";
import { type Request, readRequest } from "./request.ts";

test.each([
  [["--since", "soon"], '--since: "soon" is no time'],
  [["--since", "5"], "is no time"],
  [["--since", "1h", "--until", "2h"], "--since must be earlier"],
  [["--level", "loud"], '--level: Bad level "loud"'],
  [["--pattern", "x"], "--pattern needs a named group"],
  [["--format", "yaml"], 'Unknown format "yaml"'],
  [["--view", "--format", "json"], "takes no --format"],
  [["-", "-"], "only once"],
])("refuses %j", (args, problem) => {
  expect(() => readRequest(args)).toThrow(problem);
});

test.each(["90m", "1h30m", "1.5 hours ago", "-5400s"])("--since %s counts back from now", (since) => {
  const { wanted } = readRequest(["--since", since]) as Request;
  const ago = (minutes: number) => wanted({ record: new LogRecord("INFO", ""), millis: Date.now() - minutes * 60_000 });
  expect([ago(85), ago(95)]).toEqual([true, false]);
});
