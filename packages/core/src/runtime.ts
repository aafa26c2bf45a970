// What loggified code calls.
export { Loggify } from "./runtime/annotation.ts";
export { connect, type PointLog } from "./runtime/connect.ts";
export { type PointRow, type PointTable, type SiteRow, Slot } from "./runtime/table.ts";
