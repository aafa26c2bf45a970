import { checkSize, MEMORY_LIMIT } from "../storages/storage.ts";
import { mappedTempFileRingBuffer, randomAccessTempFileRingBuffer, type TempFileOptions } from "./files.ts";
import { byteArrayRingBuffer } from "./memory.ts";
import { checkOptions } from "./options.ts";
import { onClose, type Pipe } from "./pipe.ts";

/** Gives an elastic pipe a new, empty stage, or `undefined` if it may not grow now. */
export type StageProducer = () => Pipe | undefined;

/** The sizes of an elastic pipe's stages. */
export interface ElasticOptions extends TempFileOptions {
  /** The stage in memory. Default: 300,000. */
  memoryBytes?: number;
  /** The mapped stage; 0 for none. Default: 10,000,000. */
  mappedBytes?: number;
  /** The most that all files together may take, the mapped one included. Default: no limit. */
  maxDiskBytes?: number;
}

const FILE_BYTES = 32 * 1024 * 1024;

/** Produces the fastest kind of stage that is not in use: memory, a mapped file, or one more plain file. */
export function defaultStages(options: ElasticOptions): StageProducer {
  checkOptions(options, ["memoryBytes", "mappedBytes", "maxDiskBytes", "directory"]);
  const { directory, memoryBytes = 300_000, mappedBytes = 10_000_000, maxDiskBytes = Infinity } = options;
  checkSize("memoryBytes", memoryBytes, 1, MEMORY_LIMIT);
  checkSize("mappedBytes", mappedBytes, 0, MEMORY_LIMIT);
  if (maxDiskBytes !== Infinity) checkSize("maxDiskBytes", maxDiskBytes, 0, Number.MAX_SAFE_INTEGER);
  const used = { memory: 0, mapped: 0, file: 0 };

  function stage(kind: keyof typeof used, capacity: number, make: typeof mappedTempFileRingBuffer): Pipe {
    const pipe = make(capacity, { directory });
    used[kind] += capacity;
    return onClose(pipe, () => {
      used[kind] -= capacity;
    });
  }

  return () => {
    if (used.memory === 0) return stage("memory", memoryBytes, byteArrayRingBuffer);
    const room = maxDiskBytes - used.mapped - used.file;
    if (room === 0) return undefined;
    if (used.mapped === 0 && mappedBytes > 0) {
      try {
        return stage("mapped", Math.min(mappedBytes, room), mappedTempFileRingBuffer);
      } catch {
        // A disk too full for the whole stage may still take a file that grows; if not, that will say why.
      }
    }
    // Several files, not one: each gives its space back when it has been read. They get larger as the backlog does,
    // which keeps the number of descriptors small.
    const wanted = Math.max(Math.min(FILE_BYTES, maxDiskBytes / 8), used.file / 8);
    return stage("file", Math.min(Math.ceil(wanted), room), randomAccessTempFileRingBuffer);
  };
}
