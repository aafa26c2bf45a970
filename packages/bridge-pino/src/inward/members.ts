/** The members of a JSON object. */
export type Members = Record<string, unknown>;

// Spreading would do for all of these, and costs several times as much as the rest of a record.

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
