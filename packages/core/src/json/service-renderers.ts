// JSON lines in the shapes that log services and pino's tools expect.

import { requireOptions } from "../options/options.ts";
import { host } from "../process/host.ts";
import { isError } from "../record/errors.ts";
import { type Fields, isPlainObject, read } from "../record/fields.ts";
import type { LogRecord } from "../record/log-record.ts";
import { showValue } from "../render/text-renderer.ts";
import type { Format, JsonOptions } from "./layout.ts";
import { JSON_OPTIONS, LineRenderer } from "./line-renderer.ts";

/** Where the error must be an object, anything else that was thrown becomes its message. */
function errorAsObject(thrown: unknown, key: string): Fields {
  return { [key]: isError(thrown) || isPlainObject(thrown) ? thrown : { message: showValue(thrown) } };
}

function functionOf({ sourceClass, sourceMethod }: LogRecord): string | undefined {
  return [sourceClass, sourceMethod].filter((part) => part !== undefined).join(".") || undefined;
}

const ECS: Format = {
  name: "EcsRenderer",
  keys: {
    time: "@timestamp",
    level: "log.level",
    msg: "message",
    logger: "log.logger",
    // In ECS, `source` is the sender of a network packet.
    source: "event.provider",
    err: "error",
    caller: "log.origin",
    trace_id: "trace.id",
    span_id: "span.id",
  },
  levels: ["fatal", "error", "warn", "info", "debug", "trace"],
  earlyMessage: true,
  constants: { "ecs.version": "8.10.0" },
  // Elasticsearch reads a dotted key as an object, and refuses a line in which the same name also holds text.
  reserved: ["log", "ecs"],
  errorKeys: { name: "type", stack: "stack_trace" },
  errorMembers: errorAsObject,
  callerOf: (record) => ({ file: { name: record.sourceFile, line: record.sourceLine }, function: functionOf(record) }),
};

/** JSON lines in the Elastic Common Schema, for Elasticsearch and OpenSearch. */
export class EcsRenderer extends LineRenderer {
  constructor(options: JsonOptions = {}) {
    super(ECS, options);
  }
}

const GCP: Format = {
  name: "GcpRenderer",
  keys: {
    level: "severity",
    msg: "message",
    caller: "logging.googleapis.com/sourceLocation",
    trace_id: "logging.googleapis.com/trace",
    span_id: "logging.googleapis.com/spanId",
  },
  levels: ["CRITICAL", "ERROR", "WARNING", "INFO", "DEBUG", "DEBUG"],
  reserved: ["stack_trace", "timestamp"],
  // Error Reporting looks for a stack at the top level.
  errorMembers: (thrown, key) => ({ [key]: thrown, stack_trace: isError(thrown) ? read(thrown, "stack") : undefined }),
  callerOf: (record) => ({
    file: record.sourceFile,
    line: record.sourceLine?.toString(),
    function: functionOf(record),
  }),
};

/** Options of {@link GcpRenderer}. */
export interface GcpOptions extends JsonOptions {
  /** With it, a trace is written as `projects/ID/traces/TRACE`. By default the variable GOOGLE_CLOUD_PROJECT. */
  readonly projectId?: string;
}

/** JSON lines for Google Cloud Logging, as Cloud Run, GKE and Cloud Functions read them from stdout. */
export class GcpRenderer extends LineRenderer {
  constructor(options: GcpOptions = {}) {
    requireOptions(options, GCP.name, [...JSON_OPTIONS, "projectId"]);
    const { projectId = host()?.env.GOOGLE_CLOUD_PROJECT ?? "", ...others } = options;
    if (typeof projectId !== "string") throw new TypeError("GcpRenderer's projectId must be a string");
    const convert = (name: string, value: unknown): unknown =>
      name === "trace_id" && typeof value === "string" && projectId !== "" && !value.startsWith("projects/")
        ? `projects/${projectId}/traces/${value}`
        : value;
    super({ ...GCP, convert }, others);
  }
}

const DATADOG: Format = {
  name: "DatadogRenderer",
  // Datadog finds `trace_id` and `span_id` as they are. It keeps `source` for the name of an integration.
  keys: {
    time: "timestamp",
    level: "status",
    msg: "message",
    logger: "logger.name",
    source: "logger.source",
    err: "error",
  },
  // It goes by a word's first letters, and would take "fatal" for an emergency.
  levels: ["critical", "error", "warn", "info", "debug", "trace"],
  reserved: ["@timestamp", "logger"],
  errorKeys: { name: "kind", stack: "stack" },
  errorMembers: errorAsObject,
};

/** JSON lines with Datadog's reserved and standard attributes. */
export class DatadogRenderer extends LineRenderer {
  constructor(options: JsonOptions = {}) {
    super(DATADOG, options);
  }
}

/** pino's ten steps from one level to the next span 100 of a level's value from INFO up, 300 from FINE, and 200 below. */
function pinoNumberOf(value: number): number {
  if (value >= 800) return 30 + Math.floor((value - 800) / 10);
  return value >= 500 ? 20 + Math.floor((value - 500) / 30) : Math.max(10 + Math.floor((value - 300) / 20), 1);
}

const PINO: Format = {
  name: "PinoRenderer",
  keys: { logger: "name" },
  levels: [60, 50, 40, 30, 20, 10],
  customLevel: pinoNumberOf,
  epochTime: true,
  errorKeys: { name: "type", stack: "stack" },
};

/** JSON lines as pino writes them without `pid` and `hostname`, for pino-pretty and pino's transports. */
export class PinoRenderer extends LineRenderer {
  constructor(options: JsonOptions = {}) {
    super(PINO, options);
  }
}
