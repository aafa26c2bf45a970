import { ownValue } from "../render/leaf.ts";
import { cutMarker } from "../render/limits.ts";
import { isPhrase, Phrase } from "../render/phrase.ts";

const MAX_ARGUMENTS = 1000;

/** The content of the record that is logged when a call begins. */
export class Invocation extends Phrase {
  readonly kind = "invocation";
  /** The original object, or function. */
  readonly instance: object;
  /** Undefined when the instance itself is called, and "new" when it is constructed. */
  readonly method: string | symbol | undefined;
  readonly arguments: readonly unknown[];
  readonly depth: number;

  constructor(instance: object, method: Invocation["method"], args: readonly unknown[], depth: number) {
    super();
    this.instance = instance;
    this.method = method;
    this.arguments = args;
    this.depth = depth;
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
export class Outcome extends Phrase {
  readonly kind: "returned" | "thrown";
  /** The result, or what was thrown. */
  readonly value: unknown;
  readonly depth: number;
  /** Whether the result is the object that was called, as in a fluent chain. */
  readonly fluent: boolean;

  constructor(kind: Outcome["kind"], value: unknown, { instance, depth }: Invocation) {
    super();
    this.kind = kind;
    this.value = value;
    this.depth = depth;
    this.fluent = value === instance;
  }

  parts(): readonly unknown[] {
    return this.kind === "returned" && this.value === undefined ? [this.kind] : [`${this.kind} `, this.value];
  }

  override subject(): unknown {
    return this.fluent ? this.value : undefined;
  }
}

/** The depth of the call, if the content is the beginning or end of one, of any copy of this package. */
export function depthOf(content: unknown): number | undefined {
  try {
    const depth = typeof content === "object" && content !== null && isPhrase(content) && ownValue(content, "depth");
    return typeof depth === "number" ? depth : undefined;
  } catch {
    return undefined;
  }
}
