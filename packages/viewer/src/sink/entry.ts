import { types } from "node:util";
import { JsonRenderer, type LogRecord, type Renderer } from "@logweave/core";
import { isError, isPlainObject } from "@logweave/core/bridge";
import { read, reasonOf, showValue } from "@logweave/core/internal";
import type { Entry } from "../protocol/feed.ts";
import { callPart, isDepth } from "./call-part.ts";
import { cutJson, cutText } from "./cut.ts";

const json = new JsonRenderer();

/** The start of the renderer's page, if it makes HTML; empty if it is set to make none. */
export function htmlHead(renderer: Renderer<string> | undefined): string | undefined {
  if (renderer === undefined) return undefined;
  const head = renderer.getHead?.() ?? "";
  // By what it does rather than by its class, which may be of another copy of core, or the application's own.
  return /^\s*<(!doctype )?html/i.test(head) || rendered(renderer, "<") === "&lt;" ? head : undefined;
}

/** The record as a line of the feed. It is rendered now, since its values may change. */
export function entryLine(given: LogRecord, renderer: Renderer<string> | undefined, makesHtml: boolean): string {
  const { level, content } = given;
  const call = callPart(given);
  const { record, attributes } = separated(given, call?.kind === "thrown");
  const extras: Omit<Entry, "record"> = {
    severity: level?.value,
    attributes,
    ...call,
    ...(renderer && { [makesHtml ? "html" : "text"]: cutText(rendered(renderer, given)) }),
  };
  const data = isData(content) ? `,"content":${cutJson(json.render(content))}` : "";
  const rest = JSON.stringify(extras).slice(1);
  return `{"record":${cutJson(json.render(record))}${data}${rest === "}" ? "" : ","}${rest}`;
}

/** Moves what the page has a column or a pane for out of the attributes and the content. */
function separated(given: LogRecord, endsCall: boolean): { record: LogRecord; attributes?: string[] } {
  let record = given;
  const error = endsCall ? read(given.content as object, "value") : undefined;
  if (isError(error)) {
    const content = `thrown ${showValue(read(error, "name"))}: ${showValue(read(error, "message"))}`;
    record = record.with({ content, thrown: error });
  }
  if (record.attributes.length === 0 && record.millis !== undefined) return { record };
  const date = record.millis === undefined ? record.attributes.find(types.isDate) : undefined;
  const attributes = record.attributes
    .filter((attribute) => attribute !== date && !isDepth(attribute))
    .map((attribute) => cutText(showValue(attribute), record.attributes.length));
  // A bare message is being logged at this moment. A record with a level and no time was read from a file.
  const millis = record.millis ?? date?.getTime() ?? (record.level === undefined ? Date.now() : undefined);
  return { record: record.with({ attributes: [], millis }), attributes };
}

function rendered(renderer: Renderer<string>, model: unknown): string {
  try {
    return String(renderer.render(model));
  } catch (error) {
    return `[the renderer threw: ${reasonOf(error).replaceAll("<", "‹")}]`;
  }
}

function isData(content: unknown): boolean {
  // Array.isArray throws on a revoked proxy.
  if (typeof content !== "object" || types.isProxy(content)) return false;
  return isPlainObject(content) || Array.isArray(content) || types.isMap(content) || types.isSet(content);
}
