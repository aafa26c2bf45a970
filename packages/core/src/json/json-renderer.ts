import type { JsonOptions } from "./layout.ts";
import { LineRenderer } from "./line-renderer.ts";

export type { JsonOptions };

/** One JSON object a line: `time`, `level`, `logger`, `source`, `msg`, the fields, and `err`. Absent parts are left out. */
export class JsonRenderer extends LineRenderer {
  constructor(options: JsonOptions = {}) {
    super({ name: "JsonRenderer" }, options);
  }
}
