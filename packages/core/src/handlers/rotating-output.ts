import type { ByteBuffer } from "../output/byte-buffer.ts";
import type { Destination } from "../output/destination.ts";
import { FileOutput } from "../output/file-output.ts";
import { Day, shiftGenerations } from "../output/rotation.ts";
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
  #lastOutput: FileOutput | undefined;
  #limit: number;
  #day = new Day();

  /** Throws if the file cannot be opened. */
  constructor(rotation: Rotation, framing: Framing) {
    this.#rotation = rotation;
    this.#framing = framing;
    this.#limit = rotation.limit;
    if (!rotation.append) shiftGenerations(rotation.pathOf, rotation.count);
    this.#open(rotation.append);
  }

  write(text: string, urgent?: boolean, millis?: number): void {
    if (this.#rotation.daily && this.#day.over) {
      if (this.#file?.measure()) this.#rotate();
      this.#day = new Day();
    }
    const failure = this.#file === undefined ? this.#reopen(true) : undefined;
    const file = this.#file;
    if (file === undefined) {
      reportDropped(this.#rotation.pathOf(0), failure);
      return;
    }
    file.write(text, urgent, millis);
    // The count is only a reason to look: something else may have emptied or replaced the file.
    if (this.#limit > 0 && file.bytes >= this.#limit && file.measure() >= this.#limit) this.#rotate();
  }

  /** Only for a file that never rotates: a getter that logs could otherwise close it under a half-written line. */
  beginLine(): ByteBuffer | undefined {
    return this.#limit > 0 || this.#rotation.daily ? undefined : this.#file?.beginLine();
  }

  endLine(urgent: boolean, millis: number): number {
    return this.#file?.endLine(urgent, millis) ?? 0;
  }

  flush(): void | Promise<void> {
    return this.#file?.flush();
  }

  close(): void {
    void this.#file?.close();
    this.#file = undefined;
  }

  #rotate(): void {
    const { limit, count, pathOf } = this.#rotation;
    const size = this.#file?.bytes ?? 0;
    this.close();
    try {
      shiftGenerations(pathOf, count);
      this.#limit = limit;
      this.#reopen(false);
    } catch (error) {
      // Nothing is lost: the file grows by another limit's worth before the next try.
      if (limit > 0) this.#limit = size + limit;
      this.#reopen(true);
      this.#framing.fault(`${pathOf(0)} cannot be rotated`, error, ErrorManager.GENERIC_FAILURE);
    }
  }

  #open(append: boolean): void {
    const { pathOf, limit, daily } = this.#rotation;
    const path = pathOf(0);
    const written = append && daily ? fs().statSync(path, { throwIfNoEntry: false })?.mtimeMs : undefined;
    const output = new FileOutput(path, { append });
    if (this.#lastOutput !== undefined) output.continueFrom(this.#lastOutput);
    this.#lastOutput = output;
    this.#file = new Generation(output, this.#framing, limit > 0);
    this.#day = new Day(written);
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

/** One open file, and a count of its bytes. */
class Generation extends FramedOutput {
  bytes: number;
  readonly #file: FileOutput;
  readonly #framing: Framing;
  readonly #counted: boolean;

  constructor(file: FileOutput, framing: Framing, counted: boolean) {
    super(file, framing);
    this.#file = file;
    this.#framing = framing;
    this.#counted = counted;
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
    if (this.#counted) this.bytes += this.#lengthOf(text);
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
