import type { Destination } from "../output/destination.ts";
import { FileOutput, makeFolder } from "../output/file-output.ts";
import { reportDropped } from "../process/faults.ts";
import { ErrorManager } from "./error-manager.ts";
import { FramedOutput, type Framing } from "./framing.ts";

export interface Rotation {
  /** The path of a generation; 0 is the one being written. */
  readonly pathOf: (generation: number) => string;
  readonly limit: number;
  readonly count: number;
  readonly append: boolean;
  readonly daily: boolean;
}

const fs = (): typeof import("node:fs") => process.getBuiltinModule("node:fs");

/** A set of files, of which the newest is written. When it is full or its day is over, each moves up a generation. */
export class RotatingOutput implements Destination {
  readonly terminal = false;
  readonly #rotation: Rotation;
  readonly #framing: Framing;
  /** Undefined while the file cannot be opened. */
  #file: Generation | undefined;
  #limit: number;
  #midnight = Number.POSITIVE_INFINITY;

  /** Throws if the file cannot be opened. */
  constructor(rotation: Rotation, framing: Framing) {
    this.#rotation = rotation;
    this.#framing = framing;
    this.#limit = rotation.limit;
    if (!rotation.append) this.#shift();
    this.#open(rotation.append);
  }

  write(text: string, urgent?: boolean, millis?: number): void {
    if (this.#rotation.daily && Date.now() >= this.#midnight) {
      if (this.#file?.measure()) this.#rotate();
      this.#midnight = midnightAfter(Date.now());
    }
    const failure = this.#file === undefined ? this.#reopen(true) : undefined;
    const file = this.#file;
    if (file === undefined) {
      reportDropped(this.#rotation.pathOf(0), failure);
      return;
    }
    file.write(text, urgent, millis);
    // The tally is only a reason to look: something else may have emptied or replaced the file.
    if (this.#limit > 0 && file.bytes >= this.#limit && file.measure() >= this.#limit) this.#rotate();
  }

  flush(): void | Promise<void> {
    return this.#file?.flush();
  }

  close(): void {
    void this.#file?.close();
    this.#file = undefined;
  }

  #rotate(): void {
    const { limit, pathOf } = this.#rotation;
    const size = this.#file?.bytes ?? 0;
    this.close();
    try {
      this.#shift();
      this.#limit = limit;
      this.#reopen(false);
    } catch (error) {
      // Nothing is lost: the file grows by another limit's worth before the next try.
      if (limit > 0) this.#limit = size + limit;
      this.#reopen(true);
      this.#framing.fault(`${pathOf(0)} cannot be rotated`, error, ErrorManager.GENERIC_FAILURE);
    }
  }

  #shift(): void {
    const { count, pathOf } = this.#rotation;
    for (let generation = count - 2; generation >= 0; generation--) {
      const from = pathOf(generation);
      if (fs().existsSync(from)) moveFile(from, pathOf(generation + 1));
    }
  }

  #open(append: boolean): void {
    const { pathOf, limit, daily } = this.#rotation;
    const path = pathOf(0);
    const written = append && daily ? fs().statSync(path, { throwIfNoEntry: false })?.mtimeMs : undefined;
    this.#file = new Generation(new FileOutput(path, { append }), this.#framing, limit > 0);
    this.#midnight = midnightAfter(Math.min(written ?? Date.now(), Date.now()));
  }

  /** Returns the cause if it fails. */
  #reopen(append: boolean): unknown {
    try {
      this.#open(append);
      return undefined;
    } catch (error) {
      this.#framing.fault("FileHandler", error, ErrorManager.OPEN_FAILURE);
      return error;
    }
  }
}

/** One open file, and a tally of its bytes. */
class Generation extends FramedOutput {
  bytes: number;
  readonly #file: FileOutput;
  readonly #framing: Framing;
  readonly #tallied: boolean;

  constructor(file: FileOutput, framing: Framing, tallied: boolean) {
    super(file, framing);
    this.#file = file;
    this.#framing = framing;
    this.#tallied = tallied;
    this.bytes = file.size();
    file.onFault = (error) => framing.fault(file.path, error, ErrorManager.WRITE_FAILURE);
  }

  /** The file's real size. */
  measure(): number {
    this.bytes = this.#file.size();
    return this.bytes;
  }

  protected override send(text: string, urgent?: boolean, millis?: number): void {
    super.send(text, urgent, millis);
    if (this.#tallied) this.bytes += this.#lengthOf(text);
  }

  protected override sendHead(): void {
    // Written at once, and before `onReopen` is set: a file that replaces a moved one must not get it twice.
    this.#file.onReopen = undefined;
    this.send(this.#framing.head(this.#file), true);
    this.#file.onReopen = () => {
      const text = this.#framing.head();
      return this.#framing.encode(text) ?? text;
    };
  }

  protected override retract(text: string): boolean {
    return this.#file.shorten(this.#lengthOf(text));
  }

  #lengthOf(text: string): number {
    return this.#framing.encode(text)?.length ?? Buffer.byteLength(text);
  }
}

/** `%g` may stand in a folder's name, so the folder may be new. */
function moveFile(from: string, to: string): void {
  makeFolder(process.getBuiltinModule("node:path").dirname(to));
  fs().renameSync(from, to);
}

/** The start of the next local day. */
function midnightAfter(millis: number): number {
  const date = new Date(millis);
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + 1).getTime();
}
