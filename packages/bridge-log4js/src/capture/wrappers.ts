// log4js's appenders are bare functions. Those that are made while the bridge is bound are known by their configuration,
// and each destination among them gets a wrapper. Outside a dispatch, a wrapper only calls its appender.

import { interceptOutput, isOutputHooked, isStandardStream } from "@logweave/core/bridge";
import type { Appender, AppenderConfig, Layout, LoggingEvent } from "../library/types.ts";
import type { AppenderOutput } from "./content.ts";
import type { OnOutput } from "./record.ts";

/** Who gets an event: the "consoles", all "others", or "none" when only filters and layouts are to see it. */
export type Targets = "consoles" | "others" | "none";

/** What is known of an appender. */
export interface Wrapper {
  /** It is one of log4js's own consoles, files or filters, none of which prints after the call. */
  readonly isStock: boolean;
  readonly isConsole: boolean;
  /** The appender that a filter passes events to. */
  readonly next?: Appender;
  readonly isLevelFilter?: boolean;
}

/** One event's way through a category's appenders. */
interface Dispatch {
  readonly targets: Targets;
  readonly hasConsole: boolean;
  /** Hears how it reached stdout or stderr, and is then cleared. */
  arrived: OnOutput | undefined;
  /** How it first reached anything else. The line is made only if it is needed. */
  written?: () => AppenderOutput;
}

const CONSOLES = new Set<unknown>(["console", "stdout", "stderr"]);
const FILES = new Set<unknown>(["file", "fileSync", "dateFile", "multiFile"]);

const wrappers = new WeakMap<Appender, Wrapper>();
let current: Dispatch | undefined;

export const wrapperOf = (appender: Appender | undefined): Wrapper | undefined => wrappers.get(appender as Appender);

export const isStockDestination = ({ type }: AppenderConfig): boolean => CONSOLES.has(type) || FILES.has(type);

export function noteFilter(filter: Appender, isStock: boolean, { type }: AppenderConfig, next?: Appender): Appender {
  wrappers.set(filter, { isStock, isConsole: false, next, isLevelFilter: type === "logLevelFilter" });
  return filter;
}

/** A destination's layout, unless it is a plain one. `latest` is what it has returned to the appender. */
export interface OwnLayout {
  readonly layout: Layout;
  latest?: unknown;
}

export function wrapDestination(appender: Appender, config: AppenderConfig, own: OwnLayout | undefined): Appender {
  const isStock = isStockDestination(config);
  const isStream = CONSOLES.has(config.type);
  const isConsole = isStream || (isStock && isStandardStream(String(config.filename)));
  const layout = own && ((event: LoggingEvent) => textOf(own.layout(event, config.timezoneOffset), config));
  /** An appender of the application's that has printed an event is a console after all. */
  let prints = false;

  const write = (dispatch: Dispatch, event: LoggingEvent): void => {
    const { targets, hasConsole } = dispatch;
    if (targets === "consoles") {
      if (isConsole || (prints && !hasConsole)) appender(event);
    } else if (isConsole) {
      // Running it matters only to those who have hooked its stream, or may have hooked the console.
      const heard = isStream && targets === "others" && (config.type === "console" || isOutputHooked());
      const line = heard ? interceptOutput(() => appender(event))?.text : layout?.(event);
      arrive(dispatch, { event, line, layout });
    } else {
      if (own) own.latest = undefined;
      if (!isStock && !hasConsole && dispatch.arrived && (targets === "others" || prints)) {
        const line = interceptOutput(() => appender(event))?.text;
        prints = line !== undefined;
        if (prints) arrive(dispatch, { event, line });
      } else if (targets === "others") appender(event);
      const latest = own?.latest;
      dispatch.written ??= () => ({
        event,
        line: latest === undefined ? layout?.(event) : textOf(latest, config),
        layout,
      });
    }
  };
  const wrapper = (event: LoggingEvent, ...rest: []): unknown => {
    const dispatch = current;
    if (dispatch === undefined) return appender(event, ...rest);
    // Whatever the appender or its layout logs is another event.
    current = undefined;
    try {
      return write(dispatch, event);
    } finally {
      current = dispatch;
    }
  };
  wrappers.set(wrapper, { isStock, isConsole });
  // Through the prototype, `shutdown` and all else stay the appender's own.
  return Object.setPrototypeOf(wrapper, appender);
}

/**
 * Runs the appenders, as only they know what their filters and layouts do, and tells how the event came out unless it
 * was filtered out. The record takes the place of the console's line, so that one counts first.
 */
export function dispatchWrapped(
  appenders: Appender[],
  event: LoggingEvent,
  targets: Targets,
  arrived?: OnOutput,
): void {
  const dispatch: Dispatch = { targets, hasConsole: appenders.some((appender) => consoleBehind(appender)), arrived };
  runAll(dispatch, appenders, event);
  if (dispatch.arrived === undefined) return;
  // An event that the console has missed only for its level is shown as the file, or else the console, would mask it.
  const [passedBy] = appenders.flatMap((appender) => consoleBehind(appender, true) ?? []);
  const written = passedBy || !dispatch.hasConsole ? dispatch.written?.() : undefined;
  if (passedBy && written && written.line === undefined)
    runAll({ ...dispatch, targets: "none" }, [passedBy], written.event);
  else if (written) arrive(dispatch, written);
}

function arrive(dispatch: Dispatch, output: AppenderOutput): void {
  const { arrived } = dispatch;
  dispatch.arrived = undefined;
  arrived?.(output);
}

function runAll(dispatch: Dispatch, appenders: Appender[], event: LoggingEvent): void {
  const outer = current;
  current = dispatch;
  try {
    for (const appender of appenders) appender(event);
  } finally {
    current = outer;
  }
}

/** The console that this appender is, or is a filter for. */
function consoleBehind(appender: Appender | undefined, onlyLevelFilters = false): Appender | undefined {
  const wrapper = wrapperOf(appender);
  if (wrapper?.isConsole) return appender;
  if (wrapper?.next === undefined || (onlyLevelFilters && !wrapper.isLevelFilter)) return undefined;
  return consoleBehind(wrapper.next, onlyLevelFilters);
}

/** A layout may give an object, which streams and files turn into a string and others inspect or serialise. */
function textOf(output: unknown, config: AppenderConfig): string {
  if (typeof output === "string" || (isStockDestination(config) && config.type !== "console")) return String(output);
  return process.getBuiltinModule("node:util").format(output);
}
