import { isPlainObject, warn } from "@logweave/core/bridge";
import { requireOptions } from "@logweave/core/internal";
import type { ExportSettings } from "../protocol/thread.ts";
import { findModules } from "./modules.ts";

const LOGS_PATH = "/v1/logs";
const MAX_INTEGER = 2 ** 31 - 1;

/** The settings of {@link otelSink}. Each wins over its OTEL_* variables. */
export interface OtelOptions {
  /**
   * The collector's OTLP/HTTP address; /v1/logs is added unless it ends so. By default
   * OTEL_EXPORTER_OTLP_LOGS_ENDPOINT, OTEL_EXPORTER_OTLP_ENDPOINT, or http://localhost:4318.
   */
  readonly url?: string | URL;
  /** Sent with each request. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Attributes of the process as a whole, such as "service.name". */
  readonly resource?: Readonly<Record<string, string | number | boolean>>;
  /**
   * How long `flush()`, `close()` and the end of the process wait for a collector that accepts nothing: 3,000 ms by
   * default. While it accepts batches, they wait up to ten times as long.
   */
  readonly flushMillis?: number;
}

export interface Settings extends ExportSettings {
  readonly flushMillis: number;
}

/** As the specification has it, an empty variable is an unset one. */
const variable = (name: string): string | undefined => process.env[`OTEL_${name}`]?.trim() || undefined;

/** Whether the environment has switched the export of logs off. */
export function isSwitchedOff(): boolean {
  return variable("SDK_DISABLED")?.toLowerCase() === "true" || variable("LOGS_EXPORTER")?.toLowerCase() === "none";
}

/** Checks the options, and adds the variables that the SDK leaves to whoever sets it up. */
export function settingsOf(options: OtelOptions): Settings {
  // A URL has no keys of its own, and would pass for no options.
  if (!isPlainObject(options as unknown)) throw new TypeError("otelSink needs an object of options, such as { url }");
  requireOptions(options, "otelSink", ["url", "headers", "resource", "flushMillis"]);
  const { headers, resource = {}, flushMillis = 3000 } = options;
  if (typeof flushMillis !== "number" || !(flushMillis >= 0 && flushMillis <= MAX_INTEGER)) {
    throw new RangeError(`otelSink's flushMillis must be from 0 to ${MAX_INTEGER}, not ${String(flushMillis)}`);
  }
  requireValues(headers ?? {}, "headers", ["string"]);
  requireValues(resource, "resource", ["string", "number", "boolean"]);
  const url = urlOf(options.url);
  const batching = {
    // Far above the SDK's default: a loop logs faster than any exporter sends. Memory has a limit of its own.
    maxQueueSize: integer("BLRP_MAX_QUEUE_SIZE", 1) ?? 262_144,
    maxExportBatchSize: integer("BLRP_MAX_EXPORT_BATCH_SIZE", 1) ?? 512,
    scheduledDelayMillis: integer("BLRP_SCHEDULE_DELAY", 0) ?? 1000,
    exportTimeoutMillis: integer("BLRP_EXPORT_TIMEOUT", 1) ?? 30_000,
  };
  batching.maxExportBatchSize = Math.min(batching.maxExportBatchSize, batching.maxQueueSize);
  const limit = (name: string, least: number) => integer(`LOGRECORD_${name}`, least) ?? integer(name, least);
  const limits = {
    attributeCountLimit: limit("ATTRIBUTE_COUNT_LIMIT", 0) ?? 128,
    attributeValueLengthLimit: limit("ATTRIBUTE_VALUE_LENGTH_LIMIT", 1) ?? Number.POSITIVE_INFINITY,
  };
  return { modules: findModules(exporterPackage()), url, headers, resource, batching, limits, flushMillis };
}

/** As the specification has it, the protocol is read in any letter case, and an unknown one is reported and ignored. */
function exporterPackage(): string {
  const protocol = (variable("EXPORTER_OTLP_LOGS_PROTOCOL") ?? variable("EXPORTER_OTLP_PROTOCOL"))?.toLowerCase();
  if (protocol === "http/protobuf") return "exporter-logs-otlp-proto";
  if (protocol !== undefined && protocol !== "http/json") {
    warn(`otelSink does not speak ${protocol}, and uses http/json: give it the collector's HTTP port, usually 4318`);
  }
  return "exporter-logs-otlp-http";
}

/** Decided here, because the SDK would take a bad variable for none, and send to its default address. */
function urlOf(given: string | URL | undefined): string {
  if (given !== undefined) return withLogsPath(parse(given, "otelSink's url"));
  const exact = variable("EXPORTER_OTLP_LOGS_ENDPOINT");
  if (exact !== undefined) return parse(exact, "OTEL_EXPORTER_OTLP_LOGS_ENDPOINT").href;
  const base = variable("EXPORTER_OTLP_ENDPOINT") ?? "http://localhost:4318";
  return withLogsPath(parse(base, "OTEL_EXPORTER_OTLP_ENDPOINT"));
}

function parse(given: string | URL, name: string): URL {
  const text = String(given);
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  const withoutPassword = text.replace(/[^/]*@/, "…@");
  throw new TypeError(`${name} must be an http or https URL, such as http://127.0.0.1:4318, not "${withoutPassword}"`);
}

function withLogsPath(url: URL): string {
  const path = url.pathname.replace(/\/+$/, "");
  url.pathname = path.endsWith(LOGS_PATH) ? path : path + LOGS_PATH;
  return url.href;
}

function requireValues(object: unknown, name: string, types: string[]): void {
  if (isPlainObject(object) && Object.values(object).every((value) => types.includes(typeof value))) return;
  throw new TypeError(`otelSink's ${name} must be an object whose values are of type ${types.join(" or ")}`);
}

/** As the specification has it, a bad number is reported and ignored. */
function integer(name: string, least: number): number | undefined {
  const text = variable(name);
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= MAX_INTEGER) return Number(text);
  warn(`otelSink ignores OTEL_${name}: "${text}" is not an integer from ${least} to ${MAX_INTEGER}`);
  return undefined;
}
