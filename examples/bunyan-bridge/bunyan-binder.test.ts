import { checkBridge, recordingSink } from "@logweave/core/testing";
import bunyan from "bunyan";
import { expect, it } from "vitest";
import { bunyanBinder } from "./bunyan-binder.mjs";

const METHODS: Record<string, "debug" | "info" | "error"> = { FINE: "debug", INFO: "info", SEVERE: "error" };

it("keeps the six rules", () =>
  checkBridge({
    source: "bunyan",
    binder: bunyanBinder,
    createLogger({ name, threshold, redact, destination }) {
      const serializers = redact ? { [redact]: () => "***" } : {};
      const stream = destination ? { write: destination } : process.stdout;
      const logger = bunyan.createLogger({ name, level: METHODS[threshold.name], serializers, stream });
      return ({ level, message, fields, error }) => logger[METHODS[level.name]]({ ...fields, err: error }, message);
    },
  }));

it("leaves a logger's other streams working, and keeps a serialised error", () => {
  const sink = recordingSink();
  const ring = new bunyan.RingBuffer({ limit: 5 });
  const binding = bunyanBinder(undefined, sink).bind();
  bunyan.createLogger({ name: "app", streams: [{ type: "raw", stream: ring }] }).error(new TypeError("bad"));
  binding.unbind();
  expect(ring.records).toMatchObject([{ msg: "bad" }]);
  expect(sink.records).toHaveLength(1);
  expect(sink.records[0].thrown).toMatchObject({ name: "TypeError", message: "bad" });
});
