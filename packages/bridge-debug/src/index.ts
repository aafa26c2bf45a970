export { type DebugOptions, debugBinder } from "./capture/binder.ts";
export { debugSink } from "./sink/sink.ts";
