import { addField, addFields, type Draft, draftOf, type KnownParts } from "../event/event.ts";
import type { Settings } from "../event/options.ts";
import { timeOf } from "../event/time-values.ts";
import { debugEvent } from "../prefix/debug-lines.ts";
import { isSentence } from "../prefix/find-level.ts";
import { fixedLayoutEvent } from "../prefix/fixed-layouts.ts";
import { launcherTag } from "../prefix/launcher-tag.ts";
import { prefixedEvent } from "../prefix/prefix.ts";
import { patternEvent } from "../prefix/user-patterns.ts";
import { workflowCommandEvent } from "../prefix/workflow-command.ts";
import { jsonObject } from "../structured/json.ts";
import { logfmtEvent } from "../structured/logfmt.ts";
import { objectEvent } from "../structured/object-event.ts";

/** What an event's first line says. */
export interface Head {
  readonly event: Draft;
  /** The line was JSON or logfmt, so its message is not read any further. */
  readonly structured: boolean;
}

/** Launchers and collectors around one line. */
const MAX_WRAPPERS = 3;
/** JSON, logfmt, a time of its own or debuglog's pid: what shows that a time or brackets before it are a launcher's. */
const MAY_BE_WHOLE = /^(?:\{|[^\s=]{1,99}=|[^:]{0,60}(?::[^:]{0,40})?\d:\d\d|[A-Z_]+ \d| {2}\S)/;

/** Reads an event's first line, or gives undefined if it is plain text. `raw` is the line with its colours. */
export function readHead(
  line: string,
  raw: string,
  settings: Settings,
  known?: KnownParts,
  depth = 0,
): Head | undefined {
  const own = settings.patterns.length === 0 ? undefined : patternEvent(line, settings.patterns);
  if (own !== undefined) return { event: own, structured: false };
  if (line.charCodeAt(0) === 123) {
    const json = jsonObject(line);
    if (json !== undefined) return jsonHead(json, settings, known, depth);
  }
  if (known !== undefined) return knownHead(line, raw, known);
  if (raw === line && isSentence(line)) return undefined;
  const inner = (text: string): Head | undefined =>
    depth < MAX_WRAPPERS ? readHead(text, raw === line ? text : raw, settings, known, depth + 1) : undefined;

  const tag = launcherTag(line);
  if (tag !== undefined && (tag.certain || !/^(?:\[\D|\d)/.test(line) || MAY_BE_WHOLE.test(tag.rest))) {
    const head = inner(tag.rest) ?? (tag.certain ? { event: draftOf(tag.rest), structured: false } : undefined);
    // Otherwise the tag is the first part of the line's own prefix.
    const isRelayed = tag.certain || head?.structured || head?.event.millis !== undefined || head?.event.requested;
    if (head !== undefined && (isRelayed || !/^(?:\[\D|\d)/.test(line))) {
      head.event.millis ??= timeOf(tag.time);
      if (tag.mayBeLogger && !head.structured && head.event.name === undefined) head.event.name = tag.name;
      else if (tag.name !== "") addField(head.event, "tag", tag.name);
      return head;
    }
  }
  const pairs = logfmtEvent(line);
  if (pairs !== undefined) return { event: pairs, structured: true };
  const event =
    debugEvent(line, raw) ??
    fixedLayoutEvent(line) ??
    workflowCommandEvent(line) ??
    prefixedEvent(line, { raw, level: undefined, name: undefined });
  if (event === undefined) return undefined;
  // After a prefix without a level, such as syslog's, the message may be a whole log line.
  const nested = event.level === undefined || event.message.startsWith('{"') ? inner(event.message) : undefined;
  if (nested?.event.level === undefined) return { event, structured: false };
  return { event: wrapped(event, nested.event), structured: nested.structured };
}

/** A line from an application's own template has no launcher's tag, and is in no other logger's layout. */
function knownHead(line: string, raw: string, { level, name = "" }: KnownParts): Head | undefined {
  const pairs = logfmtEvent(line, name);
  if (pairs !== undefined) return { event: pairs, structured: true };
  const event = prefixedEvent(line, { raw, level: level?.toLowerCase(), name });
  return event === undefined ? undefined : { event, structured: false };
}

/** The event of a whole JSON object. */
export function jsonHead(json: Record<string, unknown>, settings: Settings, known?: KnownParts, depth = 0): Head {
  const event = objectEvent(json, known === undefined ? undefined : (known.name ?? ""));
  // Docker and journald keep a program's line as the message of their own.
  const isCollected =
    json.msg === undefined && ((typeof json.log === "string" && "stream" in json) || typeof json.MESSAGE === "string");
  if (!isCollected || depth >= MAX_WRAPPERS) return { event, structured: true };
  event.message = event.message.trimEnd();
  const nested = readHead(event.message, event.message, settings, undefined, depth + 1);
  return nested === undefined ? { event, structured: true } : { ...nested, event: wrapped(event, nested.event) };
}

/** The inner event, with what only the outer one says. */
function wrapped(outer: Draft, inner: Draft): Draft {
  inner.level ??= outer.level;
  inner.millis ??= outer.millis;
  inner.name ??= outer.name;
  if (outer.name !== undefined && outer.name !== inner.name) addField(inner, "tag", outer.name);
  if (outer.fields !== undefined) addFields(inner, outer.fields);
  return inner;
}
