import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, it } from "vitest";
import { blocksOf } from "../../test/support/markdown.mjs";
import { command, jsonLines, lines, project, root, run, start } from "../../test/support/process.ts";

const app = join(root, "examples/demo/app.mjs");

describe("the demo", () => {
  it("has each event once and in order, with its level, logger, source, fields and error", async () => {
    const { stdout, stderr, status } = await run(["examples/demo/start.mjs", "--format", "json"]);
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
    const record = (level: string, logger: string, source: string, msg: unknown, more = {}) => ({
      level,
      logger,
      source,
      msg,
      ...more,
    });
    const router = (msg: string) => record("FINE", "express.router", "debug", msg);
    const pino = (msg: unknown, more = {}) => record("INFO", "pino", "pino", msg, more);
    expect(jsonLines(stdout)).toMatchObject([
      router("use '/' query"),
      router("use '/' expressInit"),
      pino(expect.stringContaining("Server listening at")),
      record("FINE", "socket.io.namespace", "debug", "adding socket to nsp /"),
      pino("incoming request", { reqId: "req-1", req: { method: "POST", url: "/orders/teapot" } }),
      router("dispatching GET /stock/teapot"),
      router("query  : /stock/teapot"),
      router("expressInit  : /stock/teapot"),
      record("WARNING", "warehouse", "log4js", "only 2 left of teapot"),
      record("INFO", "payments", "winston", "card charged", { sku: "teapot", cents: 1250 }),
      pino("request completed", { reqId: "req-1", res: { statusCode: 201 } }),
      record("INFO", "console", "console", "sold a teapot"),
      pino("incoming request", { reqId: "req-2" }),
      record("SEVERE", "payments", "winston", "order failed", {
        sku: "piano",
        err: { message: "payment declined", stack: expect.stringContaining("app.mjs"), cause: { name: "RangeError" } },
      }),
      pino("request completed", { reqId: "req-2", res: { statusCode: 402 } }),
      record("INFO", "stdout", "stdout", "shop closed"),
    ]);
  });

  it.each([
    ["plain", ["--plain"]],
    ["merged", ["--format", "pretty"]],
  ])("prints the %s lines that the README shows", async (info, flags) => {
    const shown = blocksOf(readFileSync(join(root, "README.md"), "utf8")).filter((block) => block.info === info);
    const { stdout, stderr } = await run(["examples/demo/start.mjs", ...flags]);
    const timeless = (text: string) => stripVTControlCharacters(text).replace(/\w{3}, .* GMT|[\d:.T-]{12,}/g, "");
    for (const part of lines(shown[0].text).flatMap((line) => timeless(line).split("…"))) {
      expect(timeless(stdout + stderr)).toContain(part);
    }
  });

  it("changes levels while it runs, by an edit of its file and by the command", async () => {
    const file = join(project({ "logging.properties": "pino.level=INFO\n" }), "logging.properties");
    const child = start([command, "run", "--config", file, "--control", app, "--serve"]);
    const output = createInterface(child.stdout)[Symbol.asyncIterator]();
    /** The loggers and levels heard up to this logger's next record at this level. */
    const until = async (wanted: string) => {
      const heard: string[] = [];
      while (heard.at(-1) !== wanted) {
        const { logger, level } = JSON.parse((await output.next()).value);
        heard.push(`${logger} ${level}`);
      }
      return heard;
    };
    expect((await until("payments SEVERE")).filter((entry) => entry.endsWith("FINE"))).toEqual([]);
    writeFileSync(file, "warehouse.level=FINE\n");
    expect(await until("warehouse FINE")).not.toContain("express.router FINE");
    expect(await run([command, "level", String(child.pid), "express.router=FINE"])).toMatchObject({ status: 0 });
    await until("express.router FINE");
  });
});
