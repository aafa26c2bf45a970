export { compose } from "../sinks/compose.ts";
