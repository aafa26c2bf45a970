import { createRequire } from "node:module";
import type { Event, ExportSettings, Report } from "../protocol/thread.ts";
import { attributesOf } from "./attributes.ts";
import { diagnostics } from "./reasons.ts";
import { inLimitedRequests } from "./requests.ts";

/** The SDK keeps a logger for each scope for ever. Names beyond these go into an attribute. */
const MAX_SCOPES = 2000;
/** Batches that the SDK has at a time. The rest of the queue waits as JSON, which takes far less memory. */
const OPEN_BATCHES = 4;

export interface Pipeline {
  add(events: readonly string[]): void;
  flush(): void;
}

/** Sets up OpenTelemetry's provider, batch processor and exporter. Every event is reported as settled once. */
export function startPipeline(settings: ExportSettings, report: (report: Report) => void): Pipeline {
  const { modules, url, headers, batching, limits } = settings;
  const require = createRequire(import.meta.url);
  const api: typeof import("@opentelemetry/api") = require(modules.api);
  const sdk: typeof import("@opentelemetry/sdk-logs") = require(modules.sdk);
  const resources: typeof import("@opentelemetry/resources") = require(modules.resources);
  const otlp: typeof import("@opentelemetry/exporter-logs-otlp-http") = require(modules.exporter);
  if ("addLogRecordProcessor" in sdk.LoggerProvider.prototype || !resources.resourceFromAttributes) {
    throw new Error("it needs @opentelemetry/sdk-logs 0.203 and @opentelemetry/resources 2.0, or later");
  }
  api.diag.setLogger(diagnostics(report), api.DiagLogLevel.WARN);

  /** The length of each event that has not yet been handed to the exporter. */
  const sizes: number[] = [];
  const waiting: string[] = [];
  /** How many more events the SDK may be given. */
  let room = OPEN_BATCHES * batching.maxExportBatchSize;
  const exporter = inLimitedRequests(new otlp.OTLPLogExporter({ url, headers }), sizes, (settled) => {
    report(settled);
    room += settled.count;
    if (waiting.length > 0) queueMicrotask(catchUp);
  });
  // Earlier versions take the exporter and then the options, later ones a single object. This serves both.
  const processor: InstanceType<typeof sdk.BatchLogRecordProcessor> = Reflect.construct(sdk.BatchLogRecordProcessor, [
    { ...exporter, ...batching, exporter },
    batching,
  ]);
  const resource = resources
    .defaultResource()
    .merge(resources.resourceFromAttributes({ "process.pid": process.pid }))
    .merge(resources.detectResources({ detectors: environmentDetectors(resources) }))
    .merge(resources.resourceFromAttributes(settings.resource));
  const provider = new sdk.LoggerProvider({ resource, logRecordLimits: limits, processors: [processor] });
  const scopes = new Set<string>();
  let flushing = Promise.resolve();

  function emit(json: string): void {
    const event: Event = JSON.parse(json);
    const { millis, severityNumber, severityText, scope, span, body } = event;
    if (scopes.size < MAX_SCOPES) scopes.add(scope);
    const attributes = { ...(scopes.has(scope) ? {} : { "logweave.logger": scope }), ...attributesOf(event) };
    sizes.push(json.length);
    provider.getLogger(scopes.has(scope) ? scope : "logweave").emit({
      timestamp: millis === undefined ? undefined : new Date(millis),
      severityNumber,
      severityText,
      body,
      attributes: attributes as Record<string, string>,
      context: span && api.trace.setSpanContext(api.ROOT_CONTEXT, span),
    });
  }

  function flush(): void {
    // One after another: the processor ignores a flush while it is at another.
    flushing = flushing.then(() => processor.forceFlush()).catch(() => {});
  }

  function feed(): void {
    const events = waiting.splice(0, room);
    room -= events.length;
    events.forEach(emit);
  }

  /** Events that had to wait are late already, and a flush may be waiting for them. */
  function catchUp(): void {
    feed();
    flush();
  }

  return {
    add(events) {
      waiting.push(...events);
      feed();
    },
    flush,
  };
}

/** Those that read OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES, which later versions have split in two. */
function environmentDetectors(resources: typeof import("@opentelemetry/resources")) {
  const later = resources as unknown as Record<string, typeof resources.envDetector | undefined>;
  const { resourceAttributesEnvDetector: attributes, serviceNameEnvDetector: name } = later;
  return attributes && name ? [attributes, name] : [resources.envDetector];
}
