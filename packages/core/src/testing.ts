// A recording sink and conformance kits, tied to no test runner.
export type { BridgeSubject, LibraryCall, LibrarySetup } from "./testing/bridge-subject.ts";
export { checkBridge } from "./testing/check-bridge.ts";
export { checkSink, type SinkSubject } from "./testing/check-sink.ts";
export { ConformanceError, type Violation } from "./testing/conformance.ts";
export { type RecordingSink, recordingSink } from "./testing/recording-sink.ts";
