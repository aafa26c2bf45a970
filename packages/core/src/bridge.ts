// What a bridge is built from.
export { type Bridge, binder, type Hooks } from "./bridge/binder.ts";
export { type ConsoleCall, consoleArguments } from "./bridge/console-arguments.ts";
export { watchCopies } from "./bridge/copies.ts";
export type { Captured, Inlet } from "./bridge/inlet.ts";
export { type LevelMap, type LevelNames, levelMap } from "./bridge/level-map.ts";
export type { Origin } from "./bridge/origins.ts";
export { type Outgoing, outwardSink } from "./bridge/outward-sink.ts";
export { patch } from "./bridge/patch.ts";
export { rebuildError } from "./bridge/rebuilt-error.ts";
