import { type BinderOptions, isError } from "@logweave/core/bridge";
import type { Call } from "./call.ts";
import { asError } from "./errors.ts";
import { type Members, merged, parseJson, without } from "./json.ts";

/** What one call comes to, in the terms of pino's line. Each part is the bridge's own copy. */
export interface Line {
  /** What the call itself adds, the error among them. */
  members: Members | undefined;
  message: unknown;
  bindings: Readonly<Members> | undefined;
}

/** What one call comes to, in the terms of a record. */
export interface Event {
  readonly name: string | undefined;
  readonly content: unknown;
  readonly fields: Members | undefined;
  readonly thrown: unknown;
}

/** Takes the error and the logger's name out of the members, and puts the rest on top of the bindings. */
export function eventOf({ members, message, bindings }: Line, call: Call, { loggerField }: BinderOptions): Event {
  const { logger, slots } = call;
  let { name } = call.cache;
  let content = message;
  let thrown: unknown;
  let fields = members;
  if (members !== undefined) {
    const errorKey: string = logger[slots.errorKey] ?? "err";
    thrown = members[errorKey] === undefined ? undefined : asError(members[errorKey]);
    if (thrown !== undefined) fields = without(members, errorKey);
  }
  if (thrown === undefined && isError(message)) [thrown, content] = [message, message.message];
  const named = loggerField && (fields?.[loggerField] ?? bindings?.[loggerField]);
  let under = merged(levelFields(logger[slots.lsCache][call.number]), bindings);
  if (loggerField && typeof named === "string" && named !== "") {
    [fields, under] = [fields && without(fields, loggerField), under && without(under, loggerField)];
    if (name !== undefined) under = merged({ name }, under);
    name = named;
  }
  const nestedKey: string | null = logger[slots.nestedKey];
  if (nestedKey && fields !== undefined) fields = { [nestedKey]: fields };
  return { name, content: content ?? "", fields: merged(under, fields), thrown };
}

const byLineStart = new Map<string, Members | undefined>();

/** What `formatters.level` puts at the start of a line beside the key `level`, such as `severity`. */
function levelFields(start: string | undefined): Members | undefined {
  if (start === undefined) return undefined;
  const known = byLineStart.get(start);
  if (known !== undefined || byLineStart.has(start)) return known;
  const fields = without(parseJson(`${start}}`) as Members, "level");
  if (byLineStart.size < 1000) byLineStart.set(start, fields);
  return fields;
}
