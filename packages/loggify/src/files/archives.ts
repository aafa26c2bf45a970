// Archives are rewritten in memory. No entry's name is ever used as a path, so none can reach the file system.
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import AdmZip from "adm-zip";
import { extract, pack } from "tar-stream";

const MEGABYTE = 1024 * 1024;
/** Bytes that one archive may take up, and that may be unpacked from it and all those inside it. */
export const MAX_ARCHIVE_BYTES: number = 512 * MEGABYTE;
export const MAX_NESTING = 8;
const MAX_ENTRIES = 200_000;

/** Ends the work on the outermost archive, which stays as it is. */
export class LimitError extends Error {}

export const tooLarge = (): LimitError => new LimitError(`holds more than ${MAX_ARCHIVE_BYTES / MEGABYTE} MB`);

/** What is left of the limits. */
export class Budget {
  bytes: number = MAX_ARCHIVE_BYTES;
  #entries = MAX_ENTRIES;

  spend(bytes: number, entries = 0): void {
    this.bytes -= bytes;
    this.#entries -= entries;
    if (this.bytes < 0) throw tooLarge();
    if (this.#entries < 0) throw new LimitError(`holds more than ${MAX_ENTRIES} entries`);
  }
}

/** A regular file in an archive. */
export interface Entry {
  readonly name: string;
  read(): Buffer;
  write(data: Buffer): void;
}

export interface Archive {
  readonly entries: readonly Entry[];
  /** The archive with what has been written, and all else as it was: order, modes, times, links. */
  save(): Buffer | Promise<Buffer>;
}

const ZIP = /\.(zip|jar|war|ear)$/i;
const TGZ = /\.(tgz|tar\.gz)$/i;

export const isArchive = (name: string): boolean => ZIP.test(name) || TGZ.test(name);

export async function openArchive(name: string, data: Buffer, budget: Budget): Promise<Archive> {
  return ZIP.test(name) ? openZip(data, budget) : openTgz(data, budget);
}

function openZip(data: Buffer, budget: Budget): Archive {
  const zip = new AdmZip(data, { noSort: true });
  budget.spend(0, zip.getEntryCount());
  const isLink = ({ attr }: AdmZip.IZipEntry): boolean => ((attr >>> 16) & 0o170000) === 0o120000;
  const files = zip.getEntries().filter((entry) => !entry.isDirectory && !isLink(entry));
  const entries = files.map((entry) => ({
    name: entry.entryName,
    read(): Buffer {
      // Inflating stops at the stated size, unless that is 0.
      budget.spend(entry.header.size);
      return entry.header.size === 0 ? Buffer.alloc(0) : entry.getData();
    },
    write: (changed: Buffer) => entry.setData(changed),
  }));
  return { entries, save: () => zip.toBuffer() };
}

async function openTgz(data: Buffer, budget: Budget): Promise<Archive> {
  let tar: Buffer;
  try {
    tar = gunzipSync(data, { maxOutputLength: Math.max(budget.bytes, 1) });
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE" ? tooLarge() : error;
  }
  budget.spend(tar.length);
  const members: { header: Parameters<ReturnType<typeof pack>["entry"]>[0]; content: Buffer }[] = [];
  const reader = extract();
  reader.end(tar);
  for await (const entry of reader) {
    budget.spend(0, 1);
    members.push({ header: entry.header, content: await buffer(entry) });
  }
  const files = members.filter(({ header }) => header.type === "file");
  return {
    entries: files.map((member) => ({
      name: member.header.name,
      read: () => member.content,
      write(changed: Buffer): void {
        member.content = changed;
      },
    })),
    async save() {
      const writer = pack();
      for (const { header, content } of members) {
        // An extended header may state the old size.
        const { size: _size, ...pax } = (header as { pax?: Record<string, string> | null }).pax ?? {};
        const kept = { ...header, pax: Object.keys(pax).length > 0 ? pax : undefined };
        if (header.type === "file") writer.entry({ ...kept, size: content.length }, content);
        else writer.entry(kept);
      }
      writer.finalize();
      return gzipSync(await buffer(writer));
    },
  };
}
