export type { OtelOptions } from "./sink/options.ts";
export { type OtelSink, otelSink } from "./sink/otel-sink.ts";
