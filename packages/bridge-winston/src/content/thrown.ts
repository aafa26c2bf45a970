import type { Fields } from "@logweave/core";
import { rebuildError } from "@logweave/core/bridge";
import { bareStack, isError, isPlainObject, type Sight, snapshot, stackFor } from "@logweave/core/internal";
import type { Before } from "./before.ts";

/** What a record gets of a call. */
export interface Parts {
  content: unknown;
  fields: Record<string, unknown> | undefined;
  thrown: Error | undefined;
}

/** Whether a template's line shows this text. Where there is no template, all that the formats left is safe. */
type Shows = ((text: string) => boolean) | undefined;

const HEADING = /^([\w$]+)(?: \[\w+\])?: (.*?)\n {4}at /s;

/** Gathers the error that winston has spread over the message and the fields, or has hidden, into `thrown`. */
export function takeThrown(parts: Parts, before: Before, sight: Sight, shows: Shows): Parts {
  const all = parts.fields ?? {};
  // metadata() moves all into one field.
  const moved = isPlainObject(all.metadata) && !("stack" in all || "err" in all || "error" in all);
  const fields = (moved ? all.metadata : all) as typeof all;
  if (isError(parts.content)) {
    parts.thrown = parts.content;
    parts.content = parts.thrown.message;
  } else if (before.error !== undefined) parts.thrown = gather(parts, fields, before, sight, shows);
  else if (isError(fields.err)) parts.thrown = take(fields, "err") as Error;
  else if (isError(fields.error)) parts.thrown = take(fields, "error") as Error;
  else if (typeof fields.stack === "string") parts.thrown = fromStack(parts.content, fields);

  const stack = parts.thrown?.stack;
  if (typeof stack !== "string") return parts;
  // The report of an uncaught error has the stack three times over.
  if (fields.stack === stack) delete fields.stack;
  if (typeof parts.content === "string" && parts.content.endsWith(`\n${stack}`)) {
    parts.content = parts.content.slice(0, -stack.length - 1);
  }
  return parts;
}

function gather(parts: Parts, holder: Record<string, unknown>, before: Before, sight: Sight, shows: Shows) {
  const error = before.error as Error;
  const original = String(before.errorMessage);
  const text = typeof parts.content === "string" ? parts.content : undefined;
  const spread = before.appended || before.message === error || before.message === before.errorMessage;
  let message: string;
  if (text?.includes(original) || String(holder.stack).includes(`: ${original}\n`)) message = original;
  else if (spread && text) message = maskedMessage(text, holder.stack);
  else if (shows ? shows(error.message) : (sight.vouches?.(error.message) ?? (spread || text === before.message))) {
    message = error.message;
  } else message = "";

  if (text === undefined && spread) parts.content = message;
  else if (before.appended && text?.endsWith(message)) {
    parts.content = text.slice(0, text.length - message.length).trimEnd() || text;
  }

  const hidden = snapshot(error, sight, true) as Error & Fields;
  const result: Record<string, unknown> = { name: error.name, message };
  if (typeof holder.stack === "string") result.stack = take(holder, "stack");
  else if (!before.hadStack) result.stack = (shows ? bareStack : stackFor)(error.name, message, error.stack);
  if (holder.cause !== undefined) result.cause = take(holder, "cause");
  else if (!before.hadCause && shows === undefined) result.cause = hidden.cause;
  // Unless winston spread its properties over the call, they are not among the fields.
  if (shows === undefined) Object.assign(result, spread ? undefined : { ...hidden }, { errors: hidden.errors });
  for (const key of before.errorKeys) if (key in holder) result[key] = take(holder, key);
  return rebuildError(result);
}

/** The error's name, frames and own properties. */
export function withoutMessage(error: Error): Error {
  return rebuildError({ ...error, name: error.name, message: "", stack: bareStack(error.name, "", error.stack) });
}

/** The error's message as a mask has left it in the stack, or else the whole text that it is a part of. */
function maskedMessage(text: string, stack: unknown): string {
  const message = typeof stack === "string" ? HEADING.exec(stack)?.[2] : undefined;
  return message && text.includes(message) ? message : text;
}

/** A child logger turns an Error into plain properties before any hook can see it. */
function fromStack(content: unknown, fields: Record<string, unknown>): Error | undefined {
  const [, name, message] = HEADING.exec(fields.stack as string) ?? [];
  if (message === undefined || typeof content !== "string" || !content.includes(message)) return undefined;
  return rebuildError({ name, message, stack: take(fields, "stack"), cause: take(fields, "cause") });
}

function take(fields: Record<string, unknown>, key: string): unknown {
  const value = fields[key];
  delete fields[key];
  return value;
}
