import type { Fields } from "@logweave/core";
import { bareStack, isError, type PrintedLine, type Sight } from "@logweave/core/internal";
import type { Before } from "./before.ts";
import { type Parts, takeThrown, withoutMessage } from "./thrown.ts";

/** Names that a template may print beside the parts that a record has a place of its own for. */
const OWN_KEYS = ["level", "message", "stack", "timestamp", "label", "err", "error"];

/**
 * The parts of a call that a line made by a template shows. If the message is not there as it was, the line takes
 * its place. If the line says more than the parts and the `known` words do, it is added as a field.
 */
export function shownParts(
  line: PrintedLine,
  message: unknown,
  values: Fields,
  before: Before,
  sight: Sight,
  known: unknown[],
  timestamp: string,
): Parts {
  // First, as it may be in any format, and a field must not be found among its numbers.
  line.take(timestamp);
  const { stack, ...others } = values;
  const text = isError(message) ? message.message : String(message ?? "");
  const stackShown = typeof stack === "string" && line.take(stack);
  // A template such as `stack ?? message` shows the message only as a part of the stack.
  const shown = line.take(text) || (stackShown && stack.includes(text));
  const fields: Record<string, unknown> = { ...line.takeFields(others) };
  const errorText = String(before.errorMessage ?? text);
  if (stackShown) fields.stack = stack;
  else if (typeof stack === "string" && shown && text.includes(errorText) && stack.includes("\n    at ")) {
    fields.stack = bareStack(before.error?.name ?? /^[\w$]*/.exec(stack)?.[0], errorText, stack);
  }

  let content = isError(message) ? text : message;
  if (!shown) content = stackShown && before.error ? errorText : line.text;
  const parts = takeThrown({ content, fields, thrown: undefined }, before, sight, (part) => line.take(part));
  // The line stands in for the message of the record, but not for that of its error.
  if (!shown && parts.thrown?.message === line.text) parts.thrown = withoutMessage(parts.thrown);
  const words = known.filter((word) => word !== undefined).map(String);
  if (content !== line.text && line.saysMore(...words, ...OWN_KEYS)) fields.line = line.text;
  return parts;
}
