import type { ByteBuffer } from "../output/byte-buffer.ts";
import type { LogRecord } from "../record/log-record.ts";
import type { JsonOptions } from "./layout.ts";
import { LineRenderer } from "./line-renderer.ts";
import { rewriteAsLogfmt } from "./logfmt.ts";

/**
 * `key=value` pairs, for Loki, Heroku and grep. Nested objects become dotted keys, as in `req.method=GET`, and a list is
 * written as quoted JSON.
 */
export class LogfmtRenderer extends LineRenderer {
  constructor(options: JsonOptions = {}) {
    super({ name: "LogfmtRenderer", levels: ["fatal", "error", "warn", "info", "debug", "trace"] }, options);
  }

  /**
   * Going by way of the JSON line gives every value the same form and limits in both.
   * @internal
   */
  protected override writeRecord(record: LogRecord, out: ByteBuffer): void {
    const start = out.length;
    super.writeRecord(record, out);
    rewriteAsLogfmt(out, start);
  }
}
