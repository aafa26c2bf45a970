/** Characters of one string. */
export const MAX_STRING = 1_000_000;
/** Nesting of objects and collections. */
export const MAX_DEPTH = 32;
/** Values in one record, where each hundred characters of a string count as one more. */
export const MAX_VALUES = 100_000;

export const CIRCULAR = "[Circular]";
export const TOO_DEEP = "[cut: too deep]";

/** The marker for what a limit left out. */
export function cutMarker(count: number, unit: string): string {
  return `[cut: ${count} more ${unit}]`;
}

export function cutString(text: string): string {
  return text.length > MAX_STRING
    ? text.slice(0, MAX_STRING) + cutMarker(text.length - MAX_STRING, "characters")
    : text;
}

/** How much of {@link MAX_VALUES} a value uses up. */
export function costOf(value: unknown): number {
  return typeof value === "string" ? 1 + Math.floor(Math.min(value.length, MAX_STRING) / 100) : 1;
}
