// Temporary: what packages outside core need of its insides. Append lines here; it is folded into bridge.ts.
export { tree } from "../logger/tree.ts";
export { entryText, isUrgent } from "../output/entry-text.ts";
export { makeFolder } from "../output/file-output.ts";
export { binding } from "../process/binding.ts";
export { atExit, byEndOfTurn, isExiting, settle } from "../process/exit.ts";
export { reasonOf, reportDropped, warn } from "../process/faults.ts";
export { shared } from "../process/shared.ts";
export { isError } from "../record/errors.ts";
export { isPlainObject, mergeFields } from "../record/fields.ts";
export { messageText } from "../render/message-text.ts";
export { requireRenderer } from "../render/renderer.ts";
export { withoutColour } from "../render/terminal-text.ts";
export { showValue } from "../render/text-renderer.ts";
export { deliver, isDelivering, requireSink, uncaptured } from "../sinks/sink.ts";
export { type ConsoleCall, consoleArguments } from "./console-arguments.ts";
export { type LevelMap, type LevelNames, levelMap } from "./level-map.ts";
export { standardOutput } from "../output/standard-output.ts";
export { singleLine } from "../render/terminal-text.ts";
