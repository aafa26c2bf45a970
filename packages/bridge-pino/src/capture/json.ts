/** The members of a JSON object. */
export type Members = Record<string, unknown>;

// Spreading would do for the next three, and costs several times as much as the rest of a record.

/** Adds a member, making the object if need be. "__proto__" is a key like any other. */
export function withMember(members: Members | undefined, key: string, value: unknown): Members {
  if (key === "__proto__") return { ...members, [key]: value };
  const result = members ?? {};
  result[key] = value;
  return result;
}

/** The members but one; undefined if none is left. */
export function without(members: Members, omitted: string): Members | undefined {
  let rest: Members | undefined;
  for (const key of Object.keys(members)) if (key !== omitted) rest = withMember(rest, key, members[key]);
  return rest;
}

/** `over` on top of `under`. Neither is changed, but one may be the result. */
export function merged(under: Members | undefined, over: Members | undefined): Members | undefined {
  if (under === undefined || over === undefined) return under ?? over;
  const special = Object.hasOwn(under, "__proto__") || Object.hasOwn(over, "__proto__");
  return special ? { ...under, ...over } : Object.assign({}, under, over);
}

const LONG_INTEGER = /[:,[]-?\d{16,}[,}\]]|^-?\d{16,}$/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Parses pino's JSON, in which a BigInt is a plain integer, without rounding any. */
export function parseJson(text: string): unknown {
  if (!LONG_INTEGER.test(text)) return JSON.parse(text);
  let mark = "bigint:";
  while (text.includes(mark)) mark = `_${mark}`;
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d{16,}$/.test(token) && String(Number(token)) !== token ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_, value) =>
    typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}

/** Given by {@link copyAsJson} for a value that needs the real round trip. */
export const NOT_SIMPLE: unique symbol = Symbol("not simple");

/** pino's serializers use prototypes of their own, so any object with no class counts as plain. */
const isClassless = (value: object): boolean => value.constructor === Object || value.constructor === undefined;

/**
 * What `JSON.parse(JSON.stringify(value))` would give, several times faster, for primitives and for arrays and plain
 * objects of them. The limit on depth also ends a cycle.
 */
export function copyAsJson(value: unknown, depth = 4): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === undefined || value === null) return value;
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  if (typeof value !== "object" || depth === 0 || (value as { toJSON?: unknown }).toJSON !== undefined)
    return NOT_SIMPLE;
  if (Array.isArray(value)) {
    const items: unknown[] = [];
    for (let index = 0; index < value.length; index++) {
      const item = copyAsJson(value[index], depth - 1);
      if (item === NOT_SIMPLE) return NOT_SIMPLE;
      items.push(item ?? null);
    }
    return items;
  }
  if (!isClassless(value)) return NOT_SIMPLE;
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    const member = copyAsJson((value as Record<string, unknown>)[key], depth - 1);
    if (member === NOT_SIMPLE || key === "__proto__") return NOT_SIMPLE;
    if (member !== undefined) copy[key] = member;
  }
  return copy;
}
