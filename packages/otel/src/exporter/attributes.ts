import type { Event } from "../protocol/thread.ts";

/** Keys for which the SDK would drop the whole attribute. */
const AWKWARD_KEYS = new Set(["", "constructor", "__proto__"]);

/** The event's attributes, this package's first, so that the limit on their number never costs the exception. */
export function attributesOf({ attributes, fields = {} }: Event): Record<string, unknown> {
  const isMap = typeof fields === "object" && fields !== null && !Array.isArray(fields);
  return { ...attributes, ...(exportable(isMap ? fields : { fields }) as object), ...attributes };
}

function exportable(value: unknown): unknown {
  // Every whole number is sent as a 64-bit integer, and one too large for that would spoil its whole batch.
  if (typeof value === "number") return Number.isInteger(value) && !Number.isSafeInteger(value) ? `${value}` : value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(exportable);
  const members: Record<string, unknown> = {};
  for (const [key, member] of Object.entries(value)) {
    members[AWKWARD_KEYS.has(key) ? `_${key}` : key] = exportable(member);
  }
  return members;
}
