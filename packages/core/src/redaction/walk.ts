import { extraKeys, isError } from "../record/errors.ts";
import { read, threw } from "../record/fields.ts";
import type { LogRecord } from "../record/log-record.ts";
import { messageText } from "../render/message-text.ts";
import { showValue } from "../render/text-renderer.ts";
import { type ComposedText, isComposedText } from "../values/composed-text.ts";
import { hasOwnText, isStream } from "../values/kinds.ts";
import { withoutLabelled } from "./arguments.ts";
import { DataWalk } from "./data-walk.ts";
import { NO_PATHS, type Path } from "./paths.ts";
import { define, type Members, standInFor } from "./stand-in.ts";

/** Values inspected in an object that a composed text shows by name, and which may lead to the whole application. */
const MAX_BRIEF_VALUES = 1000;

/** Redacts one record, with the errors and instances in it. A record without secrets stays the very same. */
export class RedactionWalk extends DataWalk {
  override record(record: LogRecord): LogRecord {
    const { paths } = this.rules;
    // The fields come last, so that a huge one cannot use up the others' share of the limits.
    const thrown = record.thrown === undefined ? undefined : this.member("err", record.thrown, paths);
    const given = thrown === record.thrown ? record.content : withMessageOf(thrown, record);
    let content = isError(given) ? this.member("err", given, paths) : this.value(given, paths);
    let parameters = record.parameters && this.#each(record.parameters, record.content);
    const attributes = this.#each(record.attributes);
    const loggerName = record.loggerName && this.rules.key(record.loggerName).shown;
    if (loggerName !== record.loggerName) this.removed++;
    const walked = this.value(record.fields, paths);
    const fields = (typeof walked === "string" ? { fields: walked } : walked) as Members | undefined;
    let { resourceBundle } = record;
    if (typeof content === "string" && (parameters?.length || resourceBundle)) {
      // A secret may show only once the pattern is filled in: "token={0}".
      const whole = messageText(record.with({ parameters }), showValue);
      const masked = this.text(whole);
      if (masked !== whole || content !== record.content) {
        content = masked;
        parameters = undefined;
        resourceBundle = undefined;
      }
    }
    const same =
      thrown === record.thrown &&
      content === record.content &&
      parameters === record.parameters &&
      attributes === record.attributes &&
      loggerName === record.loggerName &&
      fields === record.fields &&
      resourceBundle === record.resourceBundle;
    return same ? record : record.with({ thrown, content, parameters, attributes, loggerName, fields, resourceBundle });
  }

  /** Attributes, or the parameters of a message. Paths count from the top of each. */
  #each(values: readonly unknown[], message?: unknown): readonly unknown[] {
    if (values.length === 0) return values;
    const labelled = typeof message === "string" && this.rules.mentionsSecret(`${message} `);
    const kept = labelled ? withoutLabelled([message, ...values], this.rules).slice(1) : values;
    const redacted = kept.map((value) => this.value(value, this.rules.paths));
    return redacted.every((value, index) => value === values[index]) ? values : redacted;
  }

  /** The object itself if it is clean; otherwise a stand-in of its class. */
  protected override instance(object: object, paths: readonly Path[]): object {
    const [removed, reach] = [this.removed, this.reach];
    this.reach = Number.POSITIVE_INFINITY;
    let copy: object | (() => Error);
    if (isError(object)) copy = this.#error(object, paths);
    else copy = isComposedText(object) ? this.#composedText(object) : this.#copy(object, paths, removed);
    const clean = this.removed === removed && this.reach >= this.open.length - 1;
    this.reach = clean ? reach : Math.min(this.reach, reach);
    if (clean) return object;
    return typeof copy === "function" ? copy() : copy;
  }

  /** Returns what makes the stand-in: a new Error is costly, and most errors need none. */
  #error(error: Error, paths: readonly Path[]): () => Error {
    const members = this.members(error, paths, true, extraKeys(error));
    const [original, stack] = [read(error, "message"), read(error, "stack")];
    const message = this.member("message", original, paths);
    // The stack repeats the message, which a key or a path may have removed.
    const repeats =
      message !== original && typeof stack === "string" && typeof original === "string" && original !== "";
    const hidden: Members = {
      name: this.value(read(error, "name"), NO_PATHS),
      message,
      stack: this.#stack(repeats ? stack.replace(original, () => String(message)) : stack, paths),
    };
    for (const key of ["errors", "cause"]) if (key in error) hidden[key] = this.member(key, read(error, key), paths);
    return () => {
      const copy = standInFor(error, members);
      for (const [key, value] of Object.entries(hidden)) define(copy, key, value, false);
      return copy;
    };
  }

  #stack(stack: unknown, paths: readonly Path[]): unknown {
    const unnamed = paths.length === 0 && !this.rules.key("stack").secret;
    return unnamed && typeof stack === "string" && this.rules.isCleanStack(stack)
      ? stack
      : this.member("stack", stack, paths);
  }

  /** The copy has the redacted parts. Of its own members that are objects, it has only what those parts show. */
  #composedText(composed: ComposedText): object {
    const keys = Object.keys(composed).filter((key) => typeof read(composed, key) !== "object");
    const copy = standInFor(composed, this.members(composed, NO_PATHS, true, keys));
    const shown = new Map<unknown, unknown>();
    const parts = composed.parts().map((part) => {
      const isSubject = part === composed.subject?.();
      const brief = typeof part === "object" && part !== null && (isSubject || isStream(part));
      const reserved = brief ? Math.max(this.budget - MAX_BRIEF_VALUES, 0) : 0;
      this.budget -= reserved;
      const redacted = this.value(part, this.rules.paths);
      this.budget += reserved;
      if (isSubject) define(copy, "subject", () => redacted, false);
      shown.set(part, redacted);
      return redacted;
    });
    for (const key of Object.keys(composed).filter((key) => !keys.includes(key))) {
      const member = read(composed, key);
      const isList = !shown.has(member) && Array.isArray(member);
      const value = isList ? member.map((item) => shown.get(item)) : shown.get(member);
      define(copy, key, this.rules.key(key).secret ? this.rules.censor : value, true);
    }
    define(copy, "parts", () => parts, false);
    return copy;
  }

  /** Renderers also ask an object for its own forms, which may show private state. The copy gives them redacted. */
  #copy(object: object, paths: readonly Path[], removedBefore: number): object {
    const members = this.members(object, paths, true);
    const copy = standInFor(object, members);
    const source = this.removed === removedBefore ? object : copy;
    const fix = (method: string, redact: (form: unknown) => unknown): void => {
      let form: unknown;
      try {
        form = Reflect.apply(read(object, method) as () => unknown, source, []);
      } catch (error) {
        // A copy has no private fields; the original's form could hold the secret just removed.
        form = source === copy ? this.rules.censor : threw(error);
      }
      const redacted = form === source ? members : redact(form);
      define(copy, method, () => redacted, false);
    };
    if (hasOwnText(object)) fix("toString", (text) => this.text(String(text)));
    if (typeof read(object, "toJSON") === "function") fix("toJSON", (form) => this.value(form, paths));
    return copy;
  }
}

/** The record's content. It often repeats the error's message, which a path or a key may have removed from the error. */
function withMessageOf(redacted: unknown, { content, thrown }: LogRecord): unknown {
  if (typeof content !== "string" || !isError(thrown)) return content;
  const before = read(thrown, "message");
  const after = isError(redacted) ? read(redacted, "message") : redacted;
  return typeof before === "string" && before !== "" ? content.replace(before, () => String(after)) : content;
}
