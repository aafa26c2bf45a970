import { warn } from "../process/faults.ts";
import { isError } from "../record/errors.ts";
import { type Fields, mergeFields, NO_FIELDS, requireFields, threw } from "../record/fields.ts";
import type { Level, LevelLike } from "../record/level.ts";
import { parseJavaScriptLevel } from "./level-names.ts";
import type { LoggerNode } from "./logger-node.ts";

/** For a field's name, the function that gives what is logged in place of its value. */
export type Serializers = Readonly<Record<string, (value: never) => unknown>>;

/** Options of `Logger.child`. They are pino's, as frameworks such as fastify pass them; any other key is ignored, and `redact` gets a warning. */
export interface ChildOptions {
  /** A level for this child and its own children, in place of the logger's. */
  readonly level?: LevelLike;
  /** Applied to the fields of this child, of its own children, and of their calls. */
  readonly serializers?: Serializers;
}

/** What a child logger has beside the settings of the logger that it was made from. */
export interface ChildSettings {
  readonly node: LoggerNode;
  readonly fields: Fields;
  level: Level | undefined;
  readonly serializers: Serializers | undefined;
}

/** The settings of a new child. `parent` is undefined unless it is the child of a child. */
export function childSettings(
  node: LoggerNode,
  parent: ChildSettings | undefined,
  fields: Fields,
  options: ChildOptions | undefined,
): ChildSettings {
  requireFields(fields, "child");
  if ((options as { redact?: unknown } | undefined)?.redact) warn("child() ignores redact: use redacting()");
  // fastify passes "" for a route that has no level of its own.
  const level = options?.level ? parseJavaScriptLevel(options.level) : parent?.level;
  const serializers = options?.serializers ? { ...parent?.serializers, ...options.serializers } : parent?.serializers;
  const all = mergeFields(
    parent?.fields ?? NO_FIELDS,
    serializers === undefined ? fields : serialized(fields, serializers),
  );
  return { node, fields: Object.freeze(all), level, serializers };
}

/** A copy of the fields, with each that has a serializer replaced. A serializer that throws withholds its value. */
export function serialized(fields: Fields, serializers: Serializers): Record<string, unknown> {
  const copy: Record<string, unknown> = mergeFields(undefined, fields);
  for (const key in serializers) {
    const value = copy[key];
    if (value === undefined) continue;
    try {
      const form = serializers[key]?.(value as never);
      copy[key] = key === "err" && isError(value) ? asError(form) : form;
    } catch (error) {
      copy[key] = threw(error);
    }
  }
  return copy;
}

/** pino's serializer turns an error into `{ type, message, stack }`. This makes it an error again, of just those members. */
function asError(form: unknown): unknown {
  if (!(form as Error | undefined)?.stack || isError(form)) return form;
  const { type: name, ...members } = form as { type?: string };
  return Object.assign(Object.create(Error.prototype), name && { name }, members);
}
