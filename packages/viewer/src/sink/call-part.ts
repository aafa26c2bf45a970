import type { LogRecord } from "@logweave/core";
import { read } from "@logweave/core/internal";
import type { Entry } from "../protocol/feed.ts";

const DEPTH = Symbol.for("logweave.invocationDepth");
const PHRASE = Symbol.for("logweave.phrase");
const KINDS: readonly unknown[] = ["invocation", "returned", "thrown"];

let stretch = 0;
let inStretch = false;

const has = (value: unknown, brand: symbol): value is object =>
  typeof value === "object" && value !== null && read(value, brand) === true;

/** Whether this is the attribute that `invocationDepth` adds, of any copy of core. */
export function isDepth(attribute: unknown): attribute is object {
  return has(attribute, DEPTH);
}

/** The record's place in a tree of traced calls, if it has one. */
export function callPart({ content, attributes }: LogRecord): Pick<Entry, "kind" | "depth" | "stretch"> | undefined {
  const kind = has(content, PHRASE) && KINDS.includes(read(content, "kind")) ? read(content, "kind") : undefined;
  const holder = attributes.find(isDepth) ?? (kind === undefined ? undefined : (content as object));
  const depth = holder && read(holder, "depth");
  if (typeof depth !== "number" || !Number.isSafeInteger(depth) || depth < 0) return undefined;
  if (!inStretch) {
    inStretch = true;
    stretch++;
    void Promise.resolve().then(() => {
      inStretch = false;
    });
  }
  return { kind: kind as Entry["kind"], depth, stretch };
}
