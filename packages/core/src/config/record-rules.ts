// What a configuration does to every record, whichever logger it is for: redaction, constant fields and throttling.

import { deliver, type Sink } from "../delivery/sink.ts";
import { ConfigurationError } from "../files/configuration-error.ts";
import type { LoggerNode } from "../logger/logger-node.ts";
import { setActiveRedaction } from "../process/active-redaction.ts";
import { reasonOf } from "../process/faults.ts";
import { type Fields, mergeFields } from "../record/fields.ts";
import { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { Redactor } from "../redaction/redacting.ts";
import { RedactionRules } from "../redaction/rules.ts";
import { throttling } from "../sinks/throttling.ts";
import { tree } from "../tree/tree.ts";
import type { Plan } from "./plan.ts";

/** Prepares the plan's rules, which may throw. The function that it returns puts them in force. */
export function prepareRecordRules(plan: Plan): () => void {
  const redactor = redactorOf(plan);
  const withFields = plan.fields && fieldsAdder(Object.freeze({ ...plan.fields }));
  const redact = redactor && ((record: LogRecord): LogRecord => redactor.record(record, false));
  const transform = withFields && redact ? (record: LogRecord) => redact(withFields(record)) : (withFields ?? redact);
  const throttle = plan.throttle && throttleOf(plan.throttle);
  return () => {
    const loggers = tree();
    loggers.transform = transform;
    loggers.throttle = throttle;
    loggers.censorOf = redactor?.censorOf.bind(redactor);
    setActiveRedaction(redactor);
  };
}

function redactorOf({ redact }: Plan): Redactor | undefined {
  const inUse = [...new Set(redact)].filter(({ common, options: { keys, paths, patterns } }) =>
    Boolean(common || keys?.length || paths?.length || patterns?.length),
  );
  // A layer that names no censor takes the configuration's.
  const censor = redact.find(({ options }) => options.censor !== undefined)?.options.censor;
  const rules = inUse.map(({ options, common, place }) => {
    try {
      return new RedactionRules({ ...options, common, censor: options.censor ?? censor });
    } catch (cause) {
      throw new ConfigurationError(place, reasonOf(cause), { cause });
    }
  });
  return rules.length === 0 ? undefined : new Redactor(rules);
}

/** A record's own field wins. Frozen fields, as a child logger's are, are merged once, so that renderers can cache them. */
function fieldsAdder(constant: Fields): ((record: LogRecord) => LogRecord) | undefined {
  if (Object.keys(constant).length === 0) return undefined;
  let lastOwn: Fields | undefined;
  let lastMerged: Fields | undefined;
  return (record) => {
    const own = record.fields;
    if (own === undefined) return record.with({ fields: constant });
    if (own !== lastOwn) {
      lastOwn = own;
      lastMerged = undefined;
    } else if (Object.isFrozen(own)) lastMerged ??= Object.freeze(mergeFields(constant, own));
    return record.with({ fields: lastMerged ?? mergeFields(constant, own) });
  };
}

const THROTTLE_KEYS = {
  logger: ({ loggerName }: LogRecord): unknown => loggerName,
  message: ({ content }: LogRecord): unknown => (typeof content === "string" ? content : undefined),
};

/** Says whether a record may pass. FATAL always does: it may be the last word on a crash. */
function throttleOf({ limit, millis, by }: NonNullable<Plan["throttle"]>): (record: LogRecord) => boolean {
  let asked: LogRecord | undefined;
  const outcome: Sink = {
    log(record) {
      if (record === asked) asked = undefined;
      else reportHeldBack(record);
    },
  };
  const throttled = throttling({ limit, millis, key: by && THROTTLE_KEYS[by] }, outcome);
  return (record) => {
    if ((record.level ?? Level.INFO).value >= Level.FATAL.value) return true;
    asked = record;
    throttled.log(record);
    const passed = asked !== record;
    asked = undefined;
    return passed;
  };
}

/** The count goes to the root's handlers and to the taps whatever the levels are, since it stands for lost records. */
function reportHeldBack(summary: LogRecord): void {
  const loggers = tree();
  const record = loggers.transform?.(summary) ?? summary;
  for (const { sink } of loggers.taps) deliver(sink, record);
  for (const sink of (loggers.find("") as LoggerNode).resolve().sinks) deliver(sink, record);
}
