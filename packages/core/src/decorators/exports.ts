export { type HtmlOptions, HtmlRenderer } from "../render/html-renderer.ts";
export { compose } from "../sinks/compose.ts";
export { type RedactionOptions, redacting } from "../sinks/redaction.ts";
