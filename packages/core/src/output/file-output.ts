import { sleep } from "../process/atomics.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { DescriptorOutput } from "./descriptor-output.ts";
import { identityOf, statOf } from "./stat.ts";

/** How often, at most, the path is compared with the open file. */
const FOLLOW_MILLIS = 10;
/** How long an unfinished last line is given to turn out to be another process's write in progress. */
const GRACE_MILLIS = 20;

/** How a file is opened. */
export interface OpenOptions {
  /** Keep what the file holds; true by default. */
  readonly append?: boolean;
  /** "utf8" by default. */
  readonly encoding?: BufferEncoding;
}

/** Options of `fileSink`. */
export interface FileOptions extends OpenOptions {
  /** Begin a new file at a size, such as "10MB" or 1048576, or each local day: "daily". Older files end in .1, .2 and so on. */
  readonly rotate?: string | number;
  /** How many of those older files are kept; all of them by default. */
  readonly keep?: number;
}

/** A file, made with its folders if need be. When the file is moved or deleted, writing goes on in a new one at the path. */
export class FileOutput extends DescriptorOutput {
  readonly path: string;
  /** Gives the text with which a file that had to be made anew begins. */
  onReopen: (() => string | Uint8Array) | undefined;
  readonly #encoding: BufferEncoding | undefined;
  protected identity: string;
  #checkedAt = 0;
  #open = true;

  /** Throws if the file cannot be opened for writing. */
  constructor(path: string, options: OpenOptions = {}) {
    const absolute = process.getBuiltinModule("node:path").resolve(path);
    super(open(absolute, options.append ?? true), absolute, options.encoding);
    this.path = absolute;
    this.#encoding = options.encoding;
    this.identity = identityOf(this.fd);
  }

  protected get fd(): number {
    return this.queue.shared.fd[0] as number;
  }

  /** Hears of each write that fails, in place of stderr. */
  set onFault(listener: (error: unknown) => void) {
    this.writer.onFault = listener;
  }

  /** The file's length in bytes, with all that was written so far. */
  size(): number {
    this.writeBatch();
    return this.#open ? Number(statOf(this.fd)?.size ?? 0) : 0;
  }

  /** Whether a writer has left the last line unfinished. False if the file cannot be read. */
  endsInHalfALine(): boolean {
    const size = this.size();
    const last = Buffer.alloc(2);
    try {
      const fd = fs().openSync(this.path, "r");
      try {
        // Another process may have rotated the file since it was opened.
        if (identityOf(fd) !== this.identity) return false;
        fs().readSync(fd, last, 0, 2, Math.max(size - 2, 0));
      } finally {
        fs().closeSync(fd);
      }
      // Two bytes, for UTF-16.
      if (last[1] === 10 || (last[0] === 10 && last[1] === 0)) return false;
      sleep(GRACE_MILLIS);
      // On most file systems an empty write waits for one that is in progress, however busy the machine is.
      fs().writeSync(this.fd, last, 0, 0);
      return this.size() === size;
    } catch {
      return false;
    }
  }

  /** Takes back the last bytes that were written. False if the file does not allow it. */
  shorten(bytes: number): boolean {
    try {
      const size = this.size();
      if (size >= bytes) fs().truncateSync(this.path, size - bytes);
      return size >= bytes;
    } catch {
      return false;
    }
  }

  override close(): void {
    if (!this.#open) return;
    void super.close();
    this.#open = false;
    try {
      fs().closeSync(this.fd);
    } catch (error) {
      warn(`${this.path}: ${reasonOf(error)}`);
    }
  }

  protected override beforeWrite(): void {
    const now = Date.now();
    if (Math.abs(now - this.#checkedAt) < FOLLOW_MILLIS) return;
    this.#checkedAt = now;
    try {
      if (identityOf(this.path) !== this.identity) this.reopen();
    } catch (error) {
      warn(reasonOf(error));
    }
  }

  /** Ends the present file with `tail`, and goes on in the one at the path. A new one gets the permissions `mode`. */
  protected reopen(tail?: string, mode?: number): void {
    const fd = open(this.path, true, mode);
    const head = statOf(fd)?.size === 0n ? this.onReopen?.() : undefined;
    const put = (target: number, text: string | Uint8Array | undefined): void => {
      if (text) fs().writeSync(target, typeof text === "string" ? Buffer.from(text, this.#encoding) : text);
    };
    this.identity = identityOf(fd);
    this.queue.locked(() => {
      const old = Atomics.exchange(this.queue.shared.fd, 0, fd);
      try {
        put(fd, head);
        put(old, tail);
      } finally {
        fs().closeSync(old);
      }
    });
  }
}

const fs = (): typeof import("node:fs") => process.getBuiltinModule("node:fs");

/** Always in append mode, in which the writes of several processes do not overwrite each other. */
function open(path: string, append: boolean, mode?: number): number {
  try {
    const folder = process.getBuiltinModule("node:path").dirname(path);
    if (!fs().existsSync(folder)) makeFolder(folder);
    if (!append) fs().closeSync(fs().openSync(path, "w"));
    return fs().openSync(path, "a", mode);
  } catch (cause) {
    throw cannotWrite(path, cause);
  }
}

/** The error for a file that cannot be opened, naming its path once. */
export function cannotWrite(path: string, cause: unknown): Error {
  return new Error(`Cannot write to ${path}: ${reasonOf(cause).replace(/, \w+ '.*'$/, "")}`, { cause });
}

/** Node's own recursive mkdir never returns where a file system answers ENOENT for good, as /proc does. */
export function makeFolder(folder: string): void {
  const parent = process.getBuiltinModule("node:path").dirname(folder);
  if (parent !== folder && !fs().existsSync(parent)) makeFolder(parent);
  try {
    fs().mkdirSync(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}
