export { type DebugBinderOptions, debugBinder } from "./inward/binder.ts";
export { debugSink } from "./outward/sink.ts";
