export { type DebugOptions, debugBinder } from "./inward/binder.ts";
export { debugSink } from "./outward/sink.ts";
