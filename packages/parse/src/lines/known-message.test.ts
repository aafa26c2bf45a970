import { expect, test } from "vitest";
import { parseLine } from "./parse-line.ts";

test("lines of one template each keep their own text before the message", () => {
  const lines = ["10:00:01 info [job 17] paid", "10:00:02 info [job 17] paid", "10:00:03 info [job 18] paid"];
  const messages = lines.map((line) => parseLine(line, undefined, { level: "info", message: "paid" }).message);
  expect(messages).toEqual(["[job 17] paid", "[job 17] paid", "[job 18] paid"]);
});
