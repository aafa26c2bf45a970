export { type ConsoleOptions, consoleBinder } from "./console/console-binder.ts";
export { type StdioOptions, stdioBinder } from "./streams/stdio-binder.ts";
