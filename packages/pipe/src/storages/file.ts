import { closeSync, readSync, writeSync } from "node:fs";
import type { Storage } from "./storage.ts";

/** Storage in an open file, by positional reads and writes. The file grows as it is used. Closing closes `fd`. */
export function fileStorage(fd: number, capacity: number): Storage {
  let open = true;
  // The number of a closed descriptor may already belong to another file.
  const descriptor = () => {
    if (!open) throw new Error("The storage is closed");
    return fd;
  };
  return {
    backing: "file",
    capacity,
    get(position, target) {
      for (let done = 0; done < target.length; ) {
        const count = readSync(descriptor(), target, done, target.length - done, position + done);
        if (count === 0) throw new Error("The file was truncated while it was in use");
        done += count;
      }
    },
    put(position, source) {
      for (let done = 0; done < source.length; ) {
        done += writeSync(descriptor(), source, done, source.length - done, position + done);
      }
    },
    close() {
      if (!open) return;
      open = false;
      closeSync(fd);
    },
  };
}
