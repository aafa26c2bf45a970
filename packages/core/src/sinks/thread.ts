import { requireSink, type Sink, wrap } from "../delivery/sink.ts";
import { ComposedText } from "../values/composed-text.ts";

class Thread extends ComposedText {
  readonly threadId: number;

  constructor(threadId: number) {
    super();
    this.threadId = threadId;
  }

  parts(): readonly unknown[] {
    return [this.threadId === 0 ? "Thread(main)" : `Thread(worker-${this.threadId})`];
  }
}

/** Adds the thread that made each record as its next attribute: `Thread(main)` or `Thread(worker-3)`. */
export function thread(sink: Sink): Sink {
  requireSink(sink, "thread");
  return wrap(sink, (record) => sink.log(record.attribute(new Thread(record.threadId))));
}
