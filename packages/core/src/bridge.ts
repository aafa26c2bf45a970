// What bridges and sinks outside core are built from.
export { type Bridge, binder, type Hooks } from "./bridge/binder.ts";
export { watchCopies } from "./bridge/copies.ts";
export type { Captured, Inlet } from "./bridge/inlet.ts";
export { patch } from "./bridge/patch.ts";
export * from "./bridge/support.ts";
