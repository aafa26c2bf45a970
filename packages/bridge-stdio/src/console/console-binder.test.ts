import { checkBridge } from "@logweave/core/testing";
import { describe, expect, it } from "vitest";
import { jsonLines, runModule } from "../../../../test/support/process.ts";
import { consoleBinder } from "../index.ts";

async function captured(program: string) {
  const { stdout, stderr } = await runModule(`
    import { consoleSink, JsonRenderer } from "@logweave/core";
    import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
    const sink = consoleSink(new JsonRenderer());
    stdioBinder("utf8", sink).bind();
    const binding = consoleBinder(undefined, sink).bind();
    ${program}`);
  expect(stderr).toBe("");
  return jsonLines(stdout);
}

describe("consoleBinder", () => {
  it("keeps the six rules", () =>
    checkBridge({
      source: "console",
      lacks: ["names", "fields", "threshold", "redaction"],
      binder: consoleBinder,
      createLogger:
        () =>
        ({ level, message, error }) =>
          console[level.name === "FINE" ? "debug" : level.name === "INFO" ? "info" : "error"](
            ...(error ? [message, error] : [message]),
          ),
    }));

  it("gives one record a call, at the method's level", async () => {
    const records = await captured(`
      import { warn } from "node:console";
      console.log("%s has %d", "cart", 2, { a: 1 });
      console.info("i"); console.debug("d"); warn("w"); console.error("e"); console.trace("t");
      console.dir({ a: { b: 1 } }, { depth: 0 }); console.assert(false, "x"); console.count(); console.log();`);
    expect(records.map(({ level, msg }) => `${level} ${msg}`)).toEqual([
      "INFO cart has 2 { a: 1 }",
      "INFO i",
      "FINE d",
      "WARNING w",
      "SEVERE e",
      "FINEST t",
      "INFO { a: [Object] }",
      "WARNING Assertion failed: x",
      "INFO default: 1",
      "INFO ",
    ]);
    expect(new Set(records.map(({ source }) => source))).toEqual(new Set(["console"]));
    expect(records[5].err.stack).toMatch(/^Trace: t\n +at .*main\.mjs/);
  });

  it("keeps a text of several lines exactly", async () => {
    const text = "```js\nconst a = '%s {0} 100%%';\n```\n\n```sh\nls\n```";
    expect((await captured(`console.log(${JSON.stringify(text)})`)).map(({ msg }) => msg)).toEqual([text]);
  });

  it("comes after the unfinished line of its own stream, and does not cut the other's", async () => {
    const records = await captured(`
      process.stdout.write("working... "); console.warn("slow"); process.stdout.write("still... "); console.log("done");`);
    expect(records.map(({ msg }) => msg)).toEqual(["slow", "working... still... ", "done"]);
  });

  it("says where the options belong", () => {
    const options = { levels: { log: "FINE" } } as never;
    expect(() => consoleBinder(options)).toThrow("consoleBinder takes its options third");
    expect(() => consoleBinder("INFO", options)).toThrow("consoleBinder takes its options third");
    expect(() => consoleBinder(null, null, null as never)).toThrow("consoleBinder needs an object of options");
  });

  it.each(["kept.push(text)", 'process.stdout.write("console.log\\n  " + text + "\\n")'])(
    "takes the call as it is from a test runner's console that does %s",
    async (body) => {
      const records = await captured(`
        binding.unbind();
        const kept = [];
        globalThis.console = { ...console, log: (text) => ${body} };
        consoleBinder(undefined, sink).bind();
        console.log("hello");`);
      expect(records).toMatchObject([{ source: "console", msg: "hello" }]);
    },
  );

  it("keeps an error whole", async () => {
    const [record] = await captured(`console.error("failed:", new TypeError("bad", { cause: new Error("root") }))`);
    expect(record).toMatchObject({ msg: "failed:", err: { name: "TypeError", cause: { message: "root" } } });
  });

  it("passes calls through a reference that outlives the binding", async () => {
    const records = await captured(`const { log } = console; binding.unbind(); log("late");`);
    expect(records).toMatchObject([{ source: "stdout", msg: "late" }]);
  });
});
