import { categoryOf } from "../library/copies.ts";
import type { Info, WinstonLogger } from "../library/shapes.ts";

const latestLabels = new WeakMap<WinstonLogger, string>();

/** From `format.label()`, `defaultMeta`, a child or the call itself; `format.metadata()` may have moved it. */
export function labelOf(info: Info | null | undefined): string | undefined {
  const label = info?.label ?? (info?.metadata as Info | null | undefined)?.label;
  return typeof label === "string" && label !== "" ? label : undefined;
}

/** Undefined stands for the source's own logger. */
export const nameOf = (logger: WinstonLogger, label: string | undefined): string | undefined =>
  categoryOf(logger) ?? label;

export function rememberLabel(logger: WinstonLogger, label: string | undefined): void {
  if (label !== undefined && latestLabels.get(logger) !== label) latestLabels.set(logger, label);
}

/** The best guess at the name of the logger's next call. */
export const likelyNameOf = (logger: WinstonLogger): string | undefined =>
  nameOf(logger, labelOf(logger.defaultMeta) ?? latestLabels.get(logger));
