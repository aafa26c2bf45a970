import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync } from "node:fs";
import type { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";

/**
 * Bytes, or a word about the input: it has nothing more for the present ("idle"), or it goes on with a new file,
 * which may have another encoding ("restart"). The bytes may be overwritten once the next piece is asked for.
 */
export type Piece = Buffer | "idle" | "restart";
export type Pieces = AsyncGenerator<Piece, void>;

/** Bytes that are read at a time. */
export const CHUNK: number = 64 * 1024;
/** Silence on a pipe after which the last event stops waiting for further lines. */
const IDLE_MILLIS = 200;
/** Compressed bytes that are unpacked at a time. They can grow a thousandfold. */
const GZIP_SLICE = 4096;

/** The bytes of a file, a named pipe, or stdin for "-". */
export async function* bytesOf(path: string): Pieces {
  if (path === "-") return yield* fstatSync(0).isFile() ? chunksOf(0) : streamed(process.stdin);
  if (!statSync(path).isFile()) return yield* streamed(createReadStream(path));
  const fd = openSync(path, "r");
  try {
    yield* chunksOf(fd);
  } finally {
    closeSync(fd);
  }
}

async function* chunksOf(fd: number): Pieces {
  const buffer = Buffer.allocUnsafe(CHUNK);
  for (;;) {
    const size = readSync(fd, buffer);
    if (size === 0) return;
    yield buffer.subarray(0, size);
    // Signals, timers and the viewer get their turn.
    await nextTurn();
  }
}

async function* streamed(stream: Readable): Pieces {
  const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  for (;;) {
    const next = chunks.next();
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<"idle">((resolve) => {
      // Bytes that came while this process was busy are read before the next turn.
      timer = setTimeout(() => setImmediate(resolve, "idle"), IDLE_MILLIS);
    });
    try {
      if ((await Promise.race([next, silence])) === "idle") yield "idle";
    } finally {
      clearTimeout(timer);
    }
    const { done, value } = await next;
    if (done) return;
    yield value;
  }
}

/** The unpacked bytes of gzip data. Where the data is damaged, it gives what came before and then throws. */
export async function* gunzipped(pieces: AsyncIterable<Piece>): Pieces {
  const gunzip = (await import("node:zlib")).createGunzip({ chunkSize: CHUNK });
  const unpacked: Buffer[] = [];
  let failure: Error | undefined;
  let done = (): void => {};
  let closed = false;
  gunzip.on("data", (chunk: Buffer) => unpacked.push(chunk));
  gunzip.on("error", (error) => {
    failure = error;
  });
  gunzip.on("close", () => {
    closed = true;
    done();
  });
  const feed = (bytes: Buffer | undefined): Promise<void> =>
    new Promise((resolve) => {
      done = resolve;
      if (closed) resolve();
      else if (bytes === undefined) gunzip.end();
      else gunzip.write(bytes, () => resolve());
    });

  for await (const piece of pieces) {
    if (typeof piece === "string") {
      yield piece;
      continue;
    }
    for (let start = 0; start < piece.length && !closed; start += GZIP_SLICE) {
      await feed(piece.subarray(start, start + GZIP_SLICE));
      yield* unpacked.splice(0);
    }
    if (closed) break;
  }
  await feed(undefined);
  yield* unpacked.splice(0);
  if (failure !== undefined) throw new Error(`its gzip data is damaged or cut short (${failure.message})`);
}
