import type { JsonOptions } from "./layout.ts";
import { LineRenderer } from "./line-renderer.ts";
import { rewriteAsLogfmt } from "./logfmt.ts";

/**
 * `key=value` pairs, for Loki, Heroku and grep. Nested objects become dotted keys, as in `req.method=GET`, and a list is
 * written as quoted JSON.
 */
export class LogfmtRenderer extends LineRenderer {
  constructor(options: JsonOptions = {}) {
    const levels = ["fatal", "error", "warn", "info", "debug", "trace"];
    // Going by way of the JSON line gives every value the same form and limits in both.
    super({ name: "LogfmtRenderer", levels, rewrite: rewriteAsLogfmt }, options);
  }
}
