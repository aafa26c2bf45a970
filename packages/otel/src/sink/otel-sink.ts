import { createRequire } from "node:module";
import type { Sink } from "@logweave/core";
import { atExit, reportDropped } from "@logweave/core/bridge";
import { eventJson } from "./event.ts";
import { isSwitchedOff, type OtelOptions, settingsOf } from "./options.ts";
import { Outbox } from "./outbox.ts";

/** A sink that exports to an OpenTelemetry collector. Neither of its promises rejects. */
export interface OtelSink extends Sink {
  /** Exports what is queued, and waits for the collector as `flushMillis` says. */
  flush(): Promise<void>;
  /** Flushes, reports what is still unsent as dropped, and stops. */
  close(): Promise<void>;
}

/**
 * Sends records through OpenTelemetry's SDK and OTLP/HTTP exporter, with the ids of the active span.
 * What is queued is sent when the process exits. Throws for a bad option, or if OpenTelemetry is not installed.
 */
export function otelSink(options: OtelOptions = {}): OtelSink {
  if (isSwitchedOff()) return { log() {}, async flush() {}, async close() {} };
  const settings = settingsOf(options);
  const { context, trace }: typeof import("@opentelemetry/api") = createRequire(import.meta.url)(settings.modules.api);
  const outbox = new Outbox(settings);
  const forgetExit = atExit(() => outbox.finish());
  let closing: Promise<void> | undefined;
  return {
    log(record) {
      try {
        if (outbox.admits()) outbox.add(eventJson(record, trace.getSpanContext(context.active())));
      } catch (error) {
        reportDropped("otelSink", error);
      }
    },
    flush: () => outbox.flush(),
    close() {
      closing ??= outbox.close().then(forgetExit);
      return closing;
    },
  };
}
