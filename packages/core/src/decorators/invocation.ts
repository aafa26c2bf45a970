import type { Call, CallPosition } from "../record/open-calls.ts";
import { ComposedText, isComposedText } from "../values/composed-text.ts";
import { cutMarker } from "../values/limits.ts";
import { ownValue } from "../values/value-helpers.ts";

const MAX_ARGUMENTS = 1000;

/** The content of the record that is logged when a call begins. */
export class Invocation extends ComposedText {
  readonly kind = "invocation";
  /** The original object, or function. */
  readonly instance: object;
  /** Undefined when the instance itself is called, and "new" when it is constructed. */
  readonly method: string | symbol | undefined;
  readonly arguments: readonly unknown[];
  /** How many decorated calls are around this one. */
  readonly depth: number;
  /** Tells this call from all others of its thread. Its outcome has the same. */
  readonly callId: number;
  /** The `callId` of the call that this one was made in. */
  readonly parentId: number | undefined;

  constructor(instance: object, method: Invocation["method"], args: readonly unknown[], call: Call) {
    super();
    this.instance = instance;
    this.method = method;
    this.arguments = args;
    this.depth = call.depth;
    this.callId = call.id;
    this.parentId = call.parent?.id;
  }

  parts(): readonly unknown[] {
    const args = this.arguments.slice(0, MAX_ARGUMENTS);
    if (args.length < this.arguments.length) args.push(cutMarker(this.arguments.length - args.length, "items"));
    return [...calleeOf(this), "(", ...args.flatMap((arg, index) => (index === 0 ? [arg] : [", ", arg])), ")"];
  }

  override subject(): unknown {
    return this.instance;
  }
}

function calleeOf({ instance, method }: Invocation): unknown[] {
  const isFunction = typeof instance === "function";
  const owner = isFunction ? ownValue(instance, "name") || "(anonymous)" : instance;
  if (method === undefined) return [owner];
  if (isFunction && method === "new") return ["new ", owner];
  return [owner, typeof method === "symbol" ? `[${method.description}]` : `.${method}`];
}

/** The content of the record that is logged when a call ends, or its promise settles. */
export class Outcome extends ComposedText {
  readonly kind: "returned" | "thrown";
  /** The result, or what was thrown. */
  readonly value: unknown;
  /** As in the call's {@link Invocation}, like the next two. */
  readonly depth: number;
  readonly callId: number;
  readonly parentId: number | undefined;
  /** Whether the result is the object that was called, as in a fluent chain. */
  readonly fluent: boolean;

  constructor(kind: Outcome["kind"], value: unknown, { instance, depth, callId, parentId }: Invocation) {
    super();
    this.kind = kind;
    this.value = value;
    this.depth = depth;
    this.callId = callId;
    this.parentId = parentId;
    this.fluent = value === instance;
  }

  parts(): readonly unknown[] {
    return this.kind === "returned" && this.value === undefined ? [this.kind] : [`${this.kind} `, this.value];
  }

  override subject(): unknown {
    return this.fluent ? this.value : undefined;
  }
}

/** The place of the call, if the content is the beginning or end of one, of any copy of this package. */
export function placeOf(content: unknown): CallPosition | undefined {
  try {
    const isCall = typeof content === "object" && content !== null && isComposedText(content);
    return isCall && typeof ownValue(content, "depth") === "number" ? (content as Invocation | Outcome) : undefined;
  } catch {
    return undefined;
  }
}
