export { ringBuffer } from "./pipes/ring.ts";
export { fileStorage } from "./storages/file.ts";
export { tryLock } from "./storages/lock.ts";
export { mappedStorage } from "./storages/mapped.ts";
export { reserve } from "./storages/reserve.ts";
export type { Backing, Storage } from "./storages/storage.ts";
