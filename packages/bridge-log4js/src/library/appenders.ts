import { shared } from "@logweave/core/internal";
import type { Appender, Copy } from "./shapes.ts";

/**
 * What an appender does. A "gate" is the bridge's own wrapper, which does as a passage asks and prints nothing;
 * "foreign" is any appender that is none of the others.
 */
export type Kind = "console" | "file" | "syncFile" | "levelFilter" | "filter" | "foreign" | "gate" | "consoleGate";

/** Appenders are bare closures, so log4js's own can be told only by their source. */
const SIGNS: readonly (readonly [Kind, RegExp])[] = [
  ["console", /^\(loggingEvent\) => \{\s*(process\.std(out|err)\.write\(`\$\{|consoleLog\()layout\(/],
  ["file", /writer\.write\(layout\(|findFileKey\(config\.property/],
  ["syncFile", /logFile\.write\(layout\(/],
  ["levelFilter", /isGreaterThanOrEqualTo\(eventLevel\)/],
  ["filter", /removeNullOrEmptyRegexp\(filters\)|excludes\.indexOf\(logEvent\.categoryName\)/],
];
const PRINTS = /\bconsole\.(log|info)\b|\bconsole\[|\bprocess\.std(out|err)\b/;

let kinds: WeakMap<Appender, Kind> | undefined;

function knownKinds(): WeakMap<Appender, Kind> {
  kinds ??= shared("log4js.kinds", () => new WeakMap());
  return kinds;
}

export function kindOf(appender: Appender): Kind {
  let kind = knownKinds().get(appender);
  if (kind === undefined) {
    const source = Function.prototype.toString.call(appender);
    kind = SIGNS.find(([, sign]) => sign.test(source))?.[0];
    // One that names the console, and has nothing to shut down, is taken to write nowhere else.
    kind ??= appender.shutdown === undefined && PRINTS.test(source) ? "console" : "foreign";
    knownKinds().set(appender, kind);
  }
  return kind;
}

const custom = new WeakMap<Appender, boolean>();

/** Whether this is, or is the gate of, an appender other than log4js's consoles, files and filters. */
export function isCustom(appender: Appender): boolean {
  if (typeof appender !== "function") return false;
  if (!custom.has(appender)) {
    const gate = kindOf(appender) === "gate" || kindOf(appender) === "consoleGate";
    const source = Function.prototype.toString.call(gate ? Object.getPrototypeOf(appender) : appender);
    custom.set(appender, !SIGNS.some(([, sign]) => sign.test(source)));
  }
  return custom.get(appender) === true;
}

export const setKind = (appender: Appender, kind: Kind): void => void knownKinds().set(appender, kind);

export function isConsole(appender: Appender): boolean {
  const kind = typeof appender === "function" ? kindOf(appender) : undefined;
  return kind === "console" || kind === "consoleGate";
}

/**
 * Whether this is a foreign appender that passes events to no other. It might if there is one that no category names;
 * but then it would have nothing of its own to shut down.
 */
export function isForeignDestination(copy: Copy, appender: Appender): boolean {
  if (kindOf(appender) !== "foreign") return false;
  if (appender.shutdown !== undefined) return true;
  const named = new Set([...copy.categories.values()].flatMap(({ appenders }) => appenders));
  return [...copy.appenders.values()].every((other) => typeof other !== "function" || named.has(other));
}
