import { createRequire } from "node:module";

/** The calls that Node lacks. Addresses are plain integers, so a failed call can be told by its value. */
export interface Libc {
  mmap(address: bigint, length: number, protection: number, flags: number, fd: number, offset: number): bigint | number;
  munmap(address: bigint, length: number): number;
  flock(fd: number, operation: number): number;
  view(address: bigint, length: number): ArrayBuffer;
  /** Whether the last call failed only because it would have had to wait. */
  wouldBlock(): boolean;
}

let loaded: Libc | null | undefined;

/** Loads koffi at first use. Gives `null` where it is not installed, or the calls are not known to be as declared. */
export function libc(): Libc | null {
  if (loaded === undefined) loaded = load();
  return loaded;
}

function load(): Libc | null {
  // The width of mmap's offset differs among 32-bit systems.
  if (!["linux", "darwin", "freebsd"].includes(process.platform) || !process.arch.endsWith("64")) return null;
  try {
    const koffi: typeof import("koffi") = createRequire(import.meta.url)("koffi");
    const library = koffi.load(null);
    return {
      mmap: library.func("intptr_t mmap(intptr_t, size_t, int, int, int, int64_t)"),
      munmap: library.func("int munmap(intptr_t, size_t)"),
      flock: library.func("int flock(int, int)"),
      view: koffi.view,
      wouldBlock: () => koffi.errno() === koffi.os.errno.EAGAIN,
    };
  } catch {
    return null;
  }
}
