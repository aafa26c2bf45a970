import type { DiagLogger } from "@opentelemetry/api";
import type { Report } from "../protocol/thread.ts";

/** The cause of a failure. The exporter gives an HTTP status as `code`, and a refusal by every address no message. */
export function describe(error: unknown): string {
  const { code, message } = (error ?? {}) as { code?: unknown; message?: string };
  if (typeof code === "number") return `the collector answered ${code} ${message ?? ""}`.trim();
  return String(message || code || error);
}

/** Passes on the SDK's warnings, which are also the only place where it tells of a partly rejected request. */
export function diagnostics(report: (report: Report) => void): DiagLogger {
  const warn = (...parts: unknown[]): void => {
    const text = parts.map((part) => (part instanceof Error ? describe(part) : part)).filter(isText);
    const count = Number(/"rejectedLogRecords":"?(\d+)/.exec(text.join())?.[1] ?? 0);
    const reason = /"errorMessage":"(.*?)(?<!\\)"/.exec(text.join())?.[1] ?? "no reason given";
    if (count > 0) report({ type: "rejected", count, reason: `the collector rejected records: ${reason}` });
    else report({ type: "warning", text: text.join(" ").slice(0, 500) });
  };
  const ignore = (): void => {};
  // Its errors repeat the failed exports, which are reported with their counts.
  return { warn, error: ignore, info: ignore, debug: ignore, verbose: ignore };
}

const isText = (part: unknown): boolean => typeof part === "string";
