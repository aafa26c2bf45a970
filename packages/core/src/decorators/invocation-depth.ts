import { requireSink, type Sink, wrap } from "../delivery/sink.ts";
import { type CallPosition, currentCall, followAsyncCalls, placeIn } from "../record/open-calls.ts";
import { ComposedText } from "../values/composed-text.ts";
import { placeOf } from "./invocation.ts";

/** Levels that are shown as indentation. Without a limit, deep recursion would make output grow as its square. */
const MAX_INDENT = 100;

/** The attribute that {@link invocationDepth} adds. It reads as indentation. */
export class InvocationDepth extends ComposedText {
  /** 0 outside any call, and for an outermost call itself. */
  readonly depth: number;
  /** The `callId` of the innermost call around the record. */
  readonly parentId: number | undefined;

  constructor({ depth, parentId }: CallPosition) {
    super();
    this.depth = depth;
    this.parentId = parentId;
  }

  parts(): readonly unknown[] {
    const { depth } = this;
    return ["  ".repeat(Math.min(depth, MAX_INDENT)) + (depth > MAX_INDENT ? `[depth ${depth}]` : "")];
  }

  static {
    Object.defineProperty(InvocationDepth.prototype, Symbol.for("logweave.invocationDepth"), { value: true });
  }
}

/** Adds to each record, as its next attribute, the number of decorated calls that it is inside, awaited ones too. */
export function invocationDepth(sink: Sink): Sink {
  requireSink(sink, "invocationDepth");
  followAsyncCalls();
  return wrap(sink, (record) => {
    const depth = new InvocationDepth(placeOf(record.content) ?? placeIn(currentCall()));
    return sink.log(record.attribute(depth));
  });
}
