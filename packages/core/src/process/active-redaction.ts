// The configuration's redaction, for what leaves the process without being a record, or becomes text before it is one.
// It is kept in this low layer so that warnings can use it.

import { shared } from "./shared.ts";

/** Each method returns what it was given if there is nothing to remove. Shared by all copies, so it may only grow. */
export interface Redaction {
  text(text: string): string;
  /** For `util.inspect`. Paths count from the value's top. */
  value(value: unknown): unknown;
  /** For `util.format`. */
  arguments(args: readonly unknown[]): readonly unknown[];
  /** A copy of a record that shares no plain object or array with the application. */
  snapshot<T>(record: T): T;
}

/** The key under which a `redacting` sink offers its rules to the bridge that feeds it. */
export const SINK_REDACTION: unique symbol = Symbol.for("logweave.sinkRedaction");

let cached: { current: Redaction | undefined } | undefined;

function slot(): { current: Redaction | undefined } {
  cached ??= shared("redaction", () => ({ current: undefined }));
  return cached;
}

export function setActiveRedaction(redaction: Redaction | undefined): void {
  slot().current = redaction;
}

function redactionFor(sink: object | undefined): Redaction | undefined {
  return sink === undefined ? slot().current : (sink as { [SINK_REDACTION]?: Redaction })[SINK_REDACTION];
}

/** Whether the configuration has any rule of redaction. */
export function isRedacting(): boolean {
  return slot().current !== undefined;
}

/** The text without the secrets that the configuration names. Never throws. */
export function redactText(text: string): string {
  return slot().current?.text(text) ?? text;
}

/**
 * A value that is about to be inspected, with its secrets masked in a copy. It never throws, and runs no getter. The
 * rules are the configuration's or, for a bridge that was given a sink of its own, that sink's.
 */
export function redactValue(value: unknown, sink?: object): unknown {
  const redaction = redactionFor(sink);
  return redaction === undefined ? value : redaction.value(value);
}

/** Like {@link redactValue}, for the arguments of a console-style call. It also masks `secret` in `("password:", secret)`. */
export function redactArguments(args: readonly unknown[], sink?: object): readonly unknown[] {
  return redactionFor(sink)?.arguments(args) ?? args;
}

/** For a sink that renders a record later: a secret that the application adds to its objects meanwhile stays out of it. */
export function redactedSnapshot<T>(record: T): T {
  return slot().current?.snapshot(record) ?? record;
}
