export * from "./browser.ts";
export * from "./config/exports.ts";
export * from "./handlers/exports.ts";
export type { FileOptions } from "./output/file-output.ts";
export { fileSink } from "./sinks/file-sink.ts";
