import { expect, test } from "vitest";
import { jsonLines, runModule } from "../../../../test/support/process.ts";

test("a word in the text does not hide an error with its stack among the debug lines", async () => {
  const { stdout } = await runModule(`
    import { consoleBinder } from "@logweave/bridge-stdio";
    import { consoleSink, JsonRenderer } from "@logweave/core";
    consoleBinder(null, consoleSink(new JsonRenderer()), { parse: true }).bind();
    const error = new TypeError("no cart");
    console.error("Debug:", "internal, implementation, error", "\\n    " + error.stack);
    console.error("DEBUG failed", error);
    console.error("WARN retrying", error);
    console.error("DEBUG connecting");
    console.log("DEBUG ignored", error);`);
  expect(jsonLines(stdout).map(({ level }) => level)).toEqual(["SEVERE", "SEVERE", "WARNING", "FINE", "FINE"]);
});
