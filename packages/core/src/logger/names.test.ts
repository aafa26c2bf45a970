import { expect, test } from "vitest";
import { loggerNameOf } from "./names.ts";

test("a library's name with a final colon does not displace the logger of the name without", () => {
  expect(["app:db", "app:", "app", ":"].map(loggerNameOf)).toEqual(["app.db", "app", "app", "."]);
});
