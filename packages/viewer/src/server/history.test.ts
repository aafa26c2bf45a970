import { expect, it } from "vitest";
import { MAX_HISTORY_CHARACTERS } from "../protocol/feed.ts";
import { History } from "./history.ts";

it("keeps the latest entries, by number and by size", () => {
  const history = new History(5);
  for (let index = 0; index < 12; index++) history.add(`${index}`);
  expect([history.first, history.next, history.at(7), history.at(11)]).toEqual([7, 12, "7", "11"]);
  const third = "x".repeat(MAX_HISTORY_CHARACTERS / 3);
  for (let index = 0; index < 4; index++) history.add(third);
  expect([history.first, history.next]).toEqual([13, 16]);
});
