import type { DiagLogger } from "@opentelemetry/api";
import type { Report } from "../protocol/thread.ts";

const MAX_REASON = 500;

/** The cause of a failure. The exporter gives an HTTP status as `code`, and a refusal by every address no message. */
export function describe(error: unknown): string {
  const { code, message, data } = (error ?? {}) as { code?: unknown; message?: string; data?: unknown };
  if (typeof code !== "number") return String(message || code || error);
  const reason = typeof data === "string" ? reasonIn(data).slice(0, MAX_REASON) : "";
  return `the collector answered ${code} ${message ?? ""}`.trim() + (reason && `: ${reason}`);
}

/** The text in an answer's body, which is a status in JSON or protobuf, or plain text. */
function reasonIn(body: string): string {
  try {
    return String(JSON.parse(body).message ?? body);
  } catch {
    // In protobuf the message follows its field's tag and its length.
    // biome-ignore lint/suspicious/noControlCharactersInRegex: those are the tags
    const text = body.replace(/^(\x08.)?\x12\ufffd?./s, "");
    return text.replace(/[\p{C}\s\ufffd]+/gu, " ").trim();
  }
}

/** Passes on the SDK's warnings, which are also the only place where it tells of a partly rejected request. */
export function diagnostics(report: (report: Report) => void): DiagLogger {
  const warn = (...parts: unknown[]): void => {
    const text = parts.map((part) => (part instanceof Error ? describe(part) : part)).filter(isText);
    const count = Number(/"rejectedLogRecords":"?(\d+)/.exec(text.join())?.[1] ?? 0);
    const reason = /"errorMessage":"(.*?)(?<!\\)"/.exec(text.join())?.[1] ?? "no reason given";
    if (count > 0) report({ type: "rejected", count, reason: `the collector rejected records: ${reason}` });
    else report({ type: "warning", text: text.join(" ").slice(0, MAX_REASON) });
  };
  const ignore = (): void => {};
  // Its errors repeat the failed exports, which are reported with their counts.
  return { warn, error: ignore, info: ignore, debug: ignore, verbose: ignore };
}

const isText = (part: unknown): boolean => typeof part === "string";
