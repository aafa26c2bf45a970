import { requireSink, type Sink, uncaptured, wrap } from "../delivery/sink.ts";
import { type Redaction, SINK_REDACTION } from "../process/active-redaction.ts";
import type { LogRecord } from "../record/log-record.ts";
import { redactedArguments } from "./arguments.ts";
import { redactForInspection } from "./before-inspection.ts";
import { ContinuedSecrets } from "./continuation.ts";
import { type RedactionOptions, RedactionRules } from "./rules.ts";
import { RedactionWalk } from "./walk.ts";

export type { RedactionOptions };

/** Removes secrets from records, texts and values, by one set of rules after another. */
export class Redactor implements Redaction {
  readonly #steps: { readonly rules: RedactionRules; readonly continued: ContinuedSecrets }[];

  constructor(rules: readonly RedactionRules[]) {
    this.#steps = rules.map((each) => ({ rules: each, continued: new ContinuedSecrets(each) }));
  }

  /** The very same record if it has no secret, unless `copies` asks for its plain objects and arrays to be copied. */
  record(given: LogRecord, copies: boolean): LogRecord {
    let record = given;
    const { source, content } = given;
    for (const { rules, continued } of this.#steps) {
      rules.search?.restart();
      if (source !== undefined && typeof content === "string" && continued.continues(source, content)) {
        record = record.with({ content: (/^[ \t]*/.exec(content)?.[0] ?? "") + rules.censor });
      }
      record = walked(record, rules, copies);
    }
    return record;
  }

  snapshot<T>(record: T): T {
    return this.#apply(record, (each, rules) => walked(each as LogRecord, rules, true) as T);
  }

  text(text: string): string {
    try {
      return this.#apply(text, (each, rules) => rules.mask(each));
    } catch {
      return `[withheld: ${text.length} characters not searched for secrets]`;
    }
  }

  value(value: unknown): unknown {
    return this.#apply(value, redactForInspection);
  }

  arguments(args: readonly unknown[]): readonly unknown[] {
    return this.#apply(args, redactedArguments);
  }

  /** The censor for a name that is a secret's; undefined for any other. */
  censorOf(name: string): string | undefined {
    return this.#steps.find(({ rules }) => rules.key(name).secret)?.rules.censor;
  }

  #apply<T>(given: T, step: (value: T, rules: RedactionRules) => T): T {
    let value = given;
    for (const { rules } of this.#steps) {
      rules.search?.restart();
      value = step(value, rules);
    }
    return value;
  }
}

/** Inspecting a value runs its getters and toString, whose own logging must not come round again. */
function walked(record: LogRecord, rules: RedactionRules, copies: boolean): LogRecord {
  return uncaptured(() => new RedactionWalk(rules, copies).record(record));
}

/**
 * Removes secrets from messages, logger names, parameters, attributes, fields and errors. The caller's objects stay as
 * they are. Throws if the options are wrong.
 */
export function redacting(options: RedactionOptions, sink: Sink): Sink {
  const redactor = new Redactor([new RedactionRules(options)]);
  requireSink(sink, "redacting");
  // The sink may keep the record, and the application may then add a secret to an object that it has logged.
  const wrapper = wrap(sink, (record) => sink.log(redactor.record(record, true)));
  return Object.defineProperty(wrapper, SINK_REDACTION, { value: redactor });
}
