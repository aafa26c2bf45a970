// What loggified code calls.
export { Loggify } from "./runtime/annotation.ts";
export { connect } from "./runtime/connect.ts";
