import { type BinderOptions, type Inlet, type LevelMap, reportDropped } from "@logweave/core/bridge";
import { levelOf } from "../library/levels.ts";
import type { Log4jsLogger, LoggingEvent } from "../library/types.ts";
import { type AppenderOutput, contentOf } from "./content.ts";

/** A binder's options, checked. */
export interface Settings extends Omit<BinderOptions, "levels"> {
  readonly levels: LevelMap;
}

/** What log4js has already done with a captured event, so that `log4jsSink` does only the rest. */
export interface AlreadyWritten {
  /** The prototype of the loggers of the copy that it came from. */
  readonly logger: Log4jsLogger;
  readonly event: LoggingEvent;
  /** Whether its files and network appenders have had it. */
  readonly written: boolean;
  /** It is below log4js's own threshold, and has a record only if a level is set on its name. */
  readonly onlyForTree?: boolean;
  /** Writes an event of that copy to its consoles alone. */
  print(event: LoggingEvent): void;
}

/** The default category has no name of its own, and goes to the source's logger. */
export const nameOf = (category: string): string | undefined => (category === "default" ? undefined : category);

/** Hears how an event came out, and how to print it again if its consoles have no wrappers. */
export type OnOutput = (output: AppenderOutput, print?: AlreadyWritten["print"]) => void;

/** Makes the record of an event. Never throws. */
export function emit(inlet: Inlet<Settings>, output: AppenderOutput, origin: AlreadyWritten): void {
  try {
    const { event } = output;
    const { levels, loggerField } = inlet.options;
    let { content, fields, thrown } = contentOf(output, inlet);
    let name = nameOf(event.categoryName);
    if (loggerField !== undefined) {
      const { [loggerField]: value = event.context?.[loggerField], ...others } = fields ?? {};
      if (typeof value === "string" && value !== "") [name, fields] = [value, others];
    }
    if (origin.onlyForTree && inlet.override(name) === undefined) return;
    inlet.emit(levelOf(levels, event.level), content, {
      name,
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
