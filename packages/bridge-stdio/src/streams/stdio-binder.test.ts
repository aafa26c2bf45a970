import { Level } from "@logweave/core";
import { checkBridge } from "@logweave/core/testing";
import { describe, expect, it } from "vitest";
import { jsonLines, lines, runModule } from "../../../../test/support/process.ts";
import { stdioBinder } from "../index.ts";

const imports = `
  import { consoleSink, JsonRenderer, message, TextRenderer, writerSink } from "@logweave/core";
  import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
  import fs from "node:fs";
  const json = consoleSink(new JsonRenderer());
  const bind = (encoding) => stdioBinder(encoding, json).bind();`;

async function captured(program: string) {
  const { stdout, stderr, status } = await runModule(imports + program);
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  return jsonLines(stdout).map(({ source, level, msg }) => `${source} ${level} ${msg}`);
}

describe("stdioBinder", () => {
  it("keeps the six rules", () =>
    checkBridge({
      source: "stdout",
      levels: [Level.INFO],
      lacks: ["names", "fields", "errors", "threshold", "redaction"],
      binder: (level, sink) => stdioBinder("utf8", sink, { level }),
      createLogger: () => (call) => process.stdout.write(`${call.message}\n`),
    }));

  it("merges both streams with a sink's own records", async () => {
    const { stdout } = await runModule(`${imports}
      const sink = consoleSink(new TextRenderer());
      stdioBinder("utf8", sink).bind();
      sink.log(message("message"));
      console.log("message");
      console.error("message");`);
    expect(stdout).toBe("message\n[stdout] message\n[stderr] message\n");
  });

  it("calls a write's callback once, in second or third place", async () => {
    expect(
      await captured(`bind();
        let calls = 0;
        process.stdout.write("a\\n", () => calls++);
        console.log("b");
        await new Promise((done) => process.stderr.write("bye\\n", "utf8", done));
        console.log("calls", calls);`),
    ).toEqual(["stdout INFO a", "stdout INFO b", "stderr WARNING bye", "stdout INFO calls 1"]);
  });

  it("joins characters and lines that are split between writes, in any encoding", async () => {
    expect(
      await captured(`bind();
        for (const byte of Buffer.from("né☃\\r\\nx")) process.stdout.write(Uint8Array.of(byte));
        process.stdout.write("790a0a", "hex");
        bind("latin1");
        process.stdout.write(Buffer.from([0xe9, 10]));
        process.stdout.write("no end");
        process.exit();`),
    ).toEqual(["né☃", "xy", "", "é", "no end"].map((text) => `stdout INFO ${text}`));
  });

  it("catches a write taken before binding, corked writes, pipes and end(text)", async () => {
    expect(
      await captured(`
        import { Readable } from "node:stream";
        import { once } from "node:events";
        const early = process.stdout.write.bind(process.stdout);
        bind();
        early("early\\n");
        process.stdout.cork(); early("one\\n"); early("two\\n"); process.stdout.uncork();
        const source = Readable.from(["pi", "ped\\n"]);
        source.pipe(process.stdout);
        await once(source, "end");
        process.stderr.end("last\\n");`),
    ).toEqual([...["early", "one", "two", "piped"].map((text) => `stdout INFO ${text}`), "stderr WARNING last"]);
  });

  it("passes on an unfinished line after a pause, and at unbinding", async () => {
    const { stdout } = await runModule(`${imports}
      const alive = setInterval(() => {}, 1000);
      const seen = [];
      let wake;
      const binding = stdioBinder("utf8", { log: (record) => (seen.push(record.content), wake()) }).bind();
      process.stdout.write("Name: ");
      await new Promise((done) => (wake = done));
      process.stdout.write("rest");
      binding.unbind();
      clearInterval(alive);
      console.log(seen.join("|"), Object.hasOwn(process.stdout, "write"));`);
    expect(stdout).toBe("Name: |rest false\n");
  });

  it("leaves writes to the descriptor untouched, and an earlier pino logger's to the pino binder", async () => {
    const { stdout } = await runModule(`${imports}
      import { pinoBinder } from "@logweave/bridge-pino";
      import pino from "pino";
      const early = pino();
      bind();
      pinoBinder(undefined, json).bind();
      fs.writeSync(1, "raw\\n");
      early.info("captured");`);
    expect(lines(stdout)).toEqual(["raw", expect.stringContaining('"source":"pino","msg":"captured"')]);
  });

  it("does not capture a sink that prints, even when the stream queues its text", async () => {
    const { stdout } = await runModule(`${imports}
      const early = process.stdout.write.bind(process.stdout);
      const sink = { log: (record) => console.log("seen " + record.content.slice(0, 9) + ".".repeat(record.content.length)) };
      stdioBinder("utf8", sink).bind();
      consoleBinder(undefined, sink).bind();
      console.log("a");
      early("b\\n");
      process.stdout.cork(); early("c\\n"); early("d\\n"); process.stdout.uncork();
      console.log("e".repeat(900_000));
      console.log("f");`);
    const shown = lines(stdout).map((line) => line.replace(/\.+$/, ""));
    expect(shown).toEqual(["a", "b", "c", "d", "eeeeeeeee", "f"].map((text) => `seen ${text}`));
  });

  it("does not capture a writerSink on stderr", async () => {
    const { stderr } = await runModule(
      `${imports} stdioBinder("utf8", writerSink(process.stderr)).bind(); console.log("x");`,
    );
    expect(stderr).toBe("[stdout] x\n");
  });

  it("leaves a wrong chunk to the stream's own error", async () => {
    const program = "bind(); try { process.stdout.write(5); } catch (error) { console.log(error.code); }";
    expect(await captured(program)).toEqual(["stdout INFO ERR_INVALID_ARG_TYPE"]);
  });

  it("refuses wrong arguments at set-up", () => {
    expect(() => stdioBinder("utf9" as never)).toThrow(/encoding.*utf9/);
    expect(() => stdioBinder({ log() {} } as never)).toThrow(/encoding first.*then the sink/);
    expect(() => stdioBinder("utf8", {} as never)).toThrow(/needs a sink/);
    expect(() => stdioBinder("utf8", undefined, { levels: { stderr: "LOUD" } })).toThrow(/stderr.*LOUD/);
  });
});
