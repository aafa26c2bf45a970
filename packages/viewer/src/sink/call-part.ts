import type { LogRecord } from "@logweave/core";
import { read } from "@logweave/core/internal";
import type { Entry } from "../protocol/feed.ts";

const DEPTH = Symbol.for("logweave.invocationDepth");
const PHRASE = Symbol.for("logweave.phrase");
const KINDS: readonly unknown[] = ["invocation", "returned", "thrown"];

type CallPart = Pick<Entry, "kind" | "depth" | "callId" | "parentId">;

const has = (value: unknown, brand: symbol): value is object =>
  typeof value === "object" && value !== null && read(value, brand) === true;

/** Whether this is the attribute that `invocationDepth` adds, of any copy of core. */
export function isDepth(attribute: unknown): attribute is object {
  return has(attribute, DEPTH);
}

/** The record's place in a tree of traced calls, if it has one. */
export function callPart({ content, attributes }: LogRecord): CallPart | undefined {
  const kind = has(content, PHRASE) && KINDS.includes(read(content, "kind")) ? read(content, "kind") : undefined;
  const call = kind === undefined ? undefined : (content as object);
  const place = attributes.find(isDepth) ?? call;
  const depth = countIn(place, "depth");
  if (depth === undefined) return undefined;
  return { kind: kind as Entry["kind"], depth, callId: countIn(call, "callId"), parentId: countIn(place, "parentId") };
}

function countIn(holder: object | undefined, key: string): number | undefined {
  const value = holder && read(holder, key);
  return typeof value === "number" && Number.isSafeInteger(value) && value >= 0 ? value : undefined;
}
