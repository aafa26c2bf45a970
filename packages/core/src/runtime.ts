// What loggified code calls.
// By the package's name, which picks the platform's entry: Node's makes the tree read LOGWEAVE_CONFIG at first use.
import "@logweave/core";

export { Loggify } from "./runtime/annotation.ts";
export { connect, type PointLog } from "./runtime/connect.ts";
export { type PointRow, type PointTable, type SiteRow, Slot } from "./runtime/table.ts";
