import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { type Options, project, root, runModule } from "../../../../test/support/process.ts";
import { collector } from "../../test/collector.ts";

function runWithSink(url: string, code: string, flushMillis = 60_000, options?: Options) {
  const source = `
    import { Logger } from "@logweave/core";
    import { otelSink } from "@logweave/otel";
    const sink = otelSink({ url: "${url}", flushMillis: ${flushMillis} });
    const log = Logger.getLogger("app");
    Logger.getLogger("").addHandler(sink);
    ${code}`;
  return runModule(source, options);
}

describe("in a process", () => {
  it.each([
    ["runs out of work", "", 0],
    ["calls process.exit()", "process.exit(3)", 3],
    ["crashes", "throw new Error('crash')", 1],
  ])("everything is sent, in order, when it %s", async (_, ending, status) => {
    const { url, bodies } = await collector();
    const result = await runWithSink(
      url,
      `process.on("exit", () => log.info("from an exit listener"));
      for (let i = 0; i < 3000; i++) log.info(String(i));
      ${ending}`,
    );
    expect(result.status).toBe(status);
    expect(result.stderr).not.toContain("logweave:");
    expect(bodies()).toEqual([...Array.from({ length: 3000 }, (_, index) => `${index}`), "from an exit listener"]);
  });

  it("a burst of 50,000 records in one loop arrives whole", async () => {
    const { url, bodies } = await collector();
    const result = await runWithSink(url, "for (let i = 0; i < 50_000; i++) log.info(String(i));");
    expect(result).toMatchObject({ status: 0, stderr: "" });
    expect(bodies().join() === Array.from({ length: 50_000 }, (_, index) => index).join()).toBe(true);
  });

  it.each(["", "await sink.close()"])(
    "a collector that keeps accepting gets more than flushMillis: %j",
    async (end) => {
      const { url, requests } = await collector((response) => setTimeout(() => response.end(), 200));
      const env = { OTEL_BLRP_MAX_EXPORT_BATCH_SIZE: "1" };
      const result = await runWithSink(url, `for (let i = 0; i < 26; i++) log.info("a"); ${end}`, 5000, { env });
      expect([result.stderr, requests.length]).toEqual(["", 26]);
    },
  );

  it("a beforeExit listener that logs runs once", async () => {
    const { url, bodies } = await collector();
    const result = await runWithSink(url, 'process.on("beforeExit", () => { console.log("idle"); log.info("idle"); })');
    expect(result).toMatchObject({ status: 0, stdout: "idle\n", stderr: "" });
    expect(bodies()).toEqual(["idle"]);
  });

  it("nothing is sent when nothing is logged, and close() can be awaited", async () => {
    const { url, requests } = await collector();
    expect(await runWithSink(url, 'await sink.close(); console.log("closed")')).toMatchObject({ stdout: "closed\n" });
    expect(requests).toEqual([]);
  });

  it.each(["never answers", "is down"])(
    "a collector that %s does not hold the exit, and the loss is told",
    async (fault) => {
      const { url, stop } = await collector(() => {});
      if (fault === "is down") await stop();
      const { status, stderr } = await runWithSink(url, 'log.info("a"); log.info("b"); process.exitCode = 4', 200);
      expect(status).toBe(4);
      expect(stderr).toBe(
        `logweave: otelSink: ${url} had not accepted the last records in time (flushMillis: 200) at the end of the process\n` +
          "logweave: otelSink dropped 2 records\n",
      );
    },
  );

  it("a refusal is told with its status", async () => {
    const { url } = await collector((response) => response.writeHead(401).end());
    expect((await runWithSink(url, 'log.info("a")')).stderr).toBe(
      "logweave: otelSink: the collector answered 401 Unauthorized\nlogweave: otelSink dropped 1 record\n",
    );
  });

  it("records carry the span that is active, across an await", async () => {
    const { url, records } = await collector();
    const span = { traceId: "ab".repeat(16), spanId: "cd".repeat(8), traceFlags: 1 };
    await runWithSink(
      url,
      `import { context, trace } from "@opentelemetry/api";
      import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
      context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
      await context.with(trace.setSpanContext(context.active(), ${JSON.stringify(span)}), async () => {
        await null;
        log.info("inside");
      });
      log.info("outside");`,
    );
    expect(records.map(({ traceId, spanId, flags }) => ({ traceId, spanId, traceFlags: flags }))).toEqual([span, {}]);
  });

  it("the SDK's requests and diagnostics, and the application's preloads, stay apart", async () => {
    const { url, bodies } = await collector();
    const cwd = project({ "preload.cjs": 'require("node:fs").writeSync(1, "preloaded\\n")' });
    const result = await runWithSink(
      url,
      `import { subscribe } from "node:diagnostics_channel";
      import { diag, DiagLogLevel } from "@opentelemetry/api";
      const say = (text) => log.info(text);
      diag.setLogger({ error: say, warn: say, info: say, debug: (text) => /global/.test(text) || say(text) }, DiagLogLevel.DEBUG);
      subscribe("http.client.request.start", () => say("a request"));
      log.info("only this");
      await sink.flush();`,
      undefined,
      { cwd, env: { NODE_OPTIONS: "--require ./preload.cjs" } },
    );
    expect([result.stdout, bodies()]).toEqual(["preloaded\n", ["only this"]]);
  });

  it("without OpenTelemetry, set-up says what to install", async () => {
    const cwd = mkdtempSync(join(tmpdir(), "logweave-"));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    for (const part of ["core/package.json", "core/dist", "otel/package.json", "otel/dist"]) {
      cpSync(join(root, "packages", part), join(cwd, "node_modules/@logweave", part), { recursive: true });
    }
    const { status, stderr } = await runWithSink((await collector()).url, "", 0, { cwd, env: { NODE_PATH: "" } });
    expect(status).toBe(1);
    expect(stderr).toContain(
      "otelSink cannot find OpenTelemetry's packages. Run: npm install @opentelemetry/api @opentelemetry/sdk-logs " +
        "@opentelemetry/resources @opentelemetry/exporter-logs-otlp-http\n",
    );
  });
});
