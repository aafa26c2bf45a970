import type { Info, WinstonLogger } from "../library/types.ts";

const categories = new WeakMap<WinstonLogger, string>();
const latestLabels = new WeakMap<WinstonLogger, string>();

/** Notes the name under which a container holds the logger. */
export const setCategory = (logger: WinstonLogger, name: string): void => void categories.set(logger, name);

export const hasFixedName = (logger: WinstonLogger): boolean => categories.has(logger);

/** The call's logger name: from `loggerField`, the category or the label. Undefined stands for "winston". */
export function nameOf(logger: WinstonLogger, info: Info, loggerField: string | undefined): string | undefined {
  const label = textAt(info, "label");
  if (label !== undefined && latestLabels.get(logger) !== label) latestLabels.set(logger, label);
  return (loggerField && textAt(info, loggerField)) ?? categories.get(logger) ?? label;
}

/** The best guess at the name of the logger's next call. */
export const likelyNameOf = (logger: WinstonLogger): string | undefined =>
  categories.get(logger) ?? textAt(logger.defaultMeta, "label") ?? latestLabels.get(logger);

/** `format.metadata()` may have moved the field. */
function textAt(info: Info | null | undefined, key: string): string | undefined {
  const value = info?.[key] ?? (info?.metadata as Info | null | undefined)?.[key];
  return typeof value === "string" && value !== "" ? value : undefined;
}
