import { statfsSync } from "node:fs";
import { fileStorage } from "./file.ts";
import { type Libc, libc } from "./libc.ts";
import { reserve } from "./reserve.ts";
import { memoryStorage, type Storage } from "./storage.ts";

const READ_WRITE = 0x1 | 0x2;
const MAP_SHARED = 0x1;
const MAP_PRIVATE = 0x2;
const MAP_FIXED = 0x10;
const MAP_ANONYMOUS = process.platform === "linux" ? 0x20 : 0x1000;

/** Overwriting may need new space there, or a server, however much was reserved. */
const UNSAFE_FILE_SYSTEMS = Object.values({
  btrfs: 0x9123683e,
  zfs: 0x2fc12fc1,
  bcachefs: 0xca451a4e,
  nfs: 0x6969,
  cifs: 0xff534d42,
  smb2: 0xfe534d42,
  ceph: 0x00c36400,
  v9fs: 0x01021997,
  fuse: 0x65735546,
});

let addresses: FinalizationRegistry<[address: bigint, length: number]> | undefined;

/**
 * Storage in an open file that is mapped into memory, or `fileStorage` where it cannot safely be: see `backing`.
 * A mapped page that the disk has no room for ends the process with SIGBUS, so all of `capacity` is reserved first.
 * Closing closes `fd`; if this throws, `fd` stays open.
 */
export function mappedStorage(fd: number, capacity: number): Storage {
  reserve(fd, capacity);
  const file = fileStorage(fd, capacity);
  const calls = libc();
  const mapping = calls && overwritesInPlace(fd) ? map(calls, fd, capacity) : undefined;
  if (!mapping) return file;
  let open = true;
  return {
    ...memoryStorage(new Uint8Array(mapping.buffer)),
    backing: "mapped",
    close() {
      if (open) mapping.release();
      open = false;
      file.close();
    },
  };
}

function overwritesInPlace(fd: number): boolean {
  if (process.platform !== "linux") return true;
  try {
    return !UNSAFE_FILE_SYSTEMS.includes(
      Number(statfsSync(`/proc/self/fd/${fd}`, { bigint: true }).type & 0xffffffffn),
    );
  } catch {
    return false;
  }
}

function map(calls: Libc, fd: number, length: number): { buffer: ArrayBuffer; release(): void } | undefined {
  const address = BigInt(calls.mmap(0n, length, READ_WRITE, MAP_SHARED, fd, 0));
  if (address === -1n) return undefined;
  let buffer: ArrayBuffer;
  try {
    buffer = calls.view(address, length);
  } catch {
    // Some runtimes, such as Electron, forbid buffers outside their heap.
    calls.munmap(address, length);
    return undefined;
  }
  // A view cannot be revoked, and touching an unmapped one would crash. So releasing puts empty pages in the file's
  // place, which cost nothing, and the addresses go back only when no view of them is left.
  addresses ??= new FinalizationRegistry((range) => calls.munmap(...range));
  addresses.register(buffer, [address, length]);
  return {
    buffer,
    release: () =>
      void calls.mmap(address, buffer.byteLength, READ_WRITE, MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS, -1, 0),
  };
}
