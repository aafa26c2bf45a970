import { customPipe, type Pipe } from "./pipe.ts";
import { defaultStages, type ElasticOptions, type StageProducer } from "./stages.ts";

/**
 * A pipe that grows by stages and closes each when it has been read. By default they are memory, then a mapped file,
 * then plain files; a producer supplies others. A stage that fails, as on a full disk, makes the call throw and
 * leaves the pipe as it was.
 */
export function elasticPipe(options: ElasticOptions | StageProducer = {}): Pipe {
  const produce = typeof options === "function" ? options : defaultStages(options);
  /** Oldest first. Reads take from the first, and writes go to the last. */
  const stages: Pipe[] = [];

  function writable(): Pipe | undefined {
    const last = stages.at(-1);
    if (last && !last.isFull()) return last;
    const next = produce();
    if (next) stages.push(next);
    return next;
  }

  function releaseDrained(): void {
    // A last stage in memory stays, or a reader that keeps up would cause an allocation for every write.
    while (stages[0]?.isEmpty() && (stages.length > 1 || stages[0].backing !== "memory")) stages.shift()?.close();
  }

  return customPipe({
    backing: () => stages.at(-1)?.backing ?? "memory",
    size: () => stages.reduce((sum, stage) => sum + stage.size, 0),
    read: (target) =>
      repeat(
        target.length,
        (done) => {
          releaseDrained();
          return stages[0]?.read(target, done) ?? 0;
        },
        releaseDrained,
      ),
    write: (source) => repeat(source.length, (done) => writable()?.write(source, done) ?? 0, releaseDrained),
    isFull: () => writable() === undefined,
    close() {
      const errors: unknown[] = [];
      for (const stage of stages.splice(0)) {
        try {
          stage.close();
        } catch (error) {
          errors.push(error);
        }
      }
      if (errors.length > 0) throw errors[0];
    },
  });
}

/** Repeats `step` until `length` bytes have moved or none do. Bytes that moved are never hidden by a later error. */
function repeat(length: number, step: (done: number) => number, afterwards: () => void): number {
  let done = 0;
  try {
    for (let count = -1; done < length && count !== 0; done += count) count = step(done);
    afterwards();
  } catch (error) {
    if (done === 0) throw error;
  }
  return done;
}
