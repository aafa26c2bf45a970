import { Level } from "@logweave/core";
import type { ConsoleCall, Inlet, LevelMap } from "@logweave/core/bridge";
import { type ParseOptions, parseLine } from "@logweave/parse";
import { emitEvent } from "../text/emit-event.ts";

/** The checked options of one binding. Older copies of this package share them, and take them for the map of levels. */
export interface Settings extends LevelMap {
  readonly parse: ParseOptions | undefined;
  readonly fields: boolean;
  readonly whole: boolean;
}

/** Makes the record of one console call. With `parse`, a level or name in the text wins over the method's. */
export function emitCall(inlet: Inlet<Settings>, method: string, { content, fields, thrown }: ConsoleCall): void {
  const { parse } = inlet.options;
  const level = inlet.options.get(method) as Level;
  // An error's own message has no prefix, whatever it looks like.
  if (parse === undefined || content === thrown?.message) {
    inlet.emit(level, content, { fields, thrown });
    return;
  }
  const event = parseLine(content, parse);
  if (event.thrown === undefined && thrown === undefined && fields === undefined) {
    if (event.message !== "" || event.fields !== undefined) emitEvent(inlet, event, level, "console");
    return;
  }
  // A bare stack trace counts as an error, unless the application chose a level for it.
  const bareStack = event.thrown instanceof Error && content.trimStart().startsWith(event.thrown.name);
  // hapi reports a crash as console.error("Debug: ...", stack).
  const isFailure = method === "error" && (thrown ?? event.thrown) !== undefined;
  const isLowered = isFailure && event.level !== undefined && event.level.value < Level.INFO.value;
  const merged = {
    ...event,
    level: (bareStack && method !== "log") || isLowered ? level : event.level,
    message: thrown !== undefined && event.thrown !== undefined ? content : event.message || (thrown?.message ?? ""),
    fields: event.fields && fields ? { ...event.fields, ...fields } : (fields ?? event.fields),
    thrown: thrown ?? event.thrown,
  };
  emitEvent(inlet, merged, level, "console");
}
