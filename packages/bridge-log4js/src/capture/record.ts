import type { Inlet } from "@logweave/core/bridge";
import { reportDropped } from "@logweave/core/internal";
import { partsOf } from "../content/parts.ts";
import { levelOf } from "../library/levels.ts";
import type { Arrival } from "../library/passage.ts";
import type { Served, Settings } from "./settings.ts";

/** The default category has no name of its own, and goes to the source's logger. */
export const nameOf = (category: string): string | undefined => (category === "default" ? undefined : category);

/** Makes the record of an event. Never throws. */
export function emit(inlet: Inlet<Settings>, { event, line }: Arrival, origin: Served): void {
  try {
    const { content, fields, thrown } = partsOf(event, line?.());
    inlet.emit(levelOf(inlet.options.levels, event.level), content, {
      name: nameOf(event.categoryName),
      millis: event.startTime?.getTime(),
      fields: event.pid === undefined || event.pid === process.pid ? fields : { pid: event.pid, ...fields },
      thrown,
      sourceClass: event.className || undefined,
      sourceMethod: event.functionName || undefined,
      sourceFile: event.fileName,
      sourceLine: event.lineNumber,
      origin,
    });
  } catch (error) {
    reportDropped("the log4js bridge", error);
  }
}
