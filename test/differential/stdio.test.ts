import { expect, it } from "vitest";
import { expectNoWorse } from "./harness.ts";

it("delivers each printed event once, and keeps the exit status", async () => {
  const { records } = await expectNoWorse({
    files: {
      "app.cjs": `
        console.log("event-1");
        process.stderr.write("event-2\\n");
        require("./received.cjs")(new Error("kept"));
        process.exitCode = 3;`,
    },
  });
  expect(records.map(({ msg }) => msg)).toEqual(["event-1", "event-2"]);
});
