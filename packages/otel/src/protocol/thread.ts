// What passes between the application's thread and the exporter's.
import type { MessagePort } from "node:worker_threads";

/** All that the exporter's thread needs beside the variables that the SDK reads itself. */
export interface ExportSettings {
  /** The files of OpenTelemetry's packages. */
  readonly modules: Readonly<Record<"api" | "sdk" | "resources" | "exporter", string>>;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>> | undefined;
  readonly resource: Readonly<Record<string, string | number | boolean>>;
  readonly batching: {
    readonly maxQueueSize: number;
    readonly maxExportBatchSize: number;
    readonly scheduledDelayMillis: number;
    readonly exportTimeoutMillis: number;
  };
  readonly limits: { readonly attributeCountLimit?: number; readonly attributeValueLengthLimit?: number };
}

export interface ThreadData {
  readonly settings: ExportSettings;
  readonly port: MessagePort;
  /** Counts the reports, so that an exiting thread, which gets no events, can wait for the next. */
  readonly reportCount: Int32Array;
}

/** A record, sent as JSON. */
export interface Event {
  readonly millis?: number;
  readonly severityNumber?: number;
  readonly severityText?: string;
  readonly scope: string;
  readonly span?: { readonly traceId: string; readonly spanId: string; readonly traceFlags: number };
  readonly body: string;
  /** Attributes of this package's making, which win over fields. */
  readonly attributes: Readonly<Record<string, unknown>>;
  readonly fields?: unknown;
}

/** Events as JSON, or the request to export all so far. */
export type Request = readonly string[] | "flush";

export type Report =
  | { readonly type: "ready" }
  | { readonly type: "failed"; readonly reason: string }
  | { readonly type: "warning"; readonly text: string }
  /** The oldest events are done with: lost if there is a reason, and otherwise accepted. */
  | { readonly type: "settled"; readonly count: number; readonly characters: number; readonly reason?: string }
  /** The collector accepted a request, but not all of its records. */
  | { readonly type: "rejected"; readonly count: number; readonly reason: string };
