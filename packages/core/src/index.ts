import { makeNamed } from "./config/make.ts";
import { onClassLookup } from "./handlers/configured.ts";
import { onStartUp } from "./logger/logger.ts";
import { startUp } from "./manager/start-up.ts";

export * from "./browser.ts";
export * from "./config/exports.ts";
export * from "./handlers/exports.ts";
export type { FileOptions } from "./output/file-output.ts";
export { fileSink } from "./sinks/file-sink.ts";
export { synchronize } from "./sinks/synchronize.ts";

// Nothing happens until the first use of the tree. Only this entry names the two, so a browser's bundle has neither.
onStartUp(startUp);
onClassLookup(makeNamed);
