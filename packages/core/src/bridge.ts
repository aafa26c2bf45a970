// What bridges and sinks outside core are built from.
export { type Bridge, binder, type Hooks } from "./bridge/binder.ts";
export { withheldConsoleOutput } from "./bridge/console-output.ts";
export { watchCopies } from "./bridge/copies.ts";
export { requireInclude } from "./bridge/include.ts";
export type { Captured, Inlet } from "./bridge/inlet.ts";
export type { Origin } from "./bridge/origins.ts";
export { type Outgoing, outwardSink } from "./bridge/outward-sink.ts";
export { patch } from "./bridge/patch.ts";
export { PrintedLine } from "./bridge/printed-line.ts";
export { isWithholding, withheldOutput } from "./bridge/printing.ts";
export { rebuildError } from "./bridge/rebuilt-error.ts";
export { bareStack, type Sight, snapshot, stackFor } from "./bridge/snapshot.ts";
export * from "./bridge/support.ts";
