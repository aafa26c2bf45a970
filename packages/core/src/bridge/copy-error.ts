import { extraKeys, isError } from "../record/errors.ts";
import { type Fields, read } from "../record/fields.ts";
import { withoutColour } from "../text/terminal-text.ts";
import { ownValue } from "../values/value-helpers.ts";
import { INSPECT_CUSTOM } from "./printed-form.ts";
import { rebuildError } from "./rebuilt-error.ts";
import { withheld } from "./withheld.ts";

/** The properties of an error that a record has even if its library did not print them. docs/bridges.md lists them. */
const ALWAYS_KEPT = ["code", "errno", "syscall", "status", "statusCode", "signal", "exitCode"];

const FRAME = "    at ";

/** What {@link copyError} needs of the copier that has met the error. */
export interface ErrorCopier {
  readonly printer: "json" | "inspect" | "none" | "whole";
  readonly printedText: string | undefined;
  isPrinted(level: number): boolean;
  copy(value: unknown, level: number): unknown;
  formOf(value: object, level: number): unknown;
  members(object: object, level: number): Fields;
}

/** The copy of an error: what its library prints of it, and the parts that every record of an error has. */
export function copyError(error: Error, level: number, copier: ErrorCopier): Error {
  const form = level === Infinity ? error : copier.formOf(error, level);
  if (form !== error && isError(form)) return copier.copy(form, level) as Error;
  const title = titleOf(error, form, copier);
  // An error with a form of its own has said all that it wants to say.
  if (form !== error) {
    const members = typeof form === "object" && form !== null && copier.isPrinted(level) && copier.members(form, level);
    return rebuildError({ ...members, ...title });
  }
  const printed = copier.isPrinted(level);
  const members: Record<string, unknown> = printed ? copier.members(error, level) : {};
  for (const key of ALWAYS_KEPT) {
    const value = key in error && !(key in members) ? read(error, key) : undefined;
    if (typeof value === "string" || typeof value === "number") members[key] = value;
  }
  if (!printed) for (const key of extraKeys(error)) members[key] ??= copier.copy(read(error, key), Infinity);
  // JSON leaves these two out unless they are enumerable, in which case they are among the members.
  const below = printed && copier.printer !== "json" ? level + 1 : Infinity;
  if ("cause" in error) members.cause ??= copier.copy(read(error, "cause"), below);
  const errors = "errors" in error && members.errors === undefined && read(error, "errors");
  if (Array.isArray(errors)) {
    members.errors = errors.map((item) => copier.copy(item, copier.isPrinted(below) ? below + 1 : Infinity));
  }
  return isAllOf(error, title, members) ? error : rebuildError(Object.assign(members, title));
}

/** Whether no renderer can show more of the error than these parts. It then needs no copy, and keeps its class. */
function isAllOf(error: Error, { name, message, stack }: Fields, members: Fields): boolean {
  if ("toJSON" in error || INSPECT_CUSTOM in error || "errors" in error) return false;
  if (error.toString !== Error.prototype.toString) return false;
  if (name !== error.name || message !== error.message || stack !== error.stack) return false;
  if (members.cause !== error.cause) return false;
  const isSame = (key: string): boolean => members[key] === ownValue(error, key);
  return Object.keys(error).every(isSame) && Object.keys(members).every(isSame);
}

/** The name, message and stack. The last two repeat each other, so a mask on either must hold for both. */
function titleOf(error: Error, form: unknown, { printer, printedText }: ErrorCopier): Fields {
  const [name, given, ownStack] = ["name", "message", "stack"].map((key) => read(error, key));
  let message = typeof given === "object" ? withheld() : String(given ?? "");
  let stack = typeof ownStack === "string" ? ownStack : undefined;
  if (printer === "whole") return { name, message, stack };
  if (typeof form === "string") {
    // Such as a stack with source-mapped frames.
    const text = withoutColour(form);
    if (printer === "inspect") stack = text;
    if (!text.includes(message)) message = text.includes(`\n${FRAME}`) ? messageIn(text) : text;
  } else if (form !== error) {
    const told = (form as { message?: unknown } | null | undefined)?.message;
    if (message !== "") message = typeof told === "string" ? told : withheld();
  } else if (printer === "inspect" && stack !== undefined && !stack.includes(message)) {
    // util.inspect prints the stack and not the message, so the stack is where a mask would be.
    if (!message.includes(messageIn(stack)) && !Object.keys(error).includes("message")) message = messageIn(stack);
  }
  const masked = printedText !== undefined && !shows(printedText, message);
  if (masked) message = withheld();
  const stackIsPrinted = printer === "inspect" && !masked && (form === error || typeof form === "string");
  if (stack === undefined || stackIsPrinted || messageIn(stack) === message) return { name, message, stack };
  const frames = stack.split("\n").filter((line) => line.startsWith(FRAME));
  return { name, message, stack: [message === "" ? name : `${String(name)}: ${message}`, ...frames].join("\n") };
}

const shows = (text: string, message: string): boolean =>
  text.includes(message) || text.includes(JSON.stringify(message).slice(1, -1));

/** The message that a stack starts with. */
function messageIn(stack: string): string {
  const end = stack.indexOf(`\n${FRAME}`);
  const heading = end < 0 ? stack : stack.slice(0, end);
  const colon = heading.indexOf(": ");
  return colon < 0 ? "" : heading.slice(colon + 2);
}
