import { kindOf, setKind } from "./appenders.ts";
import { type Arrival, currentPassage, withhold } from "./passage.ts";
import type { Appender, AppenderConfig, Copy, Layout, LoggingEvent } from "./shapes.ts";

const STOCK_CONSOLES = new Set<unknown>(["console", "stdout", "stderr"]);
const STOCK_LAYOUTS = new Set<unknown>([undefined, "basic", "colored", "coloured"]);

export const isStockConsole = (config: AppenderConfig): boolean => STOCK_CONSOLES.has(config.type);

/**
 * Puts a gate before a destination. Outside a passage it changes nothing. In one, it tells which event arrived, even
 * from a wrapper that masked a copy, and stays shut if the destination is not of the audience.
 */
export function gated(copy: Copy, appender: Appender, config: AppenderConfig): Appender {
  const kind = kindOf(appender);
  const console = isStockConsole(config);
  // What a console of the application's prints can be learnt only by running it.
  if (kind === "console" && !console) return appender;
  const layout = layoutOf(copy, config);
  const arrival = (event: LoggingEvent): Arrival => ({
    event,
    line: layout && (() => textOf(layout(event, config.timezoneOffset))),
  });
  const gate = (event: LoggingEvent): void => {
    const passage = currentPassage();
    if (passage === undefined) appender(event);
    else if (console) {
      if (passage.audience === "console") appender(event);
      else passage.printed ??= arrival(event);
    } else {
      const earlier = passage.written;
      if (passage.audience === "files" && kind === "foreign") withhold(passage, appender, event);
      else if (passage.audience === "files") appender(event);
      // A file's stream may just have told its line, which spares a second run of the layout.
      const told = layout && passage.written?.line;
      passage.written = earlier ?? (told ? { event, line: told } : arrival(event));
    }
  };
  setKind(gate, console ? "consoleGate" : "gate");
  // Through the prototype, `shutdown` and all else stay the appender's own.
  return Object.setPrototypeOf(gate, appender);
}

function layoutOf({ layouts }: Copy, { layout }: AppenderConfig): Layout | undefined {
  return STOCK_LAYOUTS.has(layout?.type) ? undefined : layouts.layout(layout?.type as string, layout);
}

/** A layout for a network appender often gives an object. */
function textOf(output: unknown): string {
  return typeof output === "string" ? output : process.getBuiltinModule("node:util").inspect(output, { depth: null });
}
