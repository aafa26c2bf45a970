export { type BrowserSink, browserSink } from "./sink/browser-sink.ts";
export type { BrowserOptions } from "./sink/options.ts";
