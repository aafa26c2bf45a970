import { shared } from "@logweave/core/bridge";
import type { Appender, Copy } from "./shapes.ts";

/**
 * What an appender does. A "gate" is the bridge's own wrapper of a foreign one; "foreign" is any other that log4js's
 * core lacks, or that writes to the network.
 */
export type Kind = "console" | "file" | "syncFile" | "levelFilter" | "filter" | "gate" | "foreign";

/** Appenders are bare closures, so one that was configured before binding can be told only by its source. */
const SIGNS: readonly (readonly [Kind, RegExp])[] = [
  ["console", /^\(loggingEvent\) => \{\s*(process\.std(out|err)\.write\(`\$\{|consoleLog\()layout\(/],
  ["file", /writer\.write\(layout\(|findFileKey\(config\.property/],
  ["syncFile", /logFile\.write\(layout\(/],
  ["levelFilter", /isGreaterThanOrEqualTo\(eventLevel\)/],
  ["filter", /removeNullOrEmptyRegexp\(filters\)|excludes\.indexOf\(logEvent\.categoryName\)/],
];
const PRINTS = /\bconsole\.\w+|\bprocess\.std(out|err)\b/;

let kinds: WeakMap<Appender, Kind> | undefined;

function knownKinds(): WeakMap<Appender, Kind> {
  kinds ??= shared("log4js.kinds", () => new WeakMap());
  return kinds;
}

export function kindOf(appender: Appender): Kind {
  let kind = knownKinds().get(appender);
  if (kind === undefined) {
    const source = Function.prototype.toString.call(appender);
    kind = SIGNS.find(([, sign]) => sign.test(source))?.[0] ?? "foreign";
    knownKinds().set(appender, kind);
  }
  return kind;
}

export const setKind = (appender: Appender, kind: Kind): void => void knownKinds().set(appender, kind);

/** Whether a foreign appender looks as if it writes to the console and, having nothing to shut down, nowhere else. */
export function seemsToPrint(appender: Appender): boolean {
  return appender.shutdown === undefined && PRINTS.test(Function.prototype.toString.call(appender));
}

/** Whether a foreign appender may pass events on to another: it can, if there is one that no category names. */
export function mayWrap(copy: Copy, appender: Appender): boolean {
  if (appender.shutdown !== undefined) return false;
  const named = new Set([...copy.categories.values()].flatMap(({ appenders }) => appenders));
  return [...copy.appenders.values()].some((other) => typeof other === "function" && !named.has(other));
}
