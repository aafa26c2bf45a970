import { statSync } from "node:fs";
import type { LogRecord } from "@logweave/core";
import { counted, reasonOf } from "@logweave/core/internal";
import { LineParser, type ParsedEvent, parseLine } from "@logweave/parse";
import { complain } from "../options/complain.ts";
import { bytesOf, gunzipped, type Piece, type Pieces } from "./bytes.ts";
import { Entry } from "./entry.ts";
import { followed } from "./follow.ts";
import type { Batches } from "./merge.ts";
import type { Request } from "./request.ts";
import { TextReader } from "./text.ts";

/** The first bytes of files that are not text, in hexadecimal. */
const GZIP = "1f8b";
const RECORDING = "894c5746";
const OTHER_PACKERS: Readonly<Record<string, string>> = {
  "28b52ffd": "zstd -dc",
  fd377a58: "xz -dc",
  "425a6839": "bzip2 -dc",
  "04224d18": "lz4 -dc",
  "504b0304": "unzip -p",
};
const RECORDS_PER_BATCH = 500;

/** One file, or stdin. It reports its own troubles on stderr. */
export class Source {
  /** It could not be read to its end. */
  failed = false;
  readonly #path: string;
  readonly #request: Request;
  readonly #recordings: Set<string>;
  #entries: Entry[] = [];
  #millis: number | undefined;
  #count = 0;
  #tornLines = 0;

  /** `recordings` has the paths of flight recordings that other sources have read. */
  constructor(path: string, request: Request, recordings: Set<string>) {
    this.#path = path;
    this.#request = request;
    this.#recordings = recordings;
  }

  async *batches(): Batches {
    const path = this.#path;
    try {
      const stat = path === "-" ? undefined : statSync(path);
      if (stat?.isDirectory()) throw new Error("it is a folder; name the files in it");
      let { magic, pieces } = await peek(bytesOf(path));
      const isPacked = magic.startsWith(GZIP);
      if (isPacked) ({ magic, pieces } = await peek(gunzipped(pieces)));
      const isFile = stat?.isFile() === true && !isPacked;
      if (Object.hasOwn(OTHER_PACKERS, magic)) {
        throw new Error(`only gzip is unpacked; pipe it in with ${OTHER_PACKERS[magic]} FILE | logweave show`);
      }
      if (magic === RECORDING) return yield* this.#recording(pieces, isFile);
      if (this.#request.follow && isFile) {
        await pieces.return();
        pieces = followed(path);
      }
      yield* this.#text(pieces);
    } catch (error) {
      this.failed = true;
      const reason = reasonOf(error).replace(/^Cannot read .*?: /, "");
      complain(`Cannot read ${this.#name}: ${/^E[A-Z]+: ([^,]+)/.exec(reason)?.[1] ?? reason}`);
    }
  }

  get #name(): string {
    return this.#path === "-" ? "stdin" : this.#path;
  }

  async *#text(pieces: Pieces): Batches {
    const reader = new TextReader();
    const parser = new LineParser((event) => this.#addEvent(event), { ...this.#request.parse, wait: Infinity });
    let failure: unknown;
    try {
      for await (const piece of pieces) {
        if (piece !== "idle") parser.write(piece === "restart" ? reader.end() : reader.read(piece));
        if (typeof piece === "string") parser.flush();
        if (this.#entries.length > 0) yield this.#take();
        if (piece !== "idle") continue;
        this.#remarkOn(reader);
        yield [];
      }
    } catch (error) {
      failure = error;
    }
    parser.write(reader.end());
    parser.end();
    if (this.#entries.length > 0) yield this.#take();
    if (this.#count === 0 && reader.binaryLines > 0) failure ??= new Error("it holds binary data, and no text");
    if (failure !== undefined) throw failure;
    this.#remarkOn(reader);
  }

  async *#recording(pieces: Pieces, isFile: boolean): Batches {
    const { recordingFrom, recordingIn, remarksOn } = await import("./recording.ts");
    const recording = isFile ? recordingIn(this.#path, this.#recordings) : await recordingFrom(pieces);
    await pieces.return();
    if (recording === undefined) return;
    for (const record of recording) {
      this.#add(record);
      if (this.#entries.length >= RECORDS_PER_BATCH) yield this.#take();
    }
    if (this.#entries.length > 0) yield this.#take();
    for (const file of recording.files) {
      for (const remark of remarksOn(file, recording)) complain(`${isFile ? file.path : this.#name}: ${remark}`);
    }
    if (this.#request.follow) complain(`${this.#name}: a flight recording is read once, and not followed`);
  }

  #addEvent(event: ParsedEvent): void {
    const { level, message, fields } = event;
    const opening = level === undefined && fields === undefined ? /^\{"[^"]{1,40}":/.exec(message)?.[0] : undefined;
    if (opening !== undefined) {
      this.#tornLines++;
      // After a crash, the next run may have gone on in the middle of the torn line.
      const restart = message.lastIndexOf(opening);
      const next = restart > 0 ? parseLine(message.slice(restart), this.#request.parse) : undefined;
      if (next?.level !== undefined) {
        this.#add({ message: message.slice(0, restart) });
        this.#addEvent(next);
        return;
      }
    }
    this.#add(event);
  }

  #add(content: ParsedEvent | LogRecord): void {
    this.#millis = content.millis ?? this.#millis;
    this.#entries.push(new Entry(content, this.#millis, this.#count++));
  }

  #take(): Entry[] {
    const entries = this.#entries;
    this.#entries = [];
    return entries;
  }

  #remarkOn(reader: TextReader): void {
    const remark = (count: number, text: string): void => {
      if (count > 0) complain(`${this.#name}: ${text.replace("%s", counted(count, "line"))}`);
    };
    remark(reader.binaryLines, "skipped binary data in %s");
    remark(reader.garbledLines, "bytes that are not UTF-8 are shown as \ufffd in %s");
    remark(this.#tornLines, "torn JSON is shown as text in %s");
    [reader.binaryLines, reader.garbledLines, this.#tornLines] = [0, 0, 0];
  }
}

/** The first four bytes in hexadecimal, or fewer if no more have come, and all the pieces from the start. */
async function peek(source: Pieces): Promise<{ magic: string; pieces: Pieces }> {
  const early: Piece[] = [];
  let start = Buffer.alloc(0);
  // A pipe that falls silent after a short first line is text.
  while (start.length < 4 && !(early.at(-1) === "idle" && start.length > 0)) {
    const { done, value } = await source.next();
    if (done) break;
    early.push(typeof value === "string" ? value : Buffer.from(value));
    if (typeof value !== "string") start = Buffer.concat([start, value.subarray(0, 4)]);
  }
  async function* all(): Pieces {
    yield* early;
    yield* source;
  }
  const pieces = all();
  // Closing a generator that has not begun would leave the source open.
  pieces.return = (value) => source.return(value);
  return { magic: start.subarray(0, 4).toString("hex"), pieces };
}
