import type { Entry } from "./entry.ts";

/** A source's entries, a few at a time. An empty batch says that the source has no more for the present. */
export type Batches = AsyncGenerator<readonly Entry[], void>;

interface Cursor {
  readonly source: Batches;
  batch: readonly Entry[];
  index: number;
  /** The time of its first entry that has one. */
  began: number | undefined;
  /** The source is waiting for input, so the others do not wait for it. */
  idle: boolean;
  ended: boolean;
  /** The request for its next batch, while that is under way. */
  pending: Promise<void> | undefined;
}

/**
 * Merges sources by time, holding one batch of each. Each source keeps its own order. A tie goes to the
 * source that began earlier, as a rotated file did, and then to the one that was named first.
 * With `follow`, a source that has no more for the present does not hold up the others.
 */
export async function* merged(sources: readonly Batches[], follow: boolean): Batches {
  if (sources.length === 1) return yield* sources[0] as Batches;
  let cursors = sources.map(
    (source): Cursor => ({
      source,
      batch: [],
      index: 0,
      began: undefined,
      idle: false,
      ended: false,
      pending: undefined,
    }),
  );
  let wake = (): void => {};
  const hasEntry = ({ batch, index }: Cursor): boolean => index < batch.length;
  const refill = async (cursor: Cursor): Promise<void> => {
    const { done, value } = await cursor.source.next();
    cursor.began ??= value?.find(({ millis }) => millis !== undefined)?.millis;
    Object.assign(cursor, {
      batch: value ?? [],
      index: 0,
      idle: follow && value?.length === 0,
      ended: done,
      pending: undefined,
    });
    wake();
  };

  for (; cursors.length > 0; cursors = cursors.filter(({ ended }) => !ended)) {
    for (const cursor of cursors) if (!hasEntry(cursor)) cursor.pending ??= refill(cursor);
    const ready = cursors.filter(hasEntry);
    if (ready.length > 0 && cursors.every((cursor) => cursor.idle || hasEntry(cursor)))
      yield untilOneIsEmpty(ready.sort(byBeginning));
    else {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
  }
}

const byBeginning = (left: Cursor, right: Cursor): number => (left.began ?? 0) - (right.began ?? 0);

function untilOneIsEmpty(cursors: readonly Cursor[]): Entry[] {
  const timeOf = ({ batch, index }: Cursor): number => batch[index]?.millis ?? -Infinity;
  const entries: Entry[] = [];
  for (;;) {
    const earliest = cursors.reduce((best, cursor) => (timeOf(cursor) < timeOf(best) ? cursor : best));
    entries.push(earliest.batch[earliest.index++] as Entry);
    if (earliest.index === earliest.batch.length) return entries;
  }
}
