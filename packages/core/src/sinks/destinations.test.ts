import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { project, runModule } from "../../../../test/support/process.ts";
import { consoleSink, fileSink, JsonRenderer, message, PrettyRenderer, TextRenderer, writerSink } from "../index.ts";
import { checkSink } from "../testing.ts";

describe.each([new JsonRenderer(), new TextRenderer(), new PrettyRenderer()])(
  "with a $constructor.name",
  (renderer) => {
    it("fileSink keeps the rules of sinks", () =>
      checkSink(() => {
        const file = join(project(), "new", "folder", "app.log");
        return { sink: fileSink(file, renderer), output: () => readFileSync(file, "utf8") };
      }));

    it("writerSink keeps them, on a slow stream", () =>
      checkSink(() => {
        let text = "";
        const write = (chunk: Buffer, _: unknown, done: () => void) =>
          setImmediate(() => {
            text += chunk;
            done();
          });
        return { sink: writerSink(new Writable({ write, highWaterMark: 1 }), renderer), output: () => text };
      }));
  },
);

it("consoleSink keeps the rules of sinks", async () => {
  const { stderr, status } = await runModule(`
    import fs from "node:fs";
    import { consoleSink } from "@logweave/core";
    import { checkSink } from "@logweave/core/testing";
    let text;
    fs.writeSync = (fd, bytes, offset, length) => ((text += Buffer.from(bytes).subarray(offset, offset + length)), length);
    await checkSink(() => ((text = ""), { sink: consoleSink(), output: () => text }));`);
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
});

it("fileSink appends unless told not to, and takes a URL", () => {
  const file = join(project({ "a.log": "old\n" }), "a.log");
  const write = (sink: ReturnType<typeof fileSink>) => {
    sink.log(message("new"));
    sink.close?.();
    return readFileSync(file, "utf8");
  };
  expect(write(fileSink(pathToFileURL(file), new TextRenderer()))).toBe("old\nnew\n");
  expect(write(fileSink(file, new TextRenderer(), { append: false }))).toBe("new\n");
});

it("fileSink starts on a new line after one that a crash cut short", () => {
  const file = join(project({ "a.log": '{"msg":"to' }), "a.log");
  const sink = fileSink(file);
  sink.log(message("next"));
  sink.close?.();
  expect(readFileSync(file, "utf8")).toBe('{"msg":"to\n{"msg":"next"}\n');
});

it("a stream's failure is counted, and does not end the process", async () => {
  const { stderr, status } = await runModule(`
    import { Writable } from "node:stream";
    import { message, writerSink } from "@logweave/core";
    const sink = writerSink(new Writable({ write: (chunk, encoding, done) => done(new Error("broken")) }));
    sink.log(message("a"));
    sink.log(message("b"));
    await sink.close();`);
  expect(status).toBe(0);
  expect(stderr).toMatch(/a writer: broken\n.*a writer dropped 2 records\n$/s);
});

it("wrong arguments are named at set-up", () => {
  expect(() => fileSink(project())).toThrow(/^Cannot write to .*app: EISDIR/);
  expect(() => fileSink(project(), undefined, { apend: false } as never)).toThrow('has no option "apend"');
  expect(() => fileSink("")).toThrow(/needs the path/);
  expect(() => consoleSink(JsonRenderer as never)).toThrow(/without `new`/);
  expect(() => writerSink({} as never)).toThrow(/write\(text\)/);
});
